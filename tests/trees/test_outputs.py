import csv
import json
from pathlib import Path

import pytest

import flexao

ARCS = [(2, "nsubj"), (0, "root"), (4, "case"), (2, "obl"), (2, "punct")]
"""Of the last sentence."""


def rows_of(name):
    if name.endswith("parquet"):
        return pytest.importorskip("pyarrow.parquet").read_table(name).to_pylist()
    if name.endswith("xlsx"):
        header, *rows = (
            pytest.importorskip("python_calamine")
            .load_workbook(name)
            .get_sheet_by_index(0)
            .to_python()
        )
        return [dict(zip(header, row, strict=True)) for row in rows]
    lines = Path(name).read_text("utf-8-sig").splitlines()
    if name.endswith("jsonl"):
        return [word for line in lines for word in json.loads(line)["words"]]
    return list(csv.DictReader(lines, delimiter="," if name.endswith("csv") else "\t"))


@pytest.mark.parametrize("ending", ["jsonl", "tsv", "csv", "xlsx", "parquet"])
def test_parse_adds_two_columns_and_changes_no_other(run, ending):
    run("tag", "a.txt", "--parse", "-o", f"parsed.{ending}")
    run("tag", "a.txt", "-o", f"plain.{ending}")
    rows = rows_of(f"parsed.{ending}")
    arcs = [(row.pop("head"), row.pop("deprel")) for row in rows]
    kind = str if ending.endswith("sv") else int
    assert arcs[-5:] == [(kind(head), deprel) for head, deprel in ARCS]
    assert rows == rows_of(f"plain.{ending}")


def test_records(parser):
    records = parser("Ela gosta dele.").to_records()
    assert [(record["head"], record["deprel"]) for record in records] == ARCS
    assert "head" not in flexao.load()("Ela gosta dele.").to_records()[0]


def test_a_carried_column_called_head_gives_way(run):
    Path("a.csv").write_text("head,texto\nx,Ela gosta dele.\ny,\n", "utf-8")
    run("tag", "a.csv", "--column", "texto", "--parse", "-o", "out.csv")
    rows = rows_of("out.csv")
    assert [(row["head"], row["input_head"]) for row in rows[-2:]] == [("2", "x"), ("", "y")]


def test_vrt_and_table(run):
    lines = run("tag", "a.txt", "--parse", "--output", "vrt").splitlines()
    assert lines[-4].split("\t")[9:] == ["4", "2", "obl"]
    table = run("tag", "a.txt", "--parse", "--output", "table").splitlines()
    assert table[-3].split()[:8] == ["4", "ele", "ele", "pronoun", "obl", "←", "2", "gosta"]


def test_search_and_count_see_heads(run):
    query = '[deprel="nsubj" & head.lemma="comer" & head.Tense="Past"]'
    found = json.loads(run("search", query, "a.txt", "--parse", "--output", "jsonl"))
    assert [(w["form"], w["head"], w["deprel"]) for w in found["words"]] == [("gato", 6, "nsubj")]
    run("search", '"de" "ele"', "a.txt", "--parse", "-o", "found.csv")
    assert [(row["head"], row["deprel"]) for row in rows_of("found.csv")] == [("4 2", "case obl")]
    where = '[head="0" | deprel="obj"]'
    counted = run("count", "a.txt", "--parse", "--by", "head.lemma,lemma", "--where", where)
    keys = [line.split("\t")[:2] for line in counted.splitlines()[1:]]
    assert keys == [["_", "comer"], ["_", "gostar"], ["comer", "peixe"]]


def test_tagged_conllu_is_parsed_only_if_it_lacks_trees(run):
    run("tag", "a.txt", "-o", "a.conllu")
    assert not run("search", '[head.lemma="comer"]', "a.conllu")
    assert "add --parse" in run.stderr
    run("search", '"head"', "a.conllu")
    assert not run.stderr
    assert "⟦peixe⟧" in run("search", '[deprel="obj"]', "a.conllu", "--parse")
    Path("b.conllu").write_text(run("tag", "a.txt", "--parse").replace("obj", "iobj"), "utf-8")
    assert "⟦peixe⟧" in run("search", '[deprel="iobj"]', "b.conllu", "--parse")


AWKWARD = """\
\ufeffCafe\u0301 ﬁno\u00a0a 12 500 € e 1\u202f000\u00a0000 de_a _ # | = \\ \u200b x\u00ad y.
\u0301 solto a\u200b\u0301 e\u2060\u0301 \x07sino\u2028outra\x85linha \u2126 \u212b.

DÁ-LO-EI  às\t3h; d'água, pra\u2011lá, guarda-
chuva (do)da «no»... dele,nela!!! 👩\u200d👩\u200d👧 :-) @ana #tag http://a.pt/x|y=1 vc|tb

# sent_id = 1

<b>Olá</b> _sim_ **não** vê-la-ia\u3000fim\u1680x\u180ey \ue000 \U000e0001
"""


@pytest.mark.parametrize("kind", ["text", "lines", "words"])
def test_awkward_text_is_valid_ud(run, kind):
    udtools = pytest.importorskip("udtools")
    Path("b c.txt").write_text(AWKWARD, "utf-8")
    run("tag", "a.txt", "b c.txt", "--input", kind, "--parse", "-o", "out.conllu")
    assert not run.error
    assert udtools.Validator(lang="pt", level=2).validate_files(["out.conllu"]).passed()
