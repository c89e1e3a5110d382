import gzip
import json
import lzma
import unicodedata

import pytest

TEXT = "Se virmos o Rui no café, dir-lhe-emos a verdade.\n\nEla não o viu.\n"


def objects(output):
    return [json.loads(line) for line in output.splitlines()]


def texts(output):
    return [line[9:] for line in output.splitlines() if line.startswith("# text = ")]


@pytest.mark.parametrize(
    "saved",
    [
        TEXT.encode("utf-16"),
        TEXT.replace("\n", "\r\n").encode("cp1252"),
        unicodedata.normalize("NFD", TEXT).encode("utf-8-sig"),
        TEXT.replace("o Rui", "o\nRui").replace("verdade", "ver\u00addade").encode(),
        lzma.compress(TEXT.encode()),
    ],
    ids=["utf-16", "windows", "decomposed", "wrapped", "xz"],
)
def test_text_as_people_save_it_gives_the_clean_analysis(tag, saved):
    clean = tag("a", files={"a": TEXT})
    assert len(texts(clean)) == 2
    assert tag("b", files={"b": saved}) == clean


@pytest.mark.parametrize("kind", ["text", "lines", "words"])
def test_offsets_point_into_the_users_own_text(tag, kind):
    text = unicodedata.normalize("NFD", TEXT).replace("\n", "\r\n") * 400
    output = tag("a", "--input", kind, "--output", "jsonl", files={"a": text.encode("utf-16")})
    sentences = objects(output)
    assert [sentence["sent_id"] for sentence in sentences] == [str(n) for n in range(1, 801)]
    for word in (word for sentence in sentences for word in sentence["words"]):
        assert unicodedata.normalize("NFC", text[word["start"] : word["end"]]) == word["token"]


def test_lines_are_never_split_and_words_are_taken_as_given(tag):
    files = {"a": "Fui no carro. Voltei .\n"}
    for kind, forms in {
        "lines": "Fui em o carro . Voltei .",
        "words": "Fui no carro. Voltei .",
    }.items():
        (sentence,) = objects(tag("a", "--input", kind, "--output", "jsonl", files=files))
        assert [word["form"] for word in sentence["words"]] == forms.split()


@pytest.mark.parametrize("output", ["conllu", "table", "jsonl", "tsv", "html"])
def test_empty_input_gives_empty_output(tag, output):
    assert tag("a", "b", "--output", output, files={"a": "", "b": "\ufeff \n\n"}) == ""
    assert not tag.error


def test_conllu_is_detected_and_keeps_what_is_not_tagged(tag, tiny_corpus):
    def kept(text):
        rows = [line.split("\t") for line in text.splitlines()]
        return [row[:2] + row[3:4] + row[6:] for row in rows]

    given = tiny_corpus.read_text(encoding="utf-8")
    assert kept(tag("a.txt", "--keep", "upos", files={"a.txt": given})) == kept(given)


def test_text_that_only_resembles_conllu_is_text(tag):
    assert "1 Bom dia." in " ".join(texts(tag("a", files={"a": "# Notas\n\n1\tBom dia.\n"})))


def test_folders_are_read_in_order_without_their_binaries(tag):
    files = {"c/2.txt": "Dois", "c/1.txt": "Um", "c/.hidden": "Não", "c/3.gif": "GIF89a"}
    output = tag("c", "d.txt", files={**files, "d.txt": "Três"})
    assert texts(output) == ["Um", "Dois", "Três"]
    assert "# newdoc id = d.txt\n# sent_id = 3\n" in output
    assert "skipped" in tag.stderr and "GIF" in tag.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["good", "missing"], "missing: no such file"),
        (["scan"], "scan: this is a GIF"),
        (["good", "--keep", "upos"], "needs CoNLL-U"),
        (["good", "--encoding", "nope"], "unknown encoding"),
        (["good", "-o", "good"], "would overwrite"),
        (["t.csv"], "--column ('id', 'texto')"),
        (["broken"], "broken:2: expected 10"),
        (["blob"], "blob:2: more than 10,000 characters"),
        (["t.csv", "--column", "texto"], "t.csv:3: in its text"),
    ],
)
def test_bad_input_is_refused_before_any_output(tag, arguments, message):
    files = {
        "good": TEXT,
        "scan": "GIF89a",
        "t.csv": f"id,texto\n1,Olá\n2,{'a' * 10_001}\n",
        "broken": "# sent_id = 1\n1\tOlá\tolá\n",
        "blob": "Olá\n" + "a" * 300_000,
    }
    assert "\t" not in tag(*arguments, files=files) or "blob" in arguments
    assert message in tag.error


def test_a_failure_leaves_the_output_file_as_it_was(tag, tmp_path):
    files = {"a": (TEXT * 1200).encode() + b"\xff", "out": "precious"}
    tag("a", "-o", "out", files=files)
    assert "a:3601: byte 0xFF" in tag.error
    assert (tmp_path / "out").read_text() == "precious"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a", "out"]


def test_the_output_files_name_gives_its_format_and_compression(tag, tmp_path):
    expected = tag("a", "--output", "jsonl", files={"a": TEXT})
    tag("a", "-o", "a.jsonl.gz")
    assert gzip.decompress((tmp_path / "a.jsonl.gz").read_bytes()).decode() == expected


def test_lexicons_apply_and_their_skipped_lines_are_reported(tag):
    files = {"a": "Eles zurgam.", "verbs.dict": "zurgam\tzurguir+V+PRS+3+PL\n" * 3 + "zurgo\n"}
    assert "\tzurgam\tzurguir\t" in tag("a", "--lexicon", "verbs.dict", files=files)
    assert "verbs.dict" in tag.stderr and "skipped" in tag.stderr


def test_a_model_with_its_own_tagset_writes_what_reads_back(tag, tmp_path):
    from flexao.formats.corpus import read_corpus
    from flexao.systems.config import Config, DataConfig
    from flexao.training.pipeline import train_checkpoint

    (tmp_path / "gold").write_text("O_ART gato_N preto_ADJ dorme_V ._PU\n")
    train_checkpoint(Config("frequent", data=DataConfig("gold", None)), tmp_path / "own", False)
    tag("a", "-o", "out", files={"a": "O gato preto dorme."}, model="own")
    (sentence,) = read_corpus("out")
    tags = ["ART", "N", "ADJ", "V", "PU"]
    assert [word.upos for word in sentence.words] == [c.xpos for c in sentence.columns] == tags
