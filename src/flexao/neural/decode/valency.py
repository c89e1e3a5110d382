"""Whether me, te, nos and vos are accusative or dative, by what their verb takes in raw text.

`o` and `lhe` show their case, and raw text has them with far more verbs than a network has met.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path

import numpy as np

from flexao.neural.decode.agreement import Candidates, Clitic
from flexao.tables import read_rows
from flexao.words import VERBS, Reading, Sentence

TABLE = Path(__file__).with_name("valency.tsv")
_HEADER = """\
# Written by `flexao build valency`, from the texts that checkpoints/fast/README.md credits.
# A verb, how often its pronoun was o, a, os or as, and how often lhe or lhes. CC BY-SA 4.0.
"""
_CASES = ("accusative", "dative")
_AUXILIARIES = frozenset(("ter", "haver", "ser", "estar", "ir", "vir", "poder", "dever", "querer"))
_LEAST_COUNT, _STRONGEST = 3, 3


def governor(readings: Sequence[Reading], clitic: int) -> str | None:
    """The lemma of the main verb that a clitic belongs to, unless two verbs could claim it."""

    def verb_at(place: int, *skipped: str) -> int | None:
        if 0 <= place < len(readings) and readings[place].lemma in skipped:
            place += 1
        return place if 0 <= place < len(readings) and readings[place].upos in VERBS else None

    before, after = verb_at(clitic - 1), verb_at(clitic + 1, "não")
    if before is not None and after is not None and readings[before].lemma not in _AUXILIARIES:
        return None
    verb = after if before is None else before
    while verb is not None and readings[verb].lemma in _AUXILIARIES:
        main = verb_at(max(verb, clitic) + 1, "de", "a")
        if main is None or readings[main].feats.get("VerbForm") == "Fin":
            break
        verb = main
    return None if verb is None else readings[verb].lemma


def table_of(tagged: Iterable[Sentence]) -> str:
    counts = Counter(
        (verb, reading.case)
        for sentence in tagged
        for index, reading in enumerate(sentence.readings)
        if reading.case in _CASES and reading.feats.get("Person") == "3"
        if (verb := governor(sentence.readings, index))
    )
    rows = {verb: [counts[verb, case] for case in _CASES] for verb, _ in sorted(counts)}
    return _HEADER + "".join(
        f"{verb}\t{direct}\t{indirect}\n"
        for verb, (direct, indirect) in rows.items()
        if direct + indirect >= _LEAST_COUNT
    )


@cache
def _dative_log_odds() -> dict[str | None, float]:
    odds = {verb: (int(lhe) + 1) / (int(o) + 1) for verb, o, lhe in read_rows(TABLE, 3)}
    return {verb: max(-_STRONGEST, min(_STRONGEST, math.log(odds[verb]))) for verb in odds}


def weigh_objects(
    chosen: list[Reading], clitics: Iterable[Clitic], candidates: Callable[[int], Candidates]
) -> None:
    """The verb's odds multiply the network's. What is reflexive is settled, and stays so."""
    for index, start, end in clitics:
        if chosen[index].case in _CASES and (
            lean := _dative_log_odds().get(governor(chosen[start:end], index - start))
        ):
            own = candidates(index)
            cases, best = [reading.case for reading in own.readings], own.values.max()
            objects = np.array([case in _CASES for case in cases])
            own.values[np.array([case == "dative" for case in cases])] += lean
            own.values[objects] += best - own.values[objects].max()
            chosen[index] = own.leader
