"""Two constraints of agreement. The network scores each word on its own, and may break them.

me, te, nos and vos are reflexive exactly when their verb agrees with them; an adjective has the
gender of the noun that it plainly modifies.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from flexao.words import VERBS, Features, Reading

_CLITICS = frozenset(
    spell(form) for form in ("me", "te", "nos", "vos") for spell in (str, str.title, str.upper)
)
_PHRASE_REACH = 7
_RULED_OUT = 30
"""Taken from a reading that nothing can go with. It stays an alternative, a most unlikely one."""


class Candidates(NamedTuple):
    readings: Sequence[Reading]
    values: np.ndarray
    """A view of their scores, which a constraint changes in place."""

    @property
    def leader(self) -> Reading:
        return self.readings[int(self.values.argmax())]


def _person(reading: Reading) -> str:
    """`1Sing`; empty for a form without a person."""
    person = reading.feats.get("Person")
    return f"{person}{reading.feats.get('Number')}" if person else ""


class Clitic(NamedTuple):
    """Its place among all the words of a batch, and the bounds of its sentence."""

    word: int
    start: int
    end: int


def find_clitics(sentences: Sequence[Sequence[str]]) -> Iterator[Clitic]:
    start = 0
    for forms in sentences:
        end = start + len(forms)
        if not _CLITICS.isdisjoint(forms):
            for index, form in enumerate(forms, start):
                if form in _CLITICS:
                    yield Clitic(index, start, end)
        start = end


def agree_clitics(clitics: Iterable[Clitic], candidates: Callable[[int], Candidates]) -> None:
    for index, start, end in clitics:
        beside = [word for word in (index - 1, index + 1) if start <= word < end]
        verbs = [each for each in map(candidates, beside) if each.leader.upos in VERBS]
        # Between two verbs, it may belong to either.
        if len(verbs) == 1 and _person(verbs[0].leader):
            _reconcile(verbs[0], candidates(index))


def _reconcile(verb: Candidates, clitic: Candidates) -> None:
    """Each reading loses what it would cost the other word to go along with it."""
    pronouns = list(clitic.readings)
    subjects = np.array([_person(r) if r.upos in VERBS else "" for r in verb.readings])[:, None]
    objects = np.array([_person(r) if r.case else "" for r in pronouns])
    reflexive = np.array([r.case == "reflexive" for r in pronouns])
    unconstrained = (subjects == "") | np.array(
        [person[:1] not in ("1", "2") for person in objects]
    )
    clash = _RULED_OUT * ~(unconstrained | ((subjects == objects) == reflexive))
    for_verb = (clitic.values - clitic.values.max() - clash).max(axis=1)
    for_clitic = ((verb.values - verb.values.max())[:, None] - clash).max(axis=0)
    verb.values[:] += for_verb
    clitic.values[:] += for_clitic


def agree_adjectives(
    chosen: list[Reading], lengths: np.ndarray, candidates: Callable[[int], Candidates]
) -> None:
    """Where one of the two has the same form in both genders, the one less sure gives way."""
    clashes = [
        (adjective, noun)
        for adjective, reading in enumerate(chosen)
        if reading.upos == "ADJ" and (noun := _clashing_noun(chosen, adjective)) is not None
    ]
    ends = np.cumsum(lengths).tolist() if clashes else []
    for adjective, noun in clashes:
        sentence = bisect_right(ends, adjective)
        start = ends[sentence - 1] if sentence else 0
        if not start <= noun < ends[sentence] or _may_skip_noun(chosen, start, noun, adjective):
            continue
        # A determiner shows the noun's gender better than an adjective does.
        first = min(noun, adjective)
        settled = first > start and chosen[first - 1].upos == "DET"
        swaps = [
            (cost, word, own, other)
            for word in ((adjective,) if settled else (adjective, noun))
            for cost, own, other in _other_gender(chosen[word], candidates(word))
        ]
        if swaps and _clashing_noun(chosen, adjective) == noun:
            _, word, own, other = min(swaps)
            readings, values = candidates(word)
            values[[own, other]] = values[[other, own]]
            chosen[word] = readings[other]


def _clashing_noun(chosen: Sequence[Reading], adjective: int) -> int | None:
    """The noun before it, past an adverb or adjective, or else after it; if genders differ."""
    noun = adjective - 1
    if noun > 0 and chosen[noun].upos in ("ADV", "ADJ"):
        noun -= 1
    if noun < 0 or chosen[noun].upos != "NOUN":
        noun = adjective + 1
        if noun == len(chosen) or chosen[noun].upos != "NOUN":
            return None
    return noun if _differ_in_gender(chosen[noun].feats, chosen[adjective].feats) else None


@lru_cache(maxsize=1024)
def _differ_in_gender(one: Features, other: Features) -> bool:
    genders = {one.get("Gender"), other.get("Gender")}
    return genders == {"Masc", "Fem"} and one.get("Number") == other.get("Number")


def _may_skip_noun(chosen: Sequence[Reading], start: int, noun: int, adjective: int) -> bool:
    """In `taxa de juro anual`, the adjective may belong to an earlier noun."""
    if noun > adjective:
        return False
    for reading in reversed(chosen[max(start, noun - _PHRASE_REACH) : noun]):
        if reading.upos in ("NOUN", "PROPN"):
            if _differ_in_gender(reading.feats, chosen[noun].feats):
                return True
        elif reading.upos not in ("ADP", "DET", "ADJ", "NUM"):
            break
    return False


def _other_gender(reading: Reading, among: Candidates) -> Iterator[tuple[float, int, int]]:
    """What the same reading in the other gender would cost, and the ranks of the two."""
    readings = list(among.readings)
    for other, twin in enumerate(readings):
        # An open reading of a noun is a last resort, and no proof that it has both genders.
        usual = twin.upos == "ADJ" or twin.source != "open"
        same = usual and (twin.lemma, twin.upos) == (reading.lemma, reading.upos)
        if same and _differ_in_gender(twin.feats, reading.feats):
            own = readings.index(reading)
            yield float(among.values[own] - among.values[other]), own, other
