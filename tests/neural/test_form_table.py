import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

import flexao
from flexao.commands.main import main
from flexao.locations import shipped
from flexao.neural.runtime.form_table import FormTable

COUNTED = "A ONU e as CASAS do ex-ministro Zurbaran têm 2,5 iPhones de @fulano.\n\n"
HELD_OUT = "Ninguém conhece o senhor Xanfrolho nem a sua prima de Braga.\n\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    pytest.importorskip("wordfreq")
    top = tmp_path_factory.mktemp("forms")
    model = shutil.copytree(shipped("fast"), top / "model")
    (top / "text.txt").write_text(2 * (COUNTED + HELD_OUT), encoding="utf-8")
    (top / "held.txt").write_text(HELD_OUT, encoding="utf-8")
    options = ["--text", top / "text.txt", "--exclude", top / "held.txt", "--count", 150]
    with pytest.raises(SystemExit) as stop:
        main(list(map(str, ["build", "forms", model, *options])))
    assert not stop.value.code
    return model


@pytest.fixture(scope="module")
def taggers(folder):
    quick, plain = flexao.load(folder), flexao.load(folder)
    plain.system.table = None
    return quick, plain


def scored(tagger, words):
    return [(w.reading, w.alternatives) for w in tagger.tag_words([words]).words]


def test_a_text_chooses_forms_but_not_what_is_held_out(folder):
    table = FormTable.load(folder)
    assert len(table.forms()) == 150
    assert (table.find(["ONU", "CASAS", "ex-ministro", "Zurbaran", "2,5", "iPhones"]) >= 0).all()
    assert (table.find(["Xanfrolho", "@fulano", "oNU", "ZURBARAN", "€"]) < 0).all()


def test_no_casing_changes_a_result(folder, taggers):
    spellings = (str, str.upper, str.capitalize)
    words = [spell(form) for form in FormTable.load(folder).forms() for spell in spellings]
    assert scored(taggers[0], words) == scored(taggers[1], words)


@given(st.lists(st.from_regex(r"[0-9]{1,4}([-.,:/][0-9]{1,3}){0,2}", fullmatch=True), min_size=1))
def test_one_entry_serves_for_numbers(taggers, numbers):
    assert scored(taggers[0], numbers) == scored(taggers[1], numbers)
