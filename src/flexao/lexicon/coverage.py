"""The mask's ceiling: how often the right reading is among those that compete."""

from collections.abc import Iterable
from statistics import fmean, median

from flexao.lexicon.lexicon import Lexicon
from flexao.words.gold import agrees
from flexao.words.sentence import Sentence


def mask_coverage(lexicon: Lexicon, gold: Iterable[Sentence]) -> dict[str, float]:
    """Of the `words`, the `percent` admitted, and their `median_readings` and `mean_readings`.

    `slips` counts the labels that the lexicon refuses, and `percent_without_slips` leaves them out.
    """
    sizes, admitted, slips = [], 0, 0
    for sentence in gold:
        narrowed = lexicon.narrowed(sentence, sentence.forms)
        for index, (form, label) in enumerate(zip(sentence.forms, sentence.readings, strict=True)):
            readings = narrowed.get(index) or lexicon.readings(form)
            sizes.append(len(readings))
            if any(agrees(label, reading) for reading in readings):
                admitted += 1
            else:
                slips += lexicon.refuses(form, label)
    return {
        "words": len(sizes),
        "percent": 100 * admitted / (len(sizes) or 1),
        "slips": slips,
        "percent_without_slips": 100 * admitted / (len(sizes) - slips or 1),
        "median_readings": median(sizes or [0]),
        "mean_readings": fmean(sizes or [0]),
    }
