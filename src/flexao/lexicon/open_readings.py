"""Open readings: those that context may give a word beyond its own. They complete the mask."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from flexao.lexicon.contradictions import (
    NOMINAL_CLASSES,
    contradicts,
    ending,
    is_firm,
    verb_standing,
)
from flexao.lexicon.nominals.inventory import (
    AGREEMENT,
    has_feminine,
    likeliest_masculine,
    likeliest_singular,
)
from flexao.lexicon.tables import feature_sets, rows
from flexao.lexicon.units import built_in_readings, distinct
from flexao.lexicon.verbs import guess_verb
from flexao.words.features import Features
from flexao.words.reading import UNSTATED, VERBS, Reading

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


class FormReadings(NamedTuple):
    supported: tuple[Reading, ...]
    marginal: list[Reading]
    """Admissible, but only in some contexts or on thin evidence."""
    familiarity: int
    """0 unseen, 1 rare, 2 common, 3 very common."""


class OpenRule(NamedTuple):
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
    return list(rows("open_readings.tsv", 7))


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


@cache
def _word_uses() -> dict[str, list[Reading]]:
    uses: dict[str, list[Reading]] = {}
    for upos, pattern, words in rows("word_uses.tsv", 3):
        for word in words.split():
            own = [Reading(word, upos, feats, source="open") for feats in feature_sets(pattern)]
            uses.setdefault(word, []).extend(own)
    return uses


def _relation(lemma: str, word: str) -> int:
    """1 if it is the word, 2 if it lacks only its s, 3 if it is its masculine in -o; else 0."""
    lemma, singular = lemma.lower(), word.removesuffix("s")
    return 1 if lemma == word else 2 if lemma == singular else 3 * (lemma == singular[:-1] + "o")


def _has_real_lemma(word: str, reading: Reading, entry: Sequence[Reading]) -> bool:
    """For a known word as a noun or an adjective, where its entry has no such reading."""
    lemma, is_noun = reading.lemma.lower(), reading.upos == "NOUN"
    relation = _relation(lemma, word)
    singular = relation == (2 if word.endswith("s") else 1)
    if any("VerbForm=Part" in r.feats for r in entry):
        feminine = ending(word)[0] == "a"
        if singular if is_noun or not feminine else relation == 3:
            return True
    if nominals := [r for r in entry if r.upos in NOMINAL_CLASSES]:
        if any(r.lemma == lemma for r in nominals):
            return True
        # A noun may modify another, but it gains no new masculine by that.
        return singular if is_noun else has_feminine(lemma) and relation != 2
    verbs = [r for r in entry if r.upos in VERBS]
    if not verbs:
        return relation > 0
    if is_noun and any(r.lemma == lemma == word for r in verbs):
        return True
    # The dictionary lacks some words that are spelt like the present of a rare verb: negaça.
    rare = not any(map(verb_standing, verbs)) and ending(word)[0] in "aeo"
    return rare and (singular or (relation == 3 and not is_noun))


def _is_possible(form: str, reading: Reading, supported: Sequence[Reading]) -> bool:
    """Rules learnt from a treebank repeat its slips, on every word of their kind."""
    word, entry = form.lower(), list(filter(is_firm, supported))
    if contradicts(reading, entry, ending(word), form != word):
        return False
    if reading.upos in (*VERBS, "PROPN", "X"):
        return True
    if lemmas := {r.lemma for r in entry if r.upos == reading.upos}:
        # Other treebanks take autora to autor.
        paired = reading.upos == "NOUN" and "Gender=Fem" in reading.feats
        return reading.lemma in lemmas or (paired and has_feminine(reading.lemma))
    if reading.upos in NOMINAL_CLASSES and entry and not _has_real_lemma(word, reading, entry):
        return False
    kept_plural = "Number=Plur" in reading.feats and reading.lemma.lower() == word
    if kept_plural and reading.upos in NOMINAL_CLASSES:
        return any(r.lemma == reading.lemma and r.upos in NOMINAL_CLASSES for r in supported)
    return True


class _Plan:
    """The open readings of all the words that share their casing, familiarity and tags.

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
        self._by_word_kind: dict[tuple[object, ...], list[tuple[int, tuple[object, ...]]]] = {}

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
        word = form.lower()
        # All that `_is_possible` looks at, beyond the tags that this plan is for.
        key = (
            slots,
            ending(word),
            *map(has_feminine, lemmas),
            *[_relation(lemma, word) for lemma in lemmas],
            *[(r.source, verb_standing(r)) if r.upos in VERBS else r.source for r in supported],
        )
        steps = self._by_word_kind.get(key)
        if steps is None:
            steps = self._by_word_kind[key] = [
                (slot, rest)
                for slot, rest in self._distinct_steps(slots)
                if _is_possible(form, tuple.__new__(Reading, (lemmas[slot],) + rest), supported)
            ]
        # Three times as fast as the constructor.
        return [tuple.__new__(Reading, (lemmas[slot],) + rest) for slot, rest in steps]


class OpenRules:
    def __init__(self, rules: Sequence[OpenRule] = (), uses: Sequence[VerbUse] = ()) -> None:
        self.rules, self.uses = rules, uses
        self._rules: dict[tuple[str, str, Features], list[OpenRule]] = {}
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

    def mask(self, form: str, entry: FormReadings) -> tuple[Reading, ...]:
        """The supported readings, then the others with the source `open`."""
        supported, marginal, familiarity = entry
        plan = self._plan(casing(form), familiarity, tuple([r[1:5] for r in supported]))
        opened = plan.readings(form, supported)
        others = [Reading(*reading[:5], "open") for reading in marginal] if marginal else []
        others += _word_uses().get(form.lower(), ())
        for verb in supported:
            if verb.lemma in self._uses and verb.upos in VERBS:
                others += [
                    Reading(verb.lemma, use.upos, _joined(verb.feats, use.feats), source="open")
                    for use in self._uses[verb.lemma]
                ]
        return distinct([*supported, *others, *opened]) if others else (*supported, *opened)


_NOMINAL_LEMMAS = {"NOUN": likeliest_singular, "ADJ": likeliest_masculine}


def readings_of_category(form: str, upos: str) -> tuple[Reading, ...]:
    """For a category that the user insists on and the mask lacks."""
    form = form if form.strip() else UNSTATED
    word, built_in = form.lower(), built_in_readings(form)
    if upos in VERBS:
        verbs = [reading for reading in built_in if reading.upos in VERBS] or guess_verb(word)
        readings = [verb._replace(upos=upos) for verb in verbs]
    elif upos in ("NOUN", "ADJ", "PROPN"):
        lemma = _NOMINAL_LEMMAS[upos](word) if upos in _NOMINAL_LEMMAS else form
        numbers = ("Plur", "Sing") if word.endswith("s") else ("Sing",)
        genders = ("Fem", "Masc") if word.endswith(("a", "as")) else ("Masc", "Fem")
        readings = [Reading(lemma, upos, AGREEMENT[g, n]) for n in numbers for g in genders]
    elif upos in ("DET", "PRON"):
        others = [r for r in built_in if r.upos in ("DET", "PRON") and "=Prs" not in r.feats]
        readings = [r._replace(upos=upos) for r in others if "=Emp" not in r.feats]
    else:
        readings = [Reading(word, upos, Features("NumType=Card"))] if upos == "NUM" else []
    readings = readings or [Reading(word, upos)]
    return distinct([reading._replace(source="open") for reading in readings])
