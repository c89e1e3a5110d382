import json

import pytest

import flexao
from flexao.lexicon import Lexicon
from flexao.locations import shipped
from flexao.neural.runtime.form_table import FormTable, stored_forms

MODELS = ["fast", "accurate"]


@pytest.mark.parametrize(("name", "megabytes"), [("fast", 20), ("accurate", 45)])
def test_its_weight(name, megabytes):
    files = [path for path in shipped(name).iterdir() if path.is_file()]
    assert sum(path.stat().st_size for path in files) <= megabytes * 1e6
    assert (shipped(name) / "parser" / "parser.npz").stat().st_size <= 5e6


@pytest.mark.parametrize("name", MODELS)
def test_it_has_a_parser_and_a_sense_head(name):
    doc = flexao.load(name, parse=True, senses=True)("Eu como arroz com feijão.")
    subject, verb, food, *_ = doc.words
    assert (verb.lemma, verb.head, verb.sense) == ("comer", 0, "eat.01")
    assert [(word.head, word.deprel) for word in (subject, food)] == [(2, "nsubj"), (2, "obj")]


@pytest.mark.parametrize("name", MODELS)
def test_its_precomputed_forms_are_what_the_lexicon_says(name):
    """If this fails after a change to the lexicon, run `flexao build forms`."""
    table, lexicon = FormTable.load(shipped(name)), Lexicon.load(shipped(name))
    assert table is not None
    for form in stored_forms(shipped(name))[::37]:
        for spelling in (form, form.capitalize()) if form.islower() else (form,):
            assert table.all_readings(spelling) == lexicon.readings(spelling)


@pytest.mark.parametrize("name", MODELS)
def test_it_scores_on_dev_what_its_manifest_says(name, cli, data):
    dev = next((data / "bosque").glob("*dev.conllu*"))
    scores = json.loads(cli("evaluate", dev, "--model", name, "--json").stdout)
    recorded = flexao.load(name).manifest.scores["dev"]
    assert all(scores[each] >= recorded[each] - 0.1 for each in ("UPOS", "UFeats", "Lemmas"))
    assert scores["Complete"] == 100
    assert scores["mask"]["ceiling_without_slips"] >= 99.5
