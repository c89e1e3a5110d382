"""Weighs a form's gold labels against its built-in readings."""

from collections.abc import Sequence

from flexao.lexicon.learnt.labels import Label, is_name
from flexao.lexicon.learnt.vetting import vetted, without_context
from flexao.lexicon.open_readings import FormReadings
from flexao.lexicon.units import built_in_readings, by_shape
from flexao.lexicon.verbs import verb_zipf
from flexao.words.reading import UNSTATED, VERBS, Reading

# A label's share of its form's occurrences: below the first it is a slip of the annotation,
# and below the second it is admitted but is not evidence about the word.
_SLIP = 0.0004
_MARGINAL = 0.05
_WELL_KNOWN = 10
_OFTEN_A_NAME = 3
# A verb that only a dictionary attests is no reading of a common word: `ele` is not `elar`.
_OBSCURE_ZIPF = 1.0
_FAMILIARITY = (1, 6, 50)


def _shares(form: str, labels: Sequence[Label]) -> tuple[list[tuple[Reading, float]], int]:
    """The labels that bear on `form`, those of its own casing first, and how often it was seen."""
    capitalised = form != form.lower()
    own = [label for label in labels if label.capitalised == capitalised]
    seen = sum(label.times for label in own)
    shares = [(label.gold, label.times / seen) for label in own]
    if len(own) < len(labels) and (capitalised or seen < _WELL_KNOWN):
        others = [x for x in labels if x.capitalised != capitalised and not is_name(x)]
        total = sum(label.times for label in others)
        shares += [(label.gold, label.times / total) for label in others]
        seen += 0 if capitalised else total
    return shares, seen


def _by_category(word: str, gold: Reading, built_in: Sequence[Reading]) -> list[Reading]:
    """A corpus without features can only point at built-in readings, or add a bare one."""
    kinds = VERBS if gold.upos in VERBS else (gold.upos,)
    alike = [r._replace(upos=gold.upos) for r in built_in if r.upos in kinds]
    bare = Reading(word if gold.lemma == UNSTATED else gold.lemma, gold.upos, source="corpus")
    found = [r for r in alike if gold.lemma in (r.lemma, UNSTATED)]
    return found or (alike if gold.upos in VERBS else []) or [bare]


def _is_suspect(reading: Reading, times: float, built_in: Sequence[Reading]) -> bool:
    """A typing error, or a lone label that gives a known word another lemma (`mães`, `pai`)."""
    if "Typo" in reading.feats:
        return True
    return times < 1.5 and any(r.source == "nominal" and r[1:3] == reading[1:3] for r in built_in)


def _names(labels: Sequence[Label], built_in: Sequence[Reading]) -> list[Reading]:
    """Chat leaves out the capital of `brasil`. A word of its own needs more evidence."""
    if not (names := [x for x in labels if x.capitalised and x.gold.upos == "PROPN"]):
        return []
    if any(reading.source == "listed" for reading in built_in):
        return []
    times = sum(label.times for label in names)
    least = 1 if built_in[0].source == "guessed" else _OFTEN_A_NAME
    if times < least or 2 * times <= sum(label.times for label in labels):
        return []
    usual = [x.gold for x in names if x.gold.lemma != UNSTATED][:2]
    return [gold._replace(feats=without_context(gold.feats)) for gold in usual]


def entry(form: str, labels: Sequence[Label], has_features: bool = True) -> FormReadings:
    built_in = built_in_readings(form)
    if not labels:
        return FormReadings(built_in, [], 0)
    shares, seen = _shares(form, labels)
    word, interpret = form.lower(), vetted if has_features else _by_category
    remaining = {reading[:4]: reading for reading in built_in}
    supported: dict[tuple[object, ...], Reading] = {}
    marginal = _names(labels, built_in) if form == word and has_features else []
    if built_in[0].source == "verb" and not form.isupper() and by_shape.is_roman(form.upper()):
        # Labels do not tell `VI` from `Vi`.
        shares = [(gold, share) for gold, share in shares if gold.upos not in ("ADJ", "NUM")]
    # Once is enough only for a form that was seldom seen.
    least_share = _MARGINAL if seen < _FAMILIARITY[1] else max(_MARGINAL, 1.5 / seen)
    for gold, share in shares:
        if share < _SLIP and "ExtPos" not in gold.feats:
            continue
        if gold.lemma == UNSTATED and gold.upos == "PROPN":
            gold = gold._replace(lemma=form)
        for reading in interpret(word, gold, built_in):
            plain = without_context(reading.feats)
            key = (reading.lemma, reading.upos, plain, reading.case)
            if key in supported:
                pass
            elif key in remaining and remaining[key].source != "guessed":
                supported[key] = remaining.pop(key)
            elif share >= least_share and not _is_suspect(reading, share * seen, built_in):
                supported[key] = Reading(*key, reading.degree, "corpus")
                remaining.pop(key, None)
            if plain != reading.feats or key not in supported:
                marginal.append(reading)
    attested = bool(supported)
    for key, reading in remaining.items():
        obscure = reading.source == "verb" and verb_zipf(reading.lemma) < _OBSCURE_ZIPF
        if obscure and attested and seen >= _FAMILIARITY[1]:
            marginal += [reading] if seen < _FAMILIARITY[2] else []
        elif not attested or reading.source != "guessed":
            supported[key] = reading
        elif seen < _FAMILIARITY[1]:
            marginal.append(reading)
    familiarity = sum(seen >= least for least in _FAMILIARITY)
    return FormReadings(tuple(supported.values()), marginal, familiarity)
