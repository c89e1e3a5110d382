"""A sentence's words with their possible tags; Viterbi and forward-backward over them.

The states are any chain's, and scores are logarithms.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from heapq import nlargest
from operator import itemgetter
from typing import Any, NamedTuple

from flexao.baselines.draft import Draft
from flexao.baselines.labels import WIDENED, category, full_tag
from flexao.baselines.vlmc.context_tree import BOUNDARY
from flexao.baselines.vlmc.settings import VlmcSettings
from flexao.words import Reading

Column = Sequence[tuple[str, float]]
"""A word's tags, each with its score out of context."""
_SCORE = itemgetter(0)


class Options(NamedTuple):
    """One word. The lists run parallel to `tags`."""

    form: str
    tags: list[str]
    readings: list[list[Reading]]
    probabilities: list[float]
    """Out of context."""
    analysed: tuple[str, ...]
    """The tags that the lexicon finds without the corpus, and so would find for a new word too."""


class Example(NamedTuple):
    words: Sequence[Options]
    tags: Sequence[str]
    chunks: Sequence[str] | None = None


class Decision(NamedTuple):
    places: Sequence[int]
    """Of each word's tag among its options."""
    probabilities: Callable[[], Sequence[Sequence[float]]]


def tag_of(form: str, reading: Reading, settings: VlmcSettings) -> str:
    capital = "^" if settings.hmm.capitals and form[:1].isupper() else ""
    return capital + (category(reading) if settings.tags == "category" else full_tag(reading))


def category_of(tag: str) -> str:
    """Without capital, subcategory or inflection."""
    return tag.removeprefix("^").partition(" ")[0]


def options_of(draft: Draft, index: int, settings: VlmcSettings) -> Options:
    form = draft.forms[index]
    groups: dict[str, list[Reading]] = {}
    masses: dict[str, float] = {}
    analysed = set()
    for reading, probability in draft.weigh(index):
        tag = tag_of(form, reading, settings)
        groups.setdefault(tag, []).append(reading)
        masses[tag] = masses.get(tag, 0.0) + probability
        if reading.source not in (WIDENED, "corpus"):
            analysed.add(tag)
    least = settings.floor * max(masses.values())
    tags = [tag for tag, mass in masses.items() if mass >= least]
    readings, probabilities = [groups[tag] for tag in tags], [masses[tag] for tag in tags]
    return Options(form, tags, readings, probabilities, tuple(sorted(analysed)))


class Chain(NamedTuple):
    start: Any
    moves: Callable[[Any, str], Sequence[tuple[float, Any]]]
    """From a state, the ways to emit a tag: each one's score and next state."""


def _closed(columns: Sequence[Column]) -> list[Column]:
    return [*columns, [(BOUNDARY, 0.0)]]


def _sweep(columns: Sequence[Column], chain: Chain, beam: int) -> Iterator[list[Any]]:
    """The paths that survive each word: (score, state, place of the tag, path before)."""
    paths: list[Any] = [(0.0, chain.start, None, None)]
    moves = chain.moves
    for column in _closed(columns):
        best: dict[Any, Any] = {}
        for path in paths:
            for place, (tag, own) in enumerate(column):
                for step, state in moves(path[1], tag):
                    score = path[0] + own + step
                    if state not in best or score > best[state][0]:
                        best[state] = (score, state, place, path)
        paths = list(best.values())
        if 0 < beam < len(paths):
            paths = nlargest(beam, paths, key=_SCORE)
        yield paths


def viterbi(columns: Sequence[Column], chain: Chain, beam: int = 0) -> list[int]:
    """The place of each word's tag on the best path."""
    for paths in _sweep(columns, chain, beam):
        path = max(paths, key=_SCORE)
    places = []
    while (path := path[3])[3] is not None:
        places.append(path[2])
    return places[::-1]


def posteriors(
    columns: Sequence[Column], chain: Chain, beam: int = 0, sharpness: float = 1.0
) -> list[list[float]]:
    """The probability of each word's tags, summed over the states that Viterbi keeps."""
    forward: list[dict[Any, float]] = [{chain.start: 1.0}]
    arcs = []
    for column, paths in zip(_closed(columns), _sweep(columns, chain, beam), strict=True):
        reached = dict.fromkeys((path[1] for path in paths), 0.0)
        scored = [
            (state, place, after, own + step)
            for state in forward[-1]
            for place, (tag, own) in enumerate(column)
            for step, after in chain.moves(state, tag)
            if after in reached
        ]
        weights = softmax([score for *_, score in scored], sharpness)
        arcs.append([(*arc[:3], weight) for arc, weight in zip(scored, weights, strict=True)])
        for state, _, after, weight in arcs[-1]:
            reached[after] += forward[-1][state] * weight
        forward.append(_normalised(reached))
    backward = dict.fromkeys(forward[-1], 1.0)
    result = []
    for column, before, step_arcs in zip(
        _closed(columns)[::-1], forward[-2::-1], arcs[::-1], strict=True
    ):
        masses, earlier = dict.fromkeys(range(len(column)), 0.0), dict.fromkeys(before, 0.0)
        for state, place, after, weight in step_arcs:
            earlier[state] += weight * backward[after]
            masses[place] += before[state] * weight * backward[after]
        result.append(list(_normalised(masses).values()))
        backward = _normalised(earlier)
    return result[:0:-1]


def softmax(scores: Sequence[float], sharpness: float) -> list[float]:
    top = max(scores)
    # The bound keeps a product of a few weights above zero.
    weights = [math.exp(max((score - top) * sharpness, -100)) for score in scores]
    total = sum(weights)
    return [weight / total for weight in weights]


def _normalised(weights: dict[Any, float]) -> dict[Any, float]:
    total = sum(weights.values()) or 1.0
    return {key: weight / total for key, weight in weights.items()}
