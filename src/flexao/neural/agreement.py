"""A constraint: me, te, nos and vos are reflexive exactly when their verb agrees with them.

The network scores each word on its own, so it may call `avisa-me` an order and reflexive at once.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from flexao.words import VERBS, Reading

_CLITICS = frozenset(
    spell(form) for form in ("me", "te", "nos", "vos") for spell in (str, str.title, str.upper)
)
_RULED_OUT = 30
"""Taken from a reading that nothing can go with. It stays an alternative, a most unlikely one."""


class Contest(NamedTuple):
    readings: Sequence[Reading]
    values: np.ndarray
    """A view of their scores, which the constraint changes in place."""

    @property
    def leader(self) -> Reading:
        return self.readings[int(self.values.argmax())]


def _person(reading: Reading) -> str:
    """`1Sing`; empty for a form without a person."""
    person = reading.feats.get("Person")
    return f"{person}{reading.feats.get('Number')}" if person else ""


def _clitics(sentences: Sequence[Sequence[str]]) -> Iterator[tuple[int, list[int]]]:
    """Each one's index among all the words, and its neighbours'."""
    start = 0
    for forms in sentences:
        if not _CLITICS.isdisjoint(forms):
            for index, form in enumerate(forms):
                if form in _CLITICS:
                    beside = [i for i in (index - 1, index + 1) if 0 <= i < len(forms)]
                    yield start + index, [start + i for i in beside]
        start += len(forms)


def enforce_agreement(
    sentences: Sequence[Sequence[str]], contest: Callable[[int], Contest]
) -> None:
    for index, beside in _clitics(sentences):
        verbs = [each for each in map(contest, beside) if each.leader.upos in VERBS]
        # Between two verbs, it may belong to either.
        if len(verbs) == 1 and _person(verbs[0].leader):
            _reconcile(verbs[0], contest(index))


def _reconcile(verb: Contest, clitic: Contest) -> None:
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
