import csv
import io
from functools import cache
from pathlib import Path

import pytest

from flexao.commands.main import main
from flexao.formats.corpus import read_corpus
from flexao.training.corrections import read_corrections

TEXT = "Eu como arroz. Deu-me -3 maçãs, «como» prémio; só isso.\n"
PRESENT = "Mood=Ind|Number=Sing|Person=1|Tense=Pres|VerbForm=Fin"
RELEASED_COLUMNS = (
    "confidence sent_id id left token right form lemma upos feats other_probability other_lemma "
    "other_upos other_feats given_lemma given_upos given_feats start end file record fields"
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.txt").write_text(TEXT, "utf-8")


def flexao(*arguments):
    """The error that the command ends with, if any."""
    with pytest.raises(SystemExit) as ended:
        main(list(map(str, arguments)))
    return ended.value.code or None


@cache
def written_by(*command):
    assert not flexao(*command, "a.txt", "-o", "written")
    return Path("written").read_text("utf-8-sig")


def doubts():
    text = written_by("doubts", "--output", "tsv")
    Path("sheet.tsv").write_text(text, "utf-8")
    return list(csv.DictReader(io.StringIO(text), delimiter="\t"))


def row_of(rows, form, sent_id="1", /, **edits):
    return next(row for row in rows if (row["form"], row["sent_id"]) == (form, sent_id)) | edits


def save(rows, columns=None, delimiter="\t", encoding="utf-8"):
    with Path("sheet.tsv").open("w", encoding=encoding, newline="") as file:
        writer = csv.DictWriter(
            file, columns or list(rows[0]), delimiter=delimiter, extrasaction="ignore"
        )
        writer.writeheader()
        writer.writerows(rows)


def correct(*corpus):
    return flexao("correct", *(corpus or ["a.txt"]), "sheet.tsv", "-o", "out.conllu")


def corrected(*corpus):
    assert not correct(*corpus)
    return read_corpus("out.conllu")


@pytest.mark.parametrize(
    "saving",
    [
        {},
        {"delimiter": ";", "encoding": "cp1252"},
        {"delimiter": ",", "encoding": "utf-16"},
        {"columns": RELEASED_COLUMNS.split()},
        {"columns": ["feats", "notes", "upos", "lemma", "form", "id", "sent_id"]},
        {"columns": ["hash", "offset", "form", "lemma", "upos", "feats"]},
    ],
)
def test_only_the_edited_word_differs_from_what_tag_writes(saving):
    rows = doubts()
    row = row_of(rows, "como")
    rows[rows.index(row)] = row | {"lemma": "comar", "upos": "verb", "feats": PRESENT}
    save(rows, **saving)
    assert not correct()
    lines = written_by("tag").split("\n"), Path("out.conllu").read_text("utf-8").split("\n")
    assert [new for old, new in zip(*lines, strict=True) if old != new] == [
        f"2\tcomo\tcomar\tVERB\tV.ip1s=..==\t{PRESENT}\t_\t_\t_\t_"
    ]


@pytest.mark.parametrize("name", ["sheet.csv", "sheet.xlsx"])
def test_doubts_writes_the_format_named_and_correct_reads_it(name):
    assert not flexao("doubts", "a.txt", "-o", name)
    assert Path(name).read_bytes().startswith((b"PK", "\ufeffconfidence,".encode()))
    assert not flexao("correct", "a.txt", name, "-o", "out.conllu")
    assert Path("out.conllu").read_text("utf-8") == written_by("tag")
    assert "is CoNLL-U" in flexao("correct", "a.txt", name, "-o", "out.csv")


def test_the_model_completes_a_partial_label():
    save([{"text": "Eu como arroz.", "form": "como", "lemma": "comer", "upos": "VERB"}])
    assert corrected()[0].readings[1][:3] == ("comer", "VERB", PRESENT)


def test_features_taken_out_of_a_doubt_are_gone():
    save([row_of(doubts(), "Eu", upos="X", feats="")])
    assert corrected()[0].readings[0][:4] == ("eu", "X", "", None)


def test_case_and_its_feature_follow_whichever_was_edited():
    row = row_of(doubts(), "me", "2")
    old, new = ("Dat", "Acc") if row["case"] == "dative" else ("Acc", "Dat")
    for edit in ({"case": new}, {"feats": row["feats"].replace(old, new)}):
        save([row | edit])
        reading = corrected()[1].readings[1]
        assert (reading.case[:3].title(), reading.feats["Case"]) == (new, new)


def test_a_treebank_keeps_all_else_and_states_the_case():
    before = [
        "# sent_id = 007",
        "1 Viu ver VERB v-fin _ 0 root _ Gloss=saw",
        "2 me eu PRON pron-pers Case=Acc|PronType=Prs 1 obj _ SpaceAfter=No",
        "",
        "",
    ]
    treebank = "\n".join(line if "#" in line else line.replace(" ", "\t") for line in before)
    Path("a.conllu").write_text(treebank, "utf-8")
    save([{"Sent Id": "7", "id": "2.0", "form": "me", "case": "reflexive"}])
    assert not correct("a.conllu")
    after = treebank.replace("SpaceAfter", "PronCase=reflexive|SpaceAfter")
    assert Path("out.conllu").read_text("utf-8") == after
    assert read_corpus("out.conllu")[0].readings[1].case == "reflexive"


def test_the_hash_finds_a_sentence_that_has_moved():
    save([row_of(doubts(), "como", upos="X")])
    Path("b.txt").write_text("Tu como ele.", "utf-8")
    assert [s.readings[1].upos == "X" for s in corrected("b.txt", "a.txt")] == [False, True, False]


@pytest.mark.parametrize(
    ("edit", "text", "cause"),
    [
        ({"form": "come"}, TEXT, "word 2 of sentence 1 is 'como'"),
        ({"id": "9"}, TEXT, "sentence 1 has no word 9"),
        ({"upos": "verbo"}, TEXT, "upos must be one of"),
        ({"sent_id": "8", "hash": ""}, TEXT, "no sentence 8"),
        ({}, "Tu como ele.", "the text of sentence 1 has changed"),
        ({"hash": None}, "Tu como ele.", "the words around it"),
    ],
)
def test_a_row_that_does_not_match_is_named_and_nothing_is_written(edit, text, cause):
    row = {
        name: cell for name, cell in row_of(doubts(), "como", **edit).items() if cell is not None
    }
    save([row, row])
    Path("a.txt").write_text(text, "utf-8")
    error = correct()
    assert f"sheet.tsv:2: {row['form']!r}: " in error and cause in error and "lines 3)" in error
    assert not Path("out.conllu").exists()


def test_the_sheet_is_neither_a_corpus_nor_overwritten():
    doubts()
    assert "flexao correct" in flexao("evaluate", "sheet.tsv")
    Path("sheet.tsv").rename("sheet")
    assert "would overwrite" in flexao("correct", "a.txt", "sheet", "-o", "sheet")


def test_the_same_sheet_gives_training_labels():
    rows = doubts()
    found = read_corrections([Path("sheet.tsv")], [Path("a.txt")], report=pytest.fail)
    assert sum(bool(label) for _, labels in found for label in labels) == len(rows)
