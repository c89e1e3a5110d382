"""From the readings a word has to those that context may give it: the rest of the mask."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from flexao.lexicon.learnt.entries import Entry
from flexao.lexicon.nominals.inventory import likeliest_masculine, likeliest_singular
from flexao.lexicon.tables import feature_sets, rows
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
    return list(rows("widenings.tsv"))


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


class Widening:
    def __init__(self, rules: Sequence[Rule] = (), uses: Sequence[VerbUse] = ()) -> None:
        self.rules, self.uses = rules, uses
        self._rules: dict[tuple[str, str, Features], list[Rule]] = {}
        for rule in rules:
            self._rules.setdefault((rule.casing, rule.upos, rule.feats), []).append(rule)
        listed = [
            VerbUse(lemma, upos, feature_sets(feats)[0])
            for upos, feats, lemmas in rows("auxiliaries.tsv")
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

    def _make_plan(
        self, case: str, familiarity: int, tags: tuple[tuple[str, Features], ...]
    ) -> tuple[set[str], list[tuple[int | str, str, Features]]]:
        """The lemmas to work out, and each new reading; a number points at a reading's lemma."""
        steps = dict.fromkeys(
            (index if lemma == OWN_LEMMA else lemma, upos, feats)
            for index, tag in [(-1, ANY), *enumerate(tags)]
            for lemma, upos, feats in self._steps(case, familiarity, *tag)
        )
        return {lemma for lemma, _, _ in steps if isinstance(lemma, str)}, list(steps)

    def mask(self, form: str, entry: Entry) -> tuple[Reading, ...]:
        """The supported readings, then the others with the source `open`."""
        supported, marginal, familiarity = entry
        mask = {reading[:4]: reading for reading in supported}
        for reading in marginal:
            mask.setdefault(reading[:4], Reading(*reading[:5], "open"))
        lemmas: dict[int | str, str] = {}
        degrees = {}
        for index, (lemma, upos, feats, _, degree, _, _) in enumerate(supported):
            lemmas[index] = lemma
            if degree:
                degrees["NOUN"] = degrees["ADJ"] = degree
            if upos in VERBS:
                for use in self._uses.get(lemma, ()):
                    key = (lemma, use.upos, _joined(feats, use.feats), None)
                    mask.setdefault(key, Reading(*key, None, "open"))
        needed, steps = self._plan(casing(form), familiarity, tuple([r[1:3] for r in supported]))
        for name in needed:
            lemmas[name] = LEMMAS[name](form)
        for origin, upos, feats in steps:
            key = (lemmas[origin], upos, feats, None)
            if key not in mask:
                mask[key] = tuple.__new__(Reading, (*key, degrees.get(upos), "open", False))
        return tuple(mask.values())
