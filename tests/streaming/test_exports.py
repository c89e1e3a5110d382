"""The formats that other tools open."""

import csv
import gzip
import io
import json
import tracemalloc
from pathlib import Path
from xml.etree import ElementTree

import pytest

import flexao
from flexao.formats import sheets
from flexao.formats.writer import Output

TEXT = 'Vi-a no café; custa 5,50 € & "tal" <b> =1+1.\n\nElle viu as casinhas.'
NOTES = ["=1+1", "<r><t>a</t></r>", "a\x1b[2J\tb\nc _x0041_", "007", "http://a.pt", "x\ud83d"]
RECORDS = [{"texto": "Ela foi.", "base": note, "Nota final": "-1,5"} for note in NOTES]
RECORDS.insert(0, {"texto": "", "base": "vazio", "Nota final": None})
PLACED = "# page = 3\n# speaker = Ana <&>\n1\tOlá\t_\t_\t_\t_\t_\t_\t_\t_\n\n"
FILES = {"a": TEXT, "r.jsonl": "\n".join(map(json.dumps, RECORDS)), "p.conllu": PLACED, "e": ""}


def read_table(path):
    if path.endswith(".xlsx"):
        book = pytest.importorskip("python_calamine").CalamineWorkbook.from_path(path)
        pages = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]
        return [dict(zip(page[0], row, strict=True)) for page in pages for row in page[1:]]
    if path.endswith(".parquet"):
        return pytest.importorskip("pyarrow.parquet").read_table(path).to_pylist()
    text = io.StringIO(Path(path).read_bytes().decode("utf-8-sig"), newline="")
    return list(csv.DictReader(text, delimiter="," if ".csv" in path else "\t", strict=True))


@pytest.mark.parametrize("ending", ["tsv", "csv", "xlsx", "parquet"])
def test_every_table_holds_the_records_of_the_api(tag, small_model, ending):
    tag("a", "-o", f"x.{ending}", files=FILES)
    rows, records = read_table(f"x.{ending}"), flexao.load(small_model)(TEXT).to_records()
    assert list(rows[0]) == list(records[0])
    assert records[1] | {"form": "a", "token": "Vi-a", "start": 0, "id": 2} == records[1]
    for row, record in zip(rows, records, strict=True):
        for name, value in record.items():
            if isinstance(value, int | float):
                assert float(row[name]) == pytest.approx(value, abs=1e-4)
            else:
                guard = "'" * (ending.endswith("sv") and (value or " ")[0] in "=+-")
                assert (row[name] or "") == guard + (value or "")


@pytest.mark.parametrize("ending", ["xlsx", "parquet"])
def test_carried_text_stays_text(tag, ending):
    tag("r.jsonl", "--column", "texto", "-o", f"x.{ending}", files=FILES)
    rows = read_table(f"x.{ending}")
    notes = list(dict.fromkeys(row["base"] for row in rows))
    assert notes == ["vazio", *NOTES[:-1], "x\\ud83d"]
    assert (rows[1]["flexao_base"], rows[1]["Nota final"]) == (rows[1]["lemma"], "-1,5")
    tag("e", "-o", f"e.{ending}")
    assert read_table(f"e.{ending}") == []


def test_excels_limits(tag, monkeypatch):
    monkeypatch.setattr(sheets, "EXCEL_ROWS", 3)
    record = json.dumps({"texto": "Ela foi ver tudo.", "nota": "😀" * 20_000})
    tag("l.jsonl", "--column", "texto", "-o", "x.xlsx", files={"l.jsonl": record})
    rows = read_table("x.xlsx")
    assert [row["form"] for row in rows] == ["Ela", "foi", "ver", "tudo", "."]
    assert rows[0]["nota"] == "😀" * 16_383 + "…"
    assert "3 worksheets" in tag.stderr and "5 cells were cut" in tag.stderr


def test_a_missing_library_or_a_terminal_is_told_first(tag, monkeypatch):
    with pytest.raises(flexao.FlexaoError, match="name a file"):
        sheets.check_sheet("parquet", Output(len, 80))
    monkeypatch.setattr("flexao.errors.find_spec", lambda name: None)
    tag("a", "-o", "x.xlsx", files=FILES)
    assert "'documents' extra" in tag.error and not Path("x.xlsx").exists()


