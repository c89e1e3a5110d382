def table(result):
    return [line.split("\t") for line in result.stdout.splitlines()]


def test_one_reading_a_line(cli):
    assert table(cli("analyse", "cantávamos")) == [
        [
            "cantávamos",
            "cantar",
            "VERB",
            "V.ii1p=..==",
            "Mood=Ind|Number=Plur|Person=1|Tense=Imp|VerbForm=Fin",
            "verb",
        ]
    ]


def test_standard_input(cli):
    rows = table(cli("analyse", stdin="\ufeffma\u0303es\r\n\n a\tb \n,\n"))
    assert {len(row) for row in rows} == {6}
    assert list(dict.fromkeys(row[1] for row in rows)) == ["mãe", "a b", ","]
    assert cli("analyse").stdout == ""


def test_tokens_of_several_words(cli):
    rows = table(cli("analyse", "deste", "vê-la", "dir-lhe-emos"))
    assert {tuple(row[:2]) for row in rows} == {
        *(("deste", lemma) for lemma in ("dar", "de", "este")),
        *(("vê-la", lemma) for lemma in ("ver", "ela")),
        *(("dir-lhe-emos", lemma) for lemma in ("dizer", "ele", "ela")),
    }


def test_own_lexicon(cli, tmp_path):
    path = tmp_path / "terms.dict"
    path.write_text("blorfas\tblorfo+N+M+PL\n", encoding="utf-8")
    rows = table(cli("analyse", "--lexicon", path, "Blorfas"))
    assert [rows[0][1], rows[0][5]] == ["blorfo", "user"]
    assert "absent" in cli("analyse", "--lexicon", tmp_path / "absent", "a", fails=True).stderr
