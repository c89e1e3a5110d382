"""A sentence on its way through a chain of methods, each of which decides part of a reading."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from flexao.words import Reading
from flexao.words.sentence import Weigh

Shares = Iterable[tuple[Sequence[Reading], float]]
"""Groups of readings that competed for one word, each with a weight; the weights need no scale."""
_TRACE = 1e-12


class Draft:
    """`remaining` holds what is left of each word's candidates, and never runs empty."""

    def __init__(
        self, forms: Sequence[str], candidates: Sequence[Sequence[Reading]], prior: Weigh
    ) -> None:
        self.forms = forms
        self.remaining = list(candidates)
        self._prior = prior
        self._decisions: list[Callable[[int], Shares]] = []
        self._own_decisions: dict[int, list[tuple[int, Shares]]] = {}

    def narrow(self, kept: Sequence[Sequence[Reading]], shares: Callable[[int], Shares]) -> None:
        """Decide for every word. `shares` is called only if probabilities are asked for."""
        self.remaining = list(kept)
        self._decisions.append(shares)

    def pick(
        self,
        index: int,
        groups: Mapping[str, Sequence[Reading]],
        weights: Mapping[str, float],
        winner: str,
    ) -> None:
        """Decide for one word: keep the group `winner`."""
        self.remaining[index] = groups[winner]
        shares = [(group, weights.get(label, 0.0)) for label, group in groups.items()]
        self._own_decisions.setdefault(index, []).append((len(self._decisions), shares))

    def weigh(self, index: int) -> list[tuple[Reading, float]]:
        """Each decision shares out anew the probability of the readings it chose among."""
        probabilities = dict(self._prior(index))
        own = self._own_decisions.get(index, ())
        for turn in range(len(self._decisions) + 1):
            for shares in (shares for when, shares in own if when == turn):
                _share_out(probabilities, shares)
            if turn < len(self._decisions):
                _share_out(probabilities, self._decisions[turn](index))
        return list(probabilities.items())


def _share_out(probabilities: dict[Reading, float], shares: Shares) -> None:
    # The trace keeps a group that one method rules out divisible by the next.
    groups = [(group, weight + _TRACE) for group, weight in shares]
    masses = [sum(probabilities[reading] for reading in group) for group, _ in groups]
    at_stake, total = sum(masses), sum(weight for _, weight in groups)
    for (group, weight), mass in zip(groups, masses, strict=True):
        for reading in group:
            probabilities[reading] *= at_stake / mass * weight / total
