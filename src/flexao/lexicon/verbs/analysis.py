"""From a form to its readings."""

import re
from collections.abc import Callable

from flexao.lexicon.verbs.grammar import grammar
from flexao.lexicon.verbs.inventory import known_verbs, verb_zipf
from flexao.lexicon.verbs.models import Model
from flexao.lexicon.verbs.participles import lemmas_of_participle, short_participles
from flexao.lexicon.verbs.shortening import L_CLITICS, full_forms, shorten, takes_enclitic
from flexao.words.features import Features
from flexao.words.reading import Reading

Analysis = tuple[str, Features]
# An infinitive is stressed on its last syllable, so only a prefix can bear an accent.
_SHAPE = re.compile(r"(?=.{4})(?:[^\W\d_]+-)?(?=.*[aeiouyãõ].*[aeio]r)[a-zçüãõ]+")


def could_be_verb(lemma: str) -> bool:
    return bool(_SHAPE.fullmatch(lemma)) and grammar().model_of(lemma) is not None


def _short_participle(form: str, lemma: str) -> list[Analysis]:
    return [(lemma, short.feats) for short in short_participles(lemma) if short.form == form]


def _known(form: str, shortened: bool = False) -> list[Analysis]:
    rules, verbs = grammar(), known_verbs()
    found = [
        (lemma, feats)
        for lemma, model, ending in rules.splits(form)
        if lemma in verbs and rules.model_of(lemma) is model
        for feats in model.features[ending]
    ]
    for lemma in lemmas_of_participle(form):
        if lemma in verbs:
            found += _short_participle(form, lemma)
    return found


def _is_relative(lemma: str, model: Model) -> bool:
    """A prefix and a known verb. A short one counts only if it is seen to lend its model."""
    irregular = model.name != lemma[-2:]
    bases = grammar().bases(lemma)
    return any(base in known_verbs() and (len(base) > 4 or irregular) for base in bases)


def _guessed(form: str, shortened: bool = False) -> list[Analysis]:
    """Relatives of known verbs, then the longest endings.

    New verbs end in -ar, so another conjugation is proposed only if it explains more of the form.
    Of a form restored from a `shortened` one, only the infinitive counts as such evidence.
    """
    rules, verbs = grammar(), known_verbs()
    relatives: list[Analysis] = []
    others = []
    for lemma, model, ending in rules.splits(form):
        if lemma in verbs or rules.model_of(lemma) is not model or not _SHAPE.fullmatch(lemma):
            continue
        analyses = [(lemma, feats) for feats in model.features[ending]]
        if _is_relative(lemma, model):
            relatives += analyses
        else:
            others.append((len(ending) - len(model.ending), lemma.endswith("ar"), analyses))
    for lemma in lemmas_of_participle(form):
        if lemma not in verbs:
            relatives += _short_participle(form, lemma)
    to_beat = max((length for length, first, _ in others if first), default=-len(form))
    others.sort(key=lambda other: -other[0])
    return relatives + [
        analysis
        for length, first, analyses in others
        if first or (length > to_beat and (not shortened or analyses[0][0] == form))
        for analysis in analyses
    ]


def _with_shortened(
    form: str, before: str | None, analyse: Callable[[str, bool], list[Analysis]]
) -> list[Analysis]:
    found = [] if before in L_CLITICS else analyse(form, False)
    for full in full_forms(form, before in L_CLITICS):
        if (analyses := analyse(full, True)) and shorten(full, before or "lo") == form:
            found += [analysis for analysis in analyses if takes_enclitic(analysis[1])]
    return found


def _readings(analyses: list[Analysis], source: str) -> tuple[Reading, ...]:
    unique = dict.fromkeys(analyses)
    return tuple([Reading(lemma, "VERB", feats, None, None, source) for lemma, feats in unique])


def analyse_verb(form: str, before: str | None = None) -> tuple[Reading, ...]:
    """The readings of a lower-case NFC form as a known verb, the commonest lemma first.

    `before` is the enclitic that follows, where that is known.
    """
    found = _with_shortened(form, before, _known)
    if not found:
        return analyse_verb(form.replace("ü", "u"), before) if "ü" in form else ()
    if len({lemma for lemma, _ in found}) > 1:
        found.sort(key=lambda analysis: -verb_zipf(analysis[0]))
    return _readings(found, "verb")


def guess_verb(form: str, before: str | None = None) -> tuple[Reading, ...]:
    """The readings of a form as a verb that is not in the inventory, by analogy."""
    return _readings(_with_shortened(form, before, _guessed), "guessed")
