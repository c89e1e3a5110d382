import json

import flexao
from flexao.lexicon import Lexicon
from flexao.locations import shipped
from flexao.neural.runtime.form_table import FormTable


def test_it_weighs_at_most_20_mb():
    assert sum(path.stat().st_size for path in shipped("fast").iterdir()) <= 20_000_000


def test_its_precomputed_forms_are_what_the_lexicon_says():
    """If this fails after a change to the lexicon, run `flexao build forms`."""
    table, lexicon = FormTable.load(shipped("fast")), Lexicon.load(shipped("fast"))
    assert table is not None
    forms = [spelling for form in table.forms()[::37] for spelling in (form, form.capitalize())]
    for form, readings in zip(forms, table.types(forms, table.find(forms)).readings, strict=True):
        assert tuple(readings) == lexicon.readings(form)


def test_it_scores_on_dev_what_its_manifest_says(cli, data):
    dev = next((data / "bosque").glob("*dev.conllu*"))
    scores = json.loads(cli("evaluate", dev, "--json").stdout)
    recorded = flexao.load().manifest.scores["dev"]
    assert all(scores[name] >= recorded[name] - 0.1 for name in ("UPOS", "UFeats", "Lemmas"))
    assert scores["Complete"] == 100
    assert scores["mask"]["ceiling"] >= 99.3
