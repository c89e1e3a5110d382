"""From the readings a word has to those that context may give it: the rest of the mask."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from flexao.lexicon.learnt.entries import Entry
from flexao.lexicon.nominals.inventory import likeliest_masculine, likeliest_singular
from flexao.lexicon.tables import feature_sets, rows
from flexao.lexicon.units import distinct
from flexao.words.features import Features
from flexao.words.reading import VERBS, Reading

OWN_LEMMA = "lemma"
LEMMAS: dict[str, Callable[[str], str]] = {
    "form": str,
    "lower": str.lower,
    "title": str.capitalize,
    "singular": lambda form: likeliest_singular(form.lower()),
    "masculine": lambda form: likeliest_masculine(form.lower()),
}
ANY = ("_", Features("_"))
_Step = tuple[str, str, Features]
_Tag = tuple[str, Features, str | None, str | None]


class Rule(NamedTuple):
    """A word of this casing, at most this familiar, with this tag, may also have that reading."""

    casing: str
    familiarity: int
    upos: str
    feats: Features
    lemma: str
    """`OWN_LEMMA` or a key of `LEMMAS`."""
    new_upos: str
    new_feats: Features


class VerbUse(NamedTuple):
    """Every form of this verb may also take this category and these features."""

    lemma: str
    upos: str
    feats: Features


def casing(form: str) -> str:
    if form.islower():
        return "lower" if form.isalpha() or form.replace("-", "").isalpha() else "other"
    if form.isupper() and len(form) > 1:
        return "upper"
    if form != form.lower():
        return "title"
    return "other" if any(map(str.isalnum, form)) else "marks"


@cache
def _listed_rules() -> list[list[str]]:
    return list(rows("widenings.tsv", 7))


def _listed_steps(case: str, familiarity: int, upos: str, feats: Features) -> Iterable[_Step]:
    for casings, limit, old_upos, needed, lemma, new_upos, pattern in _listed_rules():
        fits = case in casings and familiarity <= int(limit) and upos == old_upos
        if fits and needed.strip("_") in feats:
            for template in feature_sets(pattern):
                copied = {name: feats.get(name) for name, value in template.items() if value == "*"}
                if all(copied.values()):
                    yield lemma, new_upos, template.updated(**copied)


@lru_cache(maxsize=2048)
def _joined(feats: Features, added: Features) -> Features:
    return feats.updated(**dict(added.items()))


class _Plan:
    """The widening of all the words that share their casing, familiarity and tags.

    Lemmas sit in slots: one for each of the word's readings, then one for each of `LEMMAS` that a
    step asks for. Which steps repeat one another depends only on which slots are equal.
    """

    def __init__(self, tags: Sequence[_Tag], steps: list[tuple[int, str, str, Features]]) -> None:
        names = sorted({lemma for _, lemma, _, _ in steps} - {OWN_LEMMA})
        self._tags = tags
        self._lemma_makers = [LEMMAS[name] for name in names]
        self._steps = [
            (index if lemma == OWN_LEMMA else len(tags) + names.index(lemma), upos, feats)
            for index, lemma, upos, feats in steps
        ]
        self._by_equal_slots: dict[tuple[int, ...], list[tuple[int, tuple[object, ...]]]] = {}

    def _distinct_steps(self, slots: tuple[int, ...]) -> list[tuple[int, tuple[object, ...]]]:
        degree = next((tag[3] for tag in reversed(self._tags) if tag[3]), None)
        taken = {(slots[index], *tag[:3]) for index, tag in enumerate(self._tags)}
        steps = dict.fromkeys((slots[slot], upos, feats, None) for slot, upos, feats in self._steps)
        return [
            (slot, (upos, feats, None, degree if upos in ("NOUN", "ADJ") else None, "open", False))
            for slot, upos, feats, _ in steps
            if (slot, upos, feats, None) not in taken
        ]

    def readings(self, form: str, supported: Sequence[Reading]) -> list[Reading]:
        if not self._steps:
            return []
        lemmas = [reading[0] for reading in supported]
        lemmas += [make(form) for make in self._lemma_makers]
        slots = tuple(map(lemmas.index, lemmas))
        steps = self._by_equal_slots.get(slots)
        if steps is None:
            steps = self._by_equal_slots[slots] = self._distinct_steps(slots)
        # Three times as fast as the constructor.
        return [tuple.__new__(Reading, (lemmas[slot],) + rest) for slot, rest in steps]


class Widening:
    def __init__(self, rules: Sequence[Rule] = (), uses: Sequence[VerbUse] = ()) -> None:
        self.rules, self.uses = rules, uses
        self._rules: dict[tuple[str, str, Features], list[Rule]] = {}
        for rule in rules:
            self._rules.setdefault((rule.casing, rule.upos, rule.feats), []).append(rule)
        listed = [
            VerbUse(lemma, upos, feature_sets(feats)[0])
            for upos, feats, lemmas in rows("auxiliaries.tsv", 3)
            for lemma in lemmas.split()
        ]
        self._uses: dict[str, list[VerbUse]] = {}
        for use in dict.fromkeys([*listed, *uses]):
            self._uses.setdefault(use.lemma, []).append(use)
        self._steps = lru_cache(maxsize=4096)(self._find_steps)
        self._plan = lru_cache(maxsize=8192)(self._make_plan)

    def _find_steps(self, case: str, familiarity: int, upos: str, feats: Features) -> list[_Step]:
        learnt = self._rules.get((case, upos, feats), ())
        return [
            *_listed_steps(case, familiarity, upos, feats),
            *(rule[4:] for rule in learnt if familiarity <= rule.familiarity),
        ]

    def _make_plan(self, case: str, familiarity: int, tags: tuple[_Tag, ...]) -> _Plan:
        steps = [
            (index, *step)
            for index, tag in [(-1, ANY), *enumerate(tags)]
            for step in self._steps(case, familiarity, *tag[:2])
        ]
        return _Plan(tags, steps)

    def mask(self, form: str, entry: Entry) -> tuple[Reading, ...]:
        """The supported readings, then the others with the source `open`."""
        supported, marginal, familiarity = entry
        plan = self._plan(casing(form), familiarity, tuple([r[1:5] for r in supported]))
        widened = plan.readings(form, supported)
        others = [Reading(*reading[:5], "open") for reading in marginal] if marginal else []
        for verb in supported:
            if verb.lemma in self._uses and verb.upos in VERBS:
                others += [
                    Reading(verb.lemma, use.upos, _joined(verb.feats, use.feats), source="open")
                    for use in self._uses[verb.lemma]
                ]
        return distinct([*supported, *others, *widened]) if others else (*supported, *widened)
