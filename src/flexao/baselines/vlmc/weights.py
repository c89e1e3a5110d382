"""An averaged perceptron's weights, and the features of a word that they score."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from flexao.baselines.vlmc.lattice import Options

Table = dict[str, dict[str, float]]
"""By feature, then by tag."""
SHARPNESS = 0.5
"""Turns margins into rough probabilities: a perceptron has none of its own."""


@lru_cache(maxsize=30_000)
def _spelling_features(form: str, analysed: tuple[str, ...]) -> tuple[str, ...]:
    lower = form.lower()
    shape = (form.isupper(), "-" in form, any(map(str.isdigit, form)))
    return (
        f"word {lower}",
        f"shape {shape}",
        f"tags {analysed}",
        f"first {lower[:2]}",
        *(f"last {lower[-size:]}" for size in range(1, min(len(lower), 5))),
    )


def word_features(word: Options) -> tuple[str, ...]:
    return _spelling_features(word.form, word.analysed)


class Weights:
    def __init__(self, table: Table | None = None) -> None:
        self.table: Table = {} if table is None else table
        self._lags: Table = {}
        self._time = 1

    def scores(self, features: Iterable[str], tags: Sequence[str]) -> list[float]:
        rows = list(filter(None, map(self.table.get, features)))
        return [sum([row[tag] for row in rows if tag in row]) for tag in tags]

    def add(self, features: Iterable[str], tag: str, change: int) -> None:
        for feature in features:
            row, lags = self.table.setdefault(feature, {}), self._lags.setdefault(feature, {})
            row[tag] = row.get(tag, 0) + change
            lags[tag] = lags.get(tag, 0) + change * (self._time - 1)

    def tick(self) -> None:
        """One training sentence is over."""
        self._time += 1

    def averaged(self) -> Table:
        """The mean of the weights as they stood after each sentence."""
        sentences = max(self._time - 1, 1)
        table: Table = {}
        for feature, row in self.table.items():
            for tag, weight in row.items():
                if mean := round(weight - self._lags[feature][tag] / sentences, 2):
                    table.setdefault(feature, {})[tag] = mean
        return table


def checked_table(table: Table) -> Table:
    """Fails on a stored table that is not numbers by feature and tag."""
    return {feature: {tag: float(w) for tag, w in row.items()} for feature, row in table.items()}
