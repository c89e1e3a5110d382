"""From a lemma to its forms."""

from flexao.errors import FlexaoError
from flexao.lexicon.verbs.analysis import could_be_verb
from flexao.lexicon.verbs.grammar import grammar
from flexao.lexicon.verbs.inventory import known_verbs
from flexao.lexicon.verbs.participles import short_participles
from flexao.lexicon.verbs.shortening import BEFORE_A_CLITIC, shorten, takes_enclitic
from flexao.lexicon.verbs.tenses import NEGATIVE, InflectedForm, join_notes
from flexao.words.features import Features
from flexao.words.gold import INFLECTION


def full_paradigm(lemma: str) -> list[InflectedForm]:
    """Without the shortened forms; empty for what cannot be a verb."""
    model = grammar().model_of(lemma)
    if model is None or not (lemma in known_verbs() or could_be_verb(lemma)):
        return []
    stem = lemma.removesuffix(model.ending)
    forms = [InflectedForm(stem + ending, feats, note) for ending, feats, note in model.forms]
    end = 1 + max(i for i, form in enumerate(forms) if "VerbForm=Part" in form.feats)
    return forms[:end] + short_participles(lemma) + forms[end:]


def paradigm(lemma: str) -> list[InflectedForm]:
    """Every form of a verb, known or not: the full ones, then those shortened before a clitic."""
    forms = full_paradigm(lemma)
    if not forms:
        raise FlexaoError(f"{lemma!r} is not the infinitive of a verb")
    return forms + [
        InflectedForm(short, feats, join_notes(note, BEFORE_A_CLITIC))
        for form, feats, note in forms
        if takes_enclitic(feats) and NEGATIVE not in note and (short := shorten(form)) != form
    ]


def inflect(lemma: str, feats: Features, before: str | None = None) -> list[str]:
    """The forms with these features, commonest first, as spelt before the enclitic `before`.

    Features that are not inflection (Voice) are ignored. Of a second-person imperative, the
    affirmative comes first. Empty when there is no such form, or no such verb.
    """
    wanted = Features.of({name: feats.get(name) for name in INFLECTION})
    forms = [
        shorten(form, before) if before else form
        for form, cell, note in full_paradigm(lemma)
        if cell == wanted and (NEGATIVE not in note if before else BEFORE_A_CLITIC not in note)
    ]
    return list(dict.fromkeys(forms))
