import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from flexao import FlexaoError
from flexao.formats.records import read_records


def read(text, is_json=False):
    records = read_records(io.StringIO(text, newline=""), "f", is_json, "texto")
    return [(record.text, record.fields) for record in records]


@pytest.mark.parametrize(
    "text",
    [
        'id,texto\n1,"Sim, vou."\n',
        "id;texto\r\n1;Sim, vou.\r\n;\r\n",
        "sep=;\nid;texto\n1;Sim, vou.",
        'Exportado ontem,,\n\nid, Texto ,\n1,"Sim, vou.",\n',
        'id, texto\n1, "Sim, vou."\n',
        "texto\tid\nSim, vou.\t1\n",
    ],
)
def test_tables_as_people_save_them(text):
    assert read(text) == [("Sim, vou.", {"id": "1"})]


def test_quotes_in_unquoted_tsv_are_text():
    texts = ['"Olá", disse.', '"Não fecha', 'Tem 5"', "Fim."]
    table = "id\ttexto\n" + "".join(f"1\t{text}\n" for text in texts)
    assert [text for text, _ in read(table)] == texts


def test_a_lone_column_keeps_its_commas():
    assert read("texto\nSim, vou.\n") == [("Sim, vou.", {})]


def test_repeated_names_lose_no_column():
    assert read("a,texto,a\n1,x,2\n") == [("x", {"a": "1", "a_3": "2"})]


cells = st.text('aç ,;"\n\r', max_size=6).map("x{}".format)


@given(st.lists(st.tuples(cells, cells)), st.sampled_from(",;\t|"))
def test_what_the_csv_module_writes_is_read_back(rows, delimiter):
    table = io.StringIO(newline="")
    csv.writer(table, delimiter=delimiter).writerows([("texto", "nota"), *rows])
    assert read(table.getvalue()) == [(text, {"nota": note}) for text, note in rows]


@pytest.mark.parametrize(
    ("text", "is_json", "message"),
    [
        ("id,corpo\n1,texto\n", False, "no column 'texto': it has 'id', 'corpo'"),
        ('id,texto\n1,"a\nb"\n2,Sim, vou.\n', False, "f:4: 3 cells under 2"),
        ('id,texto\n1,"Sim\n2,Não\n', False, "f:2: .*never closed"),
        ('{"texto": "a"}\n{"texto": }\n', True, "f:2: not valid JSON"),
        ('\n{"id": 1}\n{"corpo": "a"}\n', True, "f:2: no column 'texto': it has 'id', 'corpo'"),
        ('{"texto": ["a"]}\n', True, "f:1: 'texto' must hold a string"),
        ('[{"texto": "a"}]\n', True, "f:1: expected JSON Lines"),
    ],
)
def test_faults_are_named_with_their_line(text, is_json, message):
    with pytest.raises(FlexaoError, match=message):
        read(text, is_json)


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("title", ["", '"Inquérito\nde março"\n'])
def test_a_line_break_in_a_quoted_header(delimiter, title):
    rows = [['"Nota\n(1, 2; ou 3)"', "texto", "autor"], ["3", "Gostei.", "Ana"]]
    table = title + "".join(delimiter.join(row) + "\n" for row in rows)
    assert read(table) == [("Gostei.", {"Nota (1, 2; ou 3)": "3", "autor": "Ana"})]


def test_a_record_without_the_key_has_no_text():
    assert read('{"id": 1}\n{"texto": "a"}\n{}\n', True) == [("", {"id": 1}), ("a", {}), ("", {})]
