"""The measures of a comparison, each with its bootstrap resamples."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flexao.evaluation.bootstrap import difference_of, interval_of, resample
from flexao.evaluation.compare.folds import Split
from flexao.evaluation.gold_corpus import Labels
from flexao.evaluation.groups import Groups, corpus_groups, lexicon_groups
from flexao.evaluation.pronouns import PROBLEMS
from flexao.evaluation.scores import all_forms, all_readings
from flexao.evaluation.verdicts import Verdicts, tally
from flexao.lexicon import Lexicon
from flexao.words import Reading

OVERALL = ("UPOS", "UFeats", "Lemmas", "IFtag", "IFtag+lemma", "FullVerb", "Nominal")
# For each group of words, the verdict that it is scored by.
HARD = {
    "ambiguous": "Reading",
    "unknown": "Reading",
    "ambiguous verbs": "IFtag",
    "que": "UPOS",
    "a": "UPOS",
    **dict.fromkeys(PROBLEMS, "case"),
}


class Measured(NamedTuple):
    right: int
    total: int
    resampled: NDArray

    def summary(self) -> dict[str, Any]:
        low, high = interval_of(self.resampled) or (None, None)
        return {**tally(self.right, self.total), "low": low, "high": high}

    def against(self, other: "Measured") -> dict[str, float] | None:
        points = 100 * (self.right / self.total - other.right / other.total)
        difference = difference_of(points, self.resampled, other.resampled)
        return difference._asdict() if difference else None


def _groups(split: Split) -> Groups:
    groups = corpus_groups(split.gold)
    by_fold = [
        lexicon_groups(fold.test, Lexicon.learn(fold.train) if fold.train else Lexicon())
        for fold in split.folds
    ]
    groups |= {name: np.concatenate([found[name] for found in by_fold]) for name in by_fold[0]}
    if not split.folds[0].train:
        del groups["unknown"]
    words = list(zip(all_forms(split.gold), all_readings(split.gold), strict=True))
    for name, (cases, forms) in PROBLEMS.items():
        groups[name] = np.array([r.case in cases and form.lower() in forms for form, r in words])
    return groups


class Yardstick:
    """Measures any system's readings of one split's words, on the same resamples of sentences."""

    def __init__(self, split: Split, samples: int, seed: int) -> None:
        self.gold = split.gold
        self.readings, self.labels = all_readings(self.gold), Labels.of(self.gold)
        self._samples, self._seed = samples, seed
        self._starts = np.cumsum([0, *(len(sentence.forms) for sentence in self.gold[:-1])])
        groups = _groups(split)
        self._measures = {name: (name, groups["all"]) for name in OVERALL} | {
            name: (verdict, groups[name]) for name, verdict in HARD.items() if name in groups
        }

    def verdicts(self, predicted: Sequence[Reading]) -> Verdicts:
        return Verdicts(self.readings, predicted, self.labels)

    def measure(self, verdicts: Verdicts) -> dict[str, Measured]:
        def by_sentence(words: list[NDArray]) -> NDArray:
            return np.add.reduceat(np.array(words, dtype=np.int32).T, self._starts)

        measures = self._measures.values()
        right = by_sentence([verdicts.right(name) & among for name, among in measures])
        total = by_sentence([verdicts.counted(name) & among for name, among in measures])
        resampled = resample(right, total, self._samples, self._seed)
        return {
            name: Measured(int(right[:, i].sum()), int(total[:, i].sum()), resampled[:, i])
            for i, name in enumerate(self._measures)
            if total[:, i].any()
        }
