import csv
import io
import json
import subprocess
import sys

import pytest

import flexao

TEXT = "Se virmos o Rui no café, dir-lhe-emos: «vê-la-ás?» Custa R$ 5,50 😀.\nEla foi ao mar."
HOSTILE = '=1+1 @SUM(A1) -2 "aspas" [bold]x[/bold] <script>a</script> \x1b[31mvermelho'
NOTE = '=HYPERLINK("x")\tcom\nlinhas \x1b[2J\u2028<b>'
RECORDS = [
    {"id": 1, "corpo": "Ela foi. Ele não.", "text": NOTE},
    {"id": 2, "corpo": "", "text": "vazio"},
    {"id": 3, "corpo": "Olá \ud83d\0", "extra": [1]},
]
FILES = {"a": TEXT, "h": HOSTILE, "r.jsonl": "".join(json.dumps(r) + "\n" for r in RECORDS)}


def spreadsheet(output):
    assert output[0] == "\ufeff"
    return list(csv.DictReader(io.StringIO(output[1:], newline=""), delimiter="\t", strict=True))


def test_the_command_and_the_api_agree(tag, small_model):
    assert tag("a", files=FILES) == flexao.load(small_model)(TEXT).to_conllu()


def test_other_libraries_read_our_conllu(tag):
    conllu, udapi = pytest.importorskip("conllu"), pytest.importorskip("udapi")
    output = tag("a", "h", files=FILES)
    sentences = conllu.parse(output)
    assert [token["form"] for token in sentences[0][4:7]] == ["no", "em", "o"]
    document = udapi.Document()
    document.from_conllu_string(output)
    assert [tree.compute_text() for tree in document.trees] == [
        sentence.metadata["text"] for sentence in sentences
    ]


def test_the_official_validator_finds_only_syntax_missing(tag, tmp_path):
    pytest.importorskip("udtools")
    output = tag("a", "h", files=FILES) + tag("r.jsonl", "--column", "corpo").replace(
        "sent_id = ", "sent_id = r"
    )
    rows = [line.split("\t") for line in output.split("\n")]
    for row in rows:
        if row[0].isdecimal():
            row[6:8] = ["0", "root"] if row[0] == "1" else ["1", "dep"]
    (tmp_path / "out").write_text("\n".join(map("\t".join, rows)), encoding="utf-8")
    validate = "import sys, udtools.cli as cli; sys.exit(cli.main())"
    command = [sys.executable, "-c", validate, "--lang", "pt", "--level", "2", "out"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert "PASSED" in result.stderr, result.stderr


@pytest.mark.parametrize("arguments", [["h"], ["r.jsonl", "--column", "corpo"]])
def test_no_cell_runs_as_a_formula(tag, arguments):
    rows = spreadsheet(tag(*arguments, "--output", "tsv", files=FILES))
    cells = [cell for row in rows for cell in row.values()]
    assert any(cell.startswith("'=") for cell in cells)
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)


def test_other_columns_are_carried_through_every_format(tag):
    def output(name):
        return tag("r.jsonl", "--column", "corpo", "--output", name, files=FILES)

    lines = [json.loads(line) for line in output("jsonl").splitlines()]
    assert [(line["sent_id"], line["record"]) for line in lines] == [
        ("1", 1), ("2", 1), (None, 2), ("3", 3),
    ]  # fmt: skip
    assert lines[1]["fields"] == {"id": 1, "text": NOTE}
    assert (lines[1]["start"], lines[1]["end"]) == (9, 17)

    rows = spreadsheet(output("tsv"))
    assert {row["input_id"] for row in rows} == {"1", "2", "3"}
    assert rows[0]["text"] == "'" + NOTE
    assert json.loads(rows[-1]["more_fields"]) == {"extra": [1]}

    spelt_out = r'=HYPERLINK("x")\tcom\nlinhas \x1b[2J\u2028<b>'
    assert output("conllu").count(f"# meta::text = {spelt_out}\n") == 2
    assert f"text: {spelt_out}\n" in output("table")
    assert "&lt;b&gt;</div>" in output("html")


def test_the_table_is_aligned_and_in_plain_words(tag):
    table = tag("a", "--output", "table", "--language", "pt", files={"a": "Nós cantávamos 漢字."})
    title, header, _, verb, wide, *_ = table.splitlines()
    assert title == "[1] Nós cantávamos 漢字."
    assert verb.index("pretérito imperfeito do indicativo, 1.ª pessoa") == header.index("flexão")
    assert wide.index("%") + 4 == verb.index("%")


def test_the_table_shows_markup_and_escapes_as_text(tag):
    table = tag("h", "--output", "table", files=FILES)
    assert "[bold]x[/bold]" in table
    assert "\x1b" not in table


def test_doubts_are_the_least_confident_words_in_order(tag, small_model):
    text = f"{TEXT}\n\n" * 300 + "Os zarvos blimam."
    words = flexao.load(small_model)(text).words
    expected = sorted(words, key=lambda word: word.confidence)[:7]
    output = tag("a", "-n", 7, "--output", "jsonl", files={"a": text}, command="doubts")
    doubts = [json.loads(line) for line in output.splitlines()]
    assert [(d["start"], d["form"]) for d in doubts] == [(w.start, w.form) for w in expected]
    for doubt in doubts:
        assert (doubt["left"] + doubt["token"] + doubt["right"]).strip("… ") in text
        assert doubt["alternatives"]
    assert tag("a", "--below", 0, command="doubts") == ""


def test_doubts_on_a_treebank_name_the_word_and_what_the_file_says(tag, tiny_corpus):
    from flexao.formats.corpus import read_corpus

    gold = {sentence.comment("sent_id"): sentence for sentence in read_corpus(tiny_corpus)}
    rows = spreadsheet(tag(tiny_corpus, "-n", 5, "--output", "tsv", command="doubts"))
    assert len(rows) == 5
    for row in rows:
        word = gold[row["sent_id"]].words[int(row["id"]) - 1]
        assert (row["form"], row["given_upos"]) == (word.form, word.upos)
    assert f"⟦{rows[0]['token']}⟧" in tag(tiny_corpus, "-n", 1, command="doubts")
