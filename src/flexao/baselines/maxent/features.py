"""What the classifiers see of a sentence, and the groups of verb features that selection tries."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from flexao.baselines.labels import category
from flexao.words import VERBS, Reading


class Context(NamedTuple):
    forms: Sequence[str]
    readings: list[Reading]
    """Gold in training; in tagging, the chain's best guess so far."""

    def form(self, index: int) -> str:
        return self.forms[index].lower() if 0 <= index < len(self.forms) else ""

    def reading(self, index: int) -> Reading:
        return self.readings[index] if 0 <= index < len(self.forms) else _EDGE

    def first(self, places: Iterable[int], wanted: Callable[[Reading], bool]) -> int | None:
        return next((place for place in places if wanted(self.reading(place))), None)


_EDGE = Reading("", "EDGE")


def is_verb(reading: Reading) -> bool:
    return reading.upos in VERBS


def is_personal(reading: Reading) -> bool:
    return reading.upos == "PRON" and "PronType=Prs" in reading.feats


def mood(reading: Reading) -> str:
    """As in the STRING tag, where each non-finite form and the inflected infinitive is a mood."""
    feats = reading.feats
    if feats.get("VerbForm") == "Inf" and feats.get("Person"):
        return "InflectedInf"
    return feats.get("Mood") or feats.get("VerbForm") or ""


_Group = Callable[[Context, int], list[str]]
_BEFORE, _AFTER = (-1, -2, -3), (1, 2, 3)
_AGREEMENT = ("Person", "Number")
_CLAUSE_REACH = 100
"""How far back a clause is searched, which keeps time linear in a sentence without verbs."""


def _values(reading: Reading, names: Sequence[str]) -> list[str]:
    values = {name: reading.case if name == "case" else reading.feats.get(name) for name in names}
    return [f"{name}={value}" for name, value in values.items() if value]


def _nearest(window: Sequence[int], wanted: Callable[[Reading], bool], *names: str) -> _Group:
    """The distance to the nearest such word, and some of its values."""

    def group(context: Context, index: int) -> list[str]:
        place = context.first((index + offset for offset in window), wanted)
        if place is None:
            return []
        return [f"distance={abs(place - index)}", *_values(context.readings[place], names)]

    return group


def _reflexive(reading: Reading) -> bool:
    return reading.case == "reflexive"


def _not_reflexive(reading: Reading) -> bool:
    return is_personal(reading) and not _reflexive(reading)


def _tonic(reading: Reading) -> bool:
    return reading.case in ("nominative", "oblique")


def _clitic(reading: Reading) -> bool:
    return reading.case in ("accusative", "dative", "reflexive")


def _backwards(index: int) -> range:
    return range(index - 1, max(index - 1 - _CLAUSE_REACH, -1), -1)


def _conjunction(context: Context, index: int) -> int | None:
    """The subordinating conjunction before a verb, with no other verb between them."""
    place = context.first(_backwards(index), lambda r: r.upos == "SCONJ" or is_verb(r))
    return None if place is None or is_verb(context.readings[place]) else place


def _subordinator(context: Context, index: int) -> list[str]:
    place = _conjunction(context, index)
    if place is None:
        return []
    return [f"distance={min(index - place, 6)}", f"lemma={context.readings[place].lemma}"]


def _main_verb(context: Context, index: int) -> list[str]:
    conjunction = _conjunction(context, index)
    place = None if conjunction is None else context.first(_backwards(conjunction), is_verb)
    if place is None or "VerbForm=Fin" not in context.readings[place].feats:
        return []
    return _values(context.readings[place], _AGREEMENT)


def _endings(context: Context, index: int) -> list[str]:
    return [f"{size}={context.form(index)[-size:]}" for size in (1, 2, 3)]


def _words(context: Context, index: int) -> list[str]:
    return [f"{offset}={context.form(index + offset)}" for offset in (-2, -1, 1)]


def _previous_verb(context: Context, index: int) -> list[str]:
    place = context.first(_backwards(index), is_verb)
    if place is None:
        return ["none"]
    verb = context.readings[place]
    near = [f"lemma={verb.lemma}"] if index - place <= 3 else []
    return [*near, *_values(verb, ("Mood", "Tense", *_AGREEMENT))]


PAPER_GROUPS: dict[str, _Group] = {
    "category-before": lambda context, index: [category(context.reading(index - 1))],
    "category-after": lambda context, index: [category(context.reading(index + 1))],
    "noun-before": _nearest(_BEFORE, lambda r: r.upos in ("NOUN", "PROPN"), "Number"),
    "adjective-before": _nearest(_BEFORE, lambda r: r.upos == "ADJ", "Number"),
    "pronoun-before": _nearest(_BEFORE, is_personal, "case"),
    "reflexive-before": _nearest(_BEFORE, _reflexive, *_AGREEMENT),
    "non-reflexive-before": _nearest(_BEFORE, _not_reflexive, *_AGREEMENT),
    "tonic-before": _nearest(_BEFORE, _tonic, *_AGREEMENT),
    "pronoun-after": _nearest(_AFTER, is_personal, "case"),
    "clitic-after": _nearest(_AFTER, _clitic, *_AGREEMENT),
    "non-reflexive-after": _nearest(_AFTER, _not_reflexive, *_AGREEMENT),
    "tonic-after": _nearest(_AFTER, _tonic, *_AGREEMENT),
    "subordinator": _subordinator,
    "main-verb": _main_verb,
}
"""The fourteen relations of Pinto's table 4.1, in its order."""
GROUPS: dict[str, _Group] = {
    **PAPER_GROUPS,
    "form": lambda context, index: [context.form(index)],
    "ending": _endings,
    "words": _words,
    "previous-verb": _previous_verb,
}


def verb_features(context: Context, index: int, groups: Sequence[str]) -> list[str]:
    return [f"{name}:{value}" for name in groups for value in GROUPS[name](context, index)]


def group_of(feature: str) -> str:
    return feature.partition(":")[0]
