"""Precision, recall and F of gender and number, as Branco & Silva define them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flexao.baselines.featuriser.rules import NOMINALS, compatible, inflection_of
from flexao.words import Sentence


class Tally(NamedTuple):
    targets: int
    """Words tagged as noun or adjective."""
    answered: int
    """Those given both a gender and a number."""
    right: int
    """Those whose category is right too. A feature that gold leaves out is not scored."""

    def ratios(self) -> dict[str, tuple[int, int]]:
        """Numerators and denominators. The paper's recall is the share answered, right or not."""
        targets, answered, right = self
        return {
            "precision": (right, answered),
            "recall": (answered, targets),
            "F": (2 * right * answered, right * targets + answered * answered),
            "right": (right, targets),
        }


def tally(
    gold: Sequence[Sentence], tagged: Sequence[Sentence], inflections: Iterable[Sequence[str]]
) -> Tally:
    """Score `inflections`, given for the categories in `tagged`."""
    targets = answered = right = 0
    for expected, sentence, answers in zip(gold, tagged, inflections, strict=True):
        for truth, reading, answer in zip(
            expected.readings, sentence.readings, answers, strict=True
        ):
            targets += reading.upos in NOMINALS
            if reading.upos in NOMINALS and "?" not in answer:
                answered += 1
                right += truth.upos == reading.upos and compatible(
                    answer, inflection_of(truth.feats)
                )
    return Tally(targets, answered, right)
