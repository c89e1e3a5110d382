"""Accuracy with its interval, and the counts of Pires (2017)."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from flexao.evaluation.bootstrap import interval, paired_difference
from flexao.senses.corpus import Verb

_SAMPLES = 2000


def outcome(verb: Verb, before: Sequence[str], after: Sequence[str]) -> str:
    """`fully`, `partly`, `wrongly` or `not` disambiguated, given the senses before and after."""
    if len(after) > 1 and len(after) == len(before):
        return "not"
    if verb.sense not in after:
        return "wrongly"
    return "fully" if len(after) == 1 else "partly"


def summarise(
    verbs: Sequence[Verb], outcomes: Sequence[str], baseline: Sequence[str]
) -> dict[str, Any]:
    """Only a verb left with its label alone counts as right. Sentences are resampled whole."""
    units: dict[int, int] = {}
    sentences = [units.setdefault(id(verb.sentence), len(units)) for verb in verbs]
    total = np.bincount(sentences)
    right, baseline_right = (
        np.bincount(sentences, [result == "fully" for result in results])
        for results in (outcomes, baseline)
    )
    difference = paired_difference(right, baseline_right, total, _SAMPLES)
    assert difference is not None
    return {
        "accuracy": round(100 * outcomes.count("fully") / len(verbs), 2),
        "interval": interval(right, total, _SAMPLES),
        "over_mfs": difference._asdict(),
        "correct": outcomes.count("fully") + outcomes.count("partly"),
        "fully": outcomes.count("fully"),
        "wrongly": outcomes.count("wrongly"),
        "not_disambiguated": outcomes.count("not"),
    }
