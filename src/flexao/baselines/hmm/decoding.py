"""Viterbi and forward-backward over a second-order lattice."""

from collections.abc import Sequence

from flexao.baselines.hmm.transitions import EDGE, Transitions

Column = Sequence[tuple[int, float]]
"""A word's options: each a state and the likelihood of the word in it."""
_Pair = tuple[int, int]
"""An option of the previous word and one of this word, by their places in the columns."""
_EDGE: Column = ((EDGE, 1.0),)


def _rescaled(scores: dict[_Pair, float], beam: float) -> dict[_Pair, float]:
    """Relative to the best, which keeps any length of sentence from underflow."""
    best = max(scores.values())
    least = best / beam if beam else 0.0
    return {pair: score / best for pair, score in scores.items() if score >= least}


def viterbi(columns: Sequence[Column], transitions: Transitions, beam: float = 0) -> list[int]:
    """The place in each column of the likeliest path."""
    lattice = [_EDGE, _EDGE, *columns, _EDGE]
    scores = {(0, 0): 1.0}
    origins: list[dict[_Pair, int]] = []
    for far, near, column in zip(lattice, lattice[1:], lattice[2:], strict=False):
        reached: dict[_Pair, float] = {}
        origin: dict[_Pair, int] = {}
        for (first, second), score in scores.items():
            lower, upper = transitions.after(far[first][0], near[second][0])
            for third, (state, likelihood) in enumerate(column):
                extended = score * likelihood * (lower[state] + upper.get(state, 0.0))
                pair = second, third
                if extended > reached.get(pair, -1.0):
                    reached[pair], origin[pair] = extended, first
        scores = _rescaled(reached, beam)
        origins.append(origin)
    pair = max(scores, key=scores.__getitem__)
    path = []
    for origin in reversed(origins[1:]):
        path.append(pair[0])
        pair = origin[pair], pair[0]
    return path[::-1]


def posteriors(
    columns: Sequence[Column], transitions: Transitions, beam: float = 0
) -> list[list[float]]:
    """The probability of each option, over all the paths inside the beam."""
    lattice = [_EDGE, _EDGE, *columns, _EDGE]

    def steps(position: int, pair: _Pair) -> list[float]:
        far, near, column = lattice[position : position + 3]
        lower, upper = transitions.after(far[pair[0]][0], near[pair[1]][0])
        return [likelihood * (lower[state] + upper.get(state, 0.0)) for state, likelihood in column]

    forward = [{(0, 0): 1.0}]
    for position in range(len(columns) + 1):
        reached: dict[_Pair, float] = {}
        for pair, score in forward[-1].items():
            for third, step in enumerate(steps(position, pair)):
                reached[pair[1], third] = reached.get((pair[1], third), 0.0) + score * step
        forward.append(_rescaled(reached, beam))

    backward = dict.fromkeys(forward[-1], 1.0)
    result = []
    for position in range(len(columns), 0, -1):
        onward = {
            pair: sum(
                step * backward.get((pair[1], third), 0.0)
                for third, step in enumerate(steps(position, pair))
            )
            for pair in forward[position]
        }
        backward = _rescaled(onward, 0)
        masses = [0.0] * len(columns[position - 1])
        for pair, score in forward[position].items():
            masses[pair[1]] += score * backward[pair]
        total = sum(masses)
        result.append([mass / total for mass in masses])
    return result[::-1]
