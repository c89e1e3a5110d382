"""The labels that the classical methods count: parts of a reading, from completed gold."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from flexao.systems.protocol import TrainingRun
from flexao.systems.questions import ask
from flexao.words import Features, Reading, Sentence
from flexao.words.gold import INFLECTION, agrees

WIDENED = "open"
"""The source of readings that the lexicon admits without evidence."""


def category(reading: Reading) -> str:
    """Category and subcategory: `NOUN`, `PRON Rel`, `DET Art`."""
    kind = reading.feats.get("PronType") or reading.feats.get("NumType")
    return f"{reading.upos} {kind}" if kind else reading.upos


def full_tag(reading: Reading) -> str:
    """All that gold can state, but the lemma."""
    return f"{reading.upos} {reading.feats} {reading.case or ''}"


@lru_cache(maxsize=4096)
def _inflection(feats: Features) -> str:
    return "|".join(pair for pair in feats.split("|") if pair.partition("=")[0] in INFLECTION)


def inflection(reading: Reading) -> str:
    """A verb's feature bundle, without voice and the like."""
    return _inflection(reading.feats)


def supported(readings: Sequence[Reading]) -> Sequence[Reading]:
    """The readings that the lexicon has evidence for; all of them if it has none."""
    return [reading for reading in readings if reading.source != WIDENED] or readings


def grouped(
    readings: Iterable[Reading], label: Callable[[Reading], str]
) -> dict[str, list[Reading]]:
    groups: dict[str, list[Reading]] = {}
    for reading in readings:
        groups.setdefault(label(reading), []).append(reading)
    return groups


def _may_be_incomplete(gold: Reading) -> bool:
    if "VerbForm=Fin" in gold.feats:
        return not all(map(gold.feats.get, ("Mood", "Tense", "Person", "Number")))
    return gold.upos == "PRON" and gold.case is None


def _with_features(gold: Reading, candidates: Sequence[Reading]) -> Reading:
    """For a corpus of categories alone, whose bare labels no word would have in tagging."""
    same = [reading for reading in candidates if reading.upos == gold.upos]
    same = [reading for reading in same if reading.lemma == gold.lemma] or same
    return same[0]._replace(lemma=gold.lemma) if same else gold


def candidates_of(sentence: Sentence, run: TrainingRun) -> Callable[[int], Sequence[Reading]]:
    """By index, as in tagging, where `vê` is an infinitive only before a pronoun such as `la`.

    On demand, as a corpus has more forms than the lexicon caches and few of them are needed.
    """
    narrowed = ask(sentence, sentence.forms, run.lexicon).narrowed
    return lambda index: narrowed.get(index) or run.lexicon.readings(sentence.forms[index])


def completed_gold(run: TrainingRun) -> list[Sequence[Reading]]:
    """Each sentence's readings; an incomplete one becomes the commonest that agrees with it."""
    counts = Counter(gold for sentence in run.train for gold in sentence.readings)
    frequency: Counter[str] = Counter()
    for gold, times in counts.items():
        frequency[full_tag(gold)] += times

    def commonest(gold: Reading, candidates: Sequence[Reading]) -> Reading:
        agreeing = [reading for reading in candidates if agrees(gold, reading)]
        return max(agreeing, key=lambda reading: frequency[full_tag(reading)], default=gold)

    if any(gold.feats for gold in counts):
        incomplete, complete = set(filter(_may_be_incomplete, counts)), commonest
    else:
        incomplete, complete = set(counts), _with_features

    def completed(sentence: Sentence) -> Sequence[Reading]:
        if incomplete.isdisjoint(sentence.readings):
            return sentence.readings
        candidates = candidates_of(sentence, run)
        return [
            complete(gold, candidates(index)) if gold in incomplete else gold
            for index, gold in enumerate(sentence.readings)
        ]

    return list(map(completed, run.train))
