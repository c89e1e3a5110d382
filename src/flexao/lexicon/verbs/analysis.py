"""From a form to its readings."""

import math
import re
from collections.abc import Callable
from functools import lru_cache

from flexao.lexicon.verbs.grammar import Split, grammar
from flexao.lexicon.verbs.inventory import known_verbs, verb_zipf
from flexao.lexicon.verbs.models import Model
from flexao.lexicon.verbs.participles import lemmas_of_participle, short_participles
from flexao.lexicon.verbs.shortening import L_CLITICS, full_forms, shorten, takes_enclitic
from flexao.words.features import Features
from flexao.words.reading import Reading

Analysis = tuple[str, Features]
_SHORTENS_NOTHING = "me"
# An infinitive is stressed on its last syllable, so only a prefix can bear an accent.
_SHAPE = re.compile(r"(?=.{4})(?:[^\W\d_]+-)?(?=.*[aeiouyãõ].*[aeio]r)[a-zçüãõ]+")


def could_be_verb(lemma: str) -> bool:
    return bool(_SHAPE.fullmatch(lemma)) and grammar().model_of(lemma) is not None


def _short_participle(form: str, lemma: str) -> list[Analysis]:
    return [(lemma, short.feats) for short in short_participles(lemma) if short.form == form]


def _known(form: str, shortened: bool = False) -> list[Analysis]:
    verbs = known_verbs()
    found = []
    for lemma, model, ending in grammar().splits(form, verbs):
        found += [(lemma, feats) for feats in model.features[ending]]
    for lemma in lemmas_of_participle(form):
        if lemma in verbs:
            found += _short_participle(form, lemma)
    return found


def _is_relative(lemma: str, model: Model) -> bool:
    """A prefix and a known verb. A short one counts only if it is seen to lend its model."""
    irregular = model.name != lemma[-2:]
    bases = grammar().bases(lemma)
    return any(base in known_verbs() and (len(base) > 4 or irregular) for base in bases)


def _by_analogy(splits: list[Split], restored_from: str | None) -> list[Split]:
    """The longest endings first. New verbs end in -ar, and not in -guar or -quar.

    Any other is proposed only if it explains more of the form than those do. Where the form was
    restored from a shortened one, only its being an infinitive counts.
    """

    def explained(split: Split) -> int:
        return len(split[2]) - len(split[1].ending)

    likely = [s for s in splits if s[0].endswith("ar") and not s[0].endswith(("guar", "quar"))]
    to_beat = max(map(explained, likely), default=-math.inf)
    if to_beat > 0:
        # So long an ending is no accident: -ando is a gerund, not the present of a verb in -andar.
        likely = [split for split in likely if explained(split) == to_beat]
    others = [
        split
        for split in splits
        if explained(split) > to_beat and restored_from in (None, split[0])
    ]
    return sorted(likely + others, key=explained, reverse=True)


def _guessed(form: str, shortened: bool = False) -> list[Analysis]:
    verbs = known_verbs()
    splits = [split for split in grammar().splits(form) if _SHAPE.fullmatch(split[0])]
    relatives = [split for split in splits if _is_relative(split[0], split[1])]
    found = [
        (lemma, feats)
        for lemma, model, ending in relatives + _by_analogy(splits, form if shortened else None)
        if lemma not in verbs
        for feats in model.features[ending]
    ]
    for lemma in lemmas_of_participle(form):
        if lemma not in verbs:
            found += _short_participle(form, lemma)
    return found


def _with_shortened(
    form: str, before: str | None, analyse: Callable[[str, bool], list[Analysis]]
) -> list[Analysis]:
    if before == _SHORTENS_NOTHING:
        return analyse(form, False)
    found = [] if before in L_CLITICS else analyse(form, False)
    for full in full_forms(form, before in L_CLITICS):
        if (analyses := analyse(full, True)) and shorten(full, before or "lo") == form:
            found += [analysis for analysis in analyses if takes_enclitic(analysis[1])]
    return found


def _readings(analyses: list[Analysis], source: str) -> tuple[Reading, ...]:
    unique = dict.fromkeys(analyses)
    return tuple([Reading(lemma, "VERB", feats, None, None, source) for lemma, feats in unique])


# Respelling, the units and the segmenter each ask about a new word.
@lru_cache(maxsize=1 << 12)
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


def analyse_whole_verb(form: str) -> tuple[Reading, ...]:
    """Without the forms that stand only before a clitic: `virá` is not `virar`."""
    return analyse_verb(form, _SHORTENS_NOTHING)


def is_prefixed_verb(lemma: str) -> bool:
    return any(base in known_verbs() for base in grammar().bases(lemma))


def guess_whole_verb(form: str) -> tuple[Reading, ...]:
    return _readings(_guessed(form), "guessed")


def guess_verb(form: str, before: str | None = None) -> tuple[Reading, ...]:
    """The readings of a form as a verb that is not in the inventory, by analogy."""
    # Unless a clitic is in sight, a form in -ei is a preterite, not what is left of an -eir verb.
    found = _guessed(form) if not before and form.endswith(("ai", "ei")) else None
    return _readings(found or _with_shortened(form, before, _guessed), "guessed")
