"""The mask's ceiling: how often the right reading is among those that compete."""

from collections.abc import Iterable
from statistics import fmean, median

from flexao.lexicon.lexicon import Lexicon
from flexao.words.gold import agrees
from flexao.words.sentence import Sentence


def mask_coverage(lexicon: Lexicon, gold: Iterable[Sentence]) -> dict[str, float]:
    """`words`, the `percent` of them admitted, and their `median_readings` and `mean_readings`."""
    sizes, admitted = [], 0
    for sentence in gold:
        for form, label in zip(sentence.forms, sentence.readings, strict=True):
            readings = lexicon.readings(form)
            sizes.append(len(readings))
            admitted += any(agrees(label, reading) for reading in readings)
    return {
        "words": len(sizes),
        "percent": 100 * admitted / len(sizes) if sizes else 0.0,
        "median_readings": median(sizes or [0]),
        "mean_readings": fmean(sizes or [0]),
    }
