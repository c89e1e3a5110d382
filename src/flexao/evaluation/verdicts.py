"""Every word's verdict under every measure, as arrays that can be sliced and resampled."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from flexao.evaluation.gold_corpus import Labels
from flexao.evaluation.scores import UD_JUDGES, VERB_JUDGES, Judge, percent
from flexao.words import Reading
from flexao.words.gold import agrees
from flexao.words.reading import UNSTATED

_UNCOUNTED = -1


def _features(*names: str) -> Judge:
    def judge(gold: Reading, system: Reading) -> bool | None:
        stated = [name for name in names if gold.feats.get(name) is not None]
        # An infinitive's lack of person is a label; a finite verb's is an omission.
        form = gold.feats.get("VerbForm")
        if not stated and not (form == "Inf" and "Person" in names):
            return None
        scored = stated if form == "Fin" else names
        return all(gold.feats.get(name) == system.feats.get(name) for name in scored)

    return judge


HEAD_JUDGES: dict[str, Judge] = {
    "category": lambda gold, system: gold.upos == system.upos,
    "mood-tense-number": _features("VerbForm", "Mood", "Tense", "Number"),
    "person": _features("Person"),
    "gender": _features("Gender"),
    "lemma": lambda gold, system: None if gold.lemma == UNSTATED else gold.lemma == system.lemma,
    "case": lambda gold, system: None if gold.case is None else gold.case == system.case,
}
_gender_and_number = _features("Gender", "Number")


def _nominal_inflection(gold: Reading, system: Reading) -> bool | None:
    return _gender_and_number(gold, system) if gold.upos in ("NOUN", "ADJ") else None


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
        judges |= {"Nominal": _nominal_inflection, "Reading": whole_reading}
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
