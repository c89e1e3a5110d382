"""The everyday cases on the shipped model, a test each.

After a change to the model or the lexicon, run this file as a script to rewrite the known failures.
"""

from functools import cache
from pathlib import Path

import pytest

import flexao
from flexao.evaluation.cases import read_cases, score_cases

FIXTURES = Path(__file__).parents[1] / "fixtures"
KNOWN_FAILURES = FIXTURES / "everyday-failures.txt"
CASES = read_cases(FIXTURES / "everyday-cases.tsv")


def name(case):
    return f"{case.word}#{case.occurrence} in {case.sentence}"


@cache
def failures():
    """By line."""
    return {each["line"]: each for each in score_cases(CASES, flexao.load())["failures"]}


def marked_cases():
    known = KNOWN_FAILURES.read_text("utf-8").splitlines()
    fails = pytest.mark.xfail(strict=True, reason=f"listed in {KNOWN_FAILURES.name}")
    return [
        pytest.param(case, id=f"line {case.line}", marks=[fails] * (name(case) in known))
        for case in CASES
    ]


@pytest.mark.parametrize("case", marked_cases())
def test_case(case):
    assert failures().get(case.line) is None


if __name__ == "__main__":
    names = [f"{name(case)}\n" for case in CASES if case.line in failures()]
    KNOWN_FAILURES.write_text("".join(names), "utf-8", newline="\n")
    print(f"{len(names)} of {len(CASES)} cases fail")
