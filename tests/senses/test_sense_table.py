import pytest
from hypothesis import given
from hypothesis import strategies as st

from flexao.errors import FlexaoError
from flexao.senses.corpus import read_verbs
from flexao.senses.induction import induce_table
from flexao.senses.table import Sense, format_table, read_table


def test_slot_values_and_marks_become_properties(table_file):
    count, rely, _ = read_table(table_file)["contar"]
    assert count.properties == {"N0=Hum", "Prep1=0", "N1=nHum", "N1=Npl"}
    assert (rely.name, rely.example) == ("rely", "A Rita contou com o irmão.")


def test_slot_values_may_be_typed_loosely(write):
    table = read_table(write("t.csv", "lemma,sense,prep1,n1\nIr,a,Para,hum.; <Casa>; Npc\n"))
    assert table["ir"][0].properties == {"Prep1=para", "N1=Hum", "N1=<casa>", "N1=Npc"}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_matrix_saved_by_a_spreadsheet(write, encoding):
    text = (
        "Verbos;;;;\r\n Lemma ;SENSE;N0=Hum;vse;count\r\n\r\n"
        "pôr;38LD;+;-;1\r\npôr;02;-;+;5\r\n;;;;\r\n"
    )
    assert read_table(write("t.csv", text, encoding)) == {
        "pôr": [Sense("02", {"vse"}, "", 5), Sense("38LD", {"N0=Hum"}, "", 1)]
    }


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "no header"),
        ("lemma\tsense\n", "no senses"),
        ("lemma\tsense\tvse\tvse\n", ":1: two columns"),
        ("lemma\tsense\tvse\nir\ta\tyes\n", r":2: column 'vse' takes \+ or -"),
        ("lemma\tsense\nir\ta\n\nir\ta\n", ":4: ir a is already on line 2"),
        ("lemma\tsense\nir\n", ":2: a row needs"),
        ("lemma\tsense\nir\ta|b\n", ":2: the sense"),
        ("lemma\tsense\nir\ta\t+\n", ":2: a cell lies under no column"),
        ("lemma\tsense\tcount\nir\ta\t1.234\n", ":2: count must be"),
        ('lemma\tsense\texample\nir\ta\t"Vou\nir\tb\tFui\n', ":2: .*in quotes"),
        ("# flexao lexicon-grammar 2\nlemma\tsense\n", ":1: format version 2"),
    ],
)
def test_mistakes_name_their_line(write, text, complaint):
    with pytest.raises(FlexaoError, match=complaint):
        read_table(write("t.tsv", text))


@given(
    properties=st.frozensets(st.sampled_from(["vse", "N0=Hum", "N1=<pé>", "Prep2=a favor de"])),
    example=st.text("aé \"',;#=", max_size=12).map(lambda text: " ".join(text.split())),
)
def test_a_written_table_reads_back(tmp_path_factory, properties, example):
    table = {"dar": [Sense("give.01", properties, example, 3), Sense("2", frozenset())]}
    path = tmp_path_factory.mktemp("table") / "t.tsv"
    path.write_text(format_table(table), encoding="utf-8")
    assert read_table(path) == table


def test_induction_finds_each_frame(train_file):
    count, rely, tell = induce_table(read_verbs(train_file, None, "train"))["contar"]
    assert (count.name, count.occurrences) == ("count", 12)
    assert {"N0=Hum", "Prep1=0", "N1=Npl", "N1=<carta>"} <= count.properties
    assert "Prep1=com" in rely.properties and "Prep1=0" not in rely.properties
    assert "N1=QueF" in tell.properties
    assert rely.example == "Rita contou com apoio"


def test_induction_ignores_a_rare_accident(verb):
    verbs = [verb("count", label="count")] * 20 + [verb("rely", label="count")]
    assert not any("com" in name for name in induce_table(verbs)["contar"][0].properties)
