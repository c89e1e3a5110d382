"""Every word's verdict under every measure, as arrays that can be sliced and resampled."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from flexao.evaluation.gold_corpus import Labels
from flexao.evaluation.heads import HEAD_JUDGES, nominal_inflection
from flexao.evaluation.scores import UD_JUDGES, VERB_JUDGES, Judge, percent
from flexao.words import Reading
from flexao.words.gold import agrees

_UNCOUNTED = -1


class Verdicts:
    def __init__(self, gold: Sequence[Reading], predicted: Sequence[Reading], labels: Labels):
        # A corpus has far fewer distinct pairs than words, and each is judged once.
        pairs: dict[tuple[Reading, Reading], int] = {}
        pair_of_word = [pairs.setdefault(p, len(pairs)) for p in zip(gold, predicted, strict=True)]
        self.has_case = any(reading.case for _, reading in pairs)

        def whole_reading(gold: Reading, system: Reading) -> bool:
            # Case aside, since other taggers do not give it.
            return agrees(gold._replace(case=None), labels.visible(system))

        judges: dict[str, Judge] = {**UD_JUDGES, **VERB_JUDGES, **HEAD_JUDGES}
        judges |= {"Nominal": nominal_inflection, "Reading": whole_reading}
        self._verdicts = {}
        for name, judge in judges.items():
            scored = labels.can_score(name) and (self.has_case or name != "case")
            found = (judge(*pair) if scored else None for pair in pairs)
            by_pair = np.array([_UNCOUNTED if v is None else v for v in found], dtype=np.int8)
            self._verdicts[name] = by_pair[pair_of_word]

    def right(self, measure: str) -> NDArray[np.bool_]:
        return self._verdicts[measure] == 1

    def counted(self, measure: str) -> NDArray[np.bool_]:
        return self._verdicts[measure] != _UNCOUNTED

    def tally(self, measure: str, among: NDArray[np.bool_]) -> dict[str, float | None]:
        return tally(int(self.right(measure)[among].sum()), int(self.counted(measure)[among].sum()))


def tally(right: int, total: int) -> dict[str, float | None]:
    return {"accuracy": percent(right, total), "right": right, "total": total}
