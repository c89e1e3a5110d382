"""Pronoun case, in the two problems that Pinto (2016) sets."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from flexao.evaluation.verdicts import tally
from flexao.words import Reading


class Problem(NamedTuple):
    cases: tuple[str, ...]
    ambiguous_forms: tuple[str, ...]


PROBLEMS = {
    "accusative/dative/reflexive": Problem(
        ("accusative", "dative", "reflexive"), ("me", "te", "nos", "vos")
    ),
    "nominative/oblique": Problem(
        ("nominative", "oblique"), ("ele", "ela", "nós", "vós", "eles", "elas")
    ),
}


def _tally(pairs: Sequence[tuple[str | None, str | None]]) -> dict[str, float | None]:
    return tally(sum(gold == system for gold, system in pairs), len(pairs))


def case_scores(
    forms: Sequence[str], gold: Sequence[Reading], predicted: Sequence[Reading]
) -> dict[str, Any]:
    """For each problem, over `all` its pronouns and over its `ambiguous` forms."""
    words = [
        (form.lower(), want.case, got.case)
        for form, want, got in zip(forms, gold, predicted, strict=True)
        if want.case
    ]
    scores: dict[str, Any] = {}
    for name, (cases, ambiguous_forms) in PROBLEMS.items():
        scores[name] = {}
        for scope in ("all", "ambiguous"):
            pairs = [
                (want, got)
                for form, want, got in words
                if want in cases and (scope == "all" or form in ambiguous_forms)
            ]
            by_case = {case: _tally([pair for pair in pairs if pair[0] == case]) for case in cases}
            scores[name][scope] = {**_tally(pairs), "cases": by_case}
    return scores