def test_the_vertical_format_is_well_formed(tag):
    output = tag("r.jsonl", "--column", "texto", "--output", "vrt", files=FILES)
    texts = ElementTree.fromstring(f"<corpus>{output}</corpus>")
    assert [text.get("id") for text in texts] == [f"t{n}" for n in range(1, 7)]
    assert (texts[1].get("base"), texts[1].get("nota_final")) == (NOTES[1], "-1,5")
    first, _ = ElementTree.fromstring(tag("a", "--output", "vrt"))
    rows = [line.split("\t") for line in first.text.strip().split("\n")]
    assert {len(row) for row in rows} == {9} and {"&", "<"} < {row[0] for row in rows}


def test_word_tag_lines(tag, small_model):
    words = flexao.load(small_model)(TEXT).sentences[1].words
    for label in ("upos", "tag"):
        lines = tag("a", "--output", "tagged", "--label", label, files=FILES).splitlines()
        assert lines[1].split() == [f"{word.form}_{getattr(word, label)}" for word in words]
        assert "<" not in lines[0]


@pytest.mark.parametrize("name", "conllu table jsonl json tsv csv html vrt tagged".split())  # noqa: SIM905
def test_every_format_says_where_a_sentence_came_from(tag, name):
    output = tag("p.conllu", "--output", name, files=FILES)
    assert (
        "Ana &lt;&amp;&gt;" in output if name in ("html", "vrt", "tagged") else "Ana <&>" in output
    )


def test_norm_and_base_are_in_misc_only_where_they_differ(tag):
    from flexao.formats.conllu_writer import format_sentence
    from flexao.words import Reading, Sentence

    class Normaliser:
        def norms(self, sentence):
            return ["o que", "casinhas"]

        def bases(self, sentence):
            return ["que", "casa"]

    readings = [Reading("que", "PRON"), Reading("casinha", "NOUN", degree="diminutive")]
    sentence = Sentence(["oq", "casinhas"]).tagged(readings, lambda _: [], Normaliser())
    rows = format_sentence(sentence, "1").splitlines()[2:4]
    assert [row.split("\t")[9] for row in rows] == ["Norm=o que", "Base=casa"]
    given = "1\tvc\t_\t_\t_\t_\t_\t_\t_\t_\n2\tmar\t_\t_\t_\t_\t_\t_\t_\tBase=x|Norm=y\n\n"
    rows = tag("s.conllu", files={"s.conllu": given}).splitlines()[:2]
    assert [row.split("\t")[9] for row in rows] == ["_", "Base=x|Norm=y"]


def test_the_ending_never_lies(tag):
    for name, arguments in {"a": [], "r.jsonl": ["--column", "texto"], "e": []}.items():
        lines = tag(name, *arguments, "--output", "jsonl", files=FILES).splitlines()
        tag(name, *arguments, "-o", "x.json")
        assert json.loads(Path("x.json").read_bytes()) == list(map(json.loads, lines))
    tag("a", "-o", "x.xml")
    assert "does not write xml" in tag.error and not Path("x.xml").exists()
    tag("a", "-o", "x.conllu.gz")
    data = Path("x.conllu.gz").read_bytes()
    assert not data[3] & gzip.FNAME and gzip.decompress(data).decode() == tag("a")


def test_carried_columns_can_be_chosen(tag):
    def fields(*carry):
        output = tag("r.jsonl", "--column", "texto", "--output", "jsonl", *carry, files=FILES)
        return output and list(json.loads(output.splitlines()[1])["fields"])

    assert fields("--carry", "nota final") == ["Nota final"]
    assert fields("--carry", "base,Nota final") == fields() == ["base", "Nota final"]
    assert fields("--carry", "none") == []
    assert not fields("--carry", "nome") and "'base', 'Nota final'" in tag.error


@pytest.mark.parametrize("name", ["tsv", "conllu", "jsonl"])
def test_wide_columns_are_not_held_once_for_each_word(tag, monkeypatch, name):
    sizes = []
    record = json.dumps({"texto": "Ela foi. " * 300, "nota": "x" * 200_000})
    tag("a", "--output", name, files=FILES | {"w.jsonl": record})
    monkeypatch.setattr(
        "flexao.streaming.output._write_to_standard_output", lambda data: sizes.append(len(data))
    )
    tracemalloc.start()
    tag("w.jsonl", "--column", "texto", "--output", name)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30e6 < 60e6 < sum(sizes)
