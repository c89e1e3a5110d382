import shutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import flexao
from flexao.commands.main import main
from flexao.lexicon import Lexicon
from flexao.lexicon.learnt.entries import entry
from flexao.locations import shipped
from flexao.neural.runtime.form_table import FormTable, stored_forms
from flexao.neural.system import NeuralSystem

COUNTED = "A ONU e as CASAS do ex-ministro Zurbaran têm 2,5 iPhones — de @fulano 😀.\n\n"
HELD_OUT = "Ninguém conhece o senhor Xanfrolho nem a sua prima de Braga.\n\n"


def build_forms(*arguments):
    with pytest.raises(SystemExit) as stop:
        main(["build", "forms", *map(str, arguments)])
    assert not stop.value.code


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    pytest.importorskip("wordfreq")
    top = tmp_path_factory.mktemp("forms")
    model = shutil.copytree(shipped("fast"), top / "model")
    (top / "text.txt").write_text(2 * (COUNTED + HELD_OUT), encoding="utf-8")
    (top / "held.txt").write_text(HELD_OUT, encoding="utf-8")
    build_forms(model, "--text", top / "text.txt", "--exclude", top / "held.txt", "--count", 150)
    return model


def without_table(folder, *files):
    system, lexicon = flexao.load(folder).system, Lexicon.load(folder).with_files(files)
    return flexao.Tagger(NeuralSystem(system.pack, system.backend, lexicon), lexicon)


@pytest.fixture(scope="module")
def taggers(folder):
    return flexao.load(folder), without_table(folder)


def scored(tagger, words):
    return [(w.reading, w.alternatives) for w in tagger.tag_words([words]).words]


def test_a_text_chooses_forms_but_not_what_is_held_out(folder):
    table = FormTable.load(folder)
    assert len(stored_forms(folder)) == 150
    assert (table.find(["ONU", "CASAS", "ex-ministro", "Zurbaran", "2,5", "—", "😀"]) >= 0).all()
    assert (table.find(["Xanfrolho", "@fulano", "oNU", "ZURBARAN", "€", "", "de\0"]) < 0).all()


def test_no_casing_changes_a_result(folder, taggers):
    spellings = (str, str.upper, str.capitalize)
    words = [spell(form) for form in stored_forms(folder) for spell in spellings]
    assert scored(taggers[0], words) == scored(taggers[1], words)


@given(st.lists(st.from_regex(r"[0-9]{1,4}([-.,:/][0-9]{1,3}){0,2}", fullmatch=True), min_size=1))
def test_one_entry_serves_for_numbers(taggers, numbers):
    assert scored(taggers[0], numbers) == scored(taggers[1], numbers)


@given(st.lists(st.text("deaocsÁÀßİ—😀\0-", min_size=1, max_size=20), min_size=1))
def test_no_form_is_taken_for_another(taggers, words):
    assert scored(taggers[0], words) == scored(taggers[1], words)


def test_clitics_respellings_and_a_users_entries_get_the_same_readings(tmp_path):
    (entries := tmp_path / "mine.tsv").write_text("casa\tCasa\tPROPN\nvende\tvende\tX\treplace\n")
    text = "Vende-se a casa, e elle vê-la-á na pharmacia. Vc nao ama-lo? Fica-lhe bem, vai usa."
    ours, plain = flexao.load(lexicon=entries), without_table(shipped("fast"), entries)
    assert [(w.reading, w.alternatives, w.norm) for w in ours(text).words] == [
        (w.reading, w.alternatives, w.norm) for w in plain(text).words
    ]


def test_a_rebuilt_table_owes_nothing_to_the_old_one(folder, tmp_path, monkeypatch):
    """The lexicon's code may have changed, which no checksum notices."""
    model = shutil.copytree(folder, tmp_path / "model")
    with monkeypatch.context() as patch:
        patch.setattr(Lexicon, "_entry", lambda self, form: entry("azul", []))
        build_forms(model)
    assert flexao.load(model)("CASAS").words[0].lemma != flexao.load(folder)("CASAS").words[0].lemma


@pytest.mark.parametrize("version", ["checkpoints-v1", "checkpoints-v2"])
def test_a_table_of_the_first_layout_keeps_its_forms_when_rebuilt(version, tmp_path):
    stored = Path(__file__).parents[1] / "fixtures" / version / "neural"
    model = shutil.copytree(stored, tmp_path / "model")
    build_forms(model)
    forms = [key.decode("latin-1") for key in np.load(stored / "forms.npz")["keys"]]
    assert sorted(stored_forms(model)) == sorted(forms)
    assert (FormTable.load(model).find(forms) >= 0).all()
    words = ["Ela", "não", "foi", "a", "Braga"]
    assert scored(flexao.load(model), words) == scored(flexao.load(stored), words)


@pytest.mark.parametrize("network", ["lexicon_input = false", "mask = false", "crf = true"])
def test_every_variant_of_the_network_can_have_a_table(train, network):
    pytest.importorskip("wordfreq")
    folder = train(network=network, epochs=1, tables="[model.export]\nprecomputed_forms = 60")
    assert FormTable.load(folder).find(["de"]) >= 0
    words = ["Ela", "vê", "lo", "de", "7,25", "em", "Zurbaran", "é", "."]
    assert scored(flexao.load(folder), words) == scored(without_table(folder), words)
