"""Signs of noise in sense labels that can be counted without knowing the truth."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flexao.senses.corpus import Verb, ambiguous, by_lemma, count_senses, labelled_verbs
from flexao.words import Sentence


class Share(NamedTuple):
    name: str
    part: float
    whole: int


def measure_noise(sentences: Sequence[Sentence]) -> list[Share]:
    verbs = labelled_verbs(sentences)
    inventory = count_senses(verbs)
    scored = ambiguous(verbs, inventory)
    labels = sum(len(sentence.senses) for sentence in sentences)
    all_verbs = sum(reading.upos == "VERB" for s in sentences for reading in s.readings)
    senses = [
        count for counts in inventory.values() if len(counts) > 1 for count in counts.values()
    ]
    twins = list(_twins(scored))
    differing = sum(_disagreement(group) * len(group) for group in twins)
    groups = by_lemma(scored)
    by_chance = sum(_disagreement(groups[group[0].lemma]) * len(group) for group in twins)
    twinned = sum(map(len, twins))
    return [
        Share("verbs with no label", all_verbs - len(verbs), all_verbs),
        Share("labels on words that are not VERB", labels - len(verbs), labels),
        Share("senses of ambiguous verbs that occur once", senses.count(1), len(senses)),
        Share("labels that differ from a twin's (same verb and complement)", differing, twinned),
        Share("the same verbs against any occurrence of their lemma", by_chance, twinned),
    ]


def _twins(verbs: Sequence[Verb]) -> Iterator[list[Verb]]:
    """Occurrences so alike that they nearly always mean the same."""
    groups = defaultdict(list)
    for verb in verbs:
        for complement in verb.node.dependents("obj", "obl")[:1]:
            if complement.upos == "NOUN":
                groups[verb.lemma, complement.preposition, complement.lemma].append(verb)
    return (group for group in groups.values() if len(group) > 1)


def _disagreement(verbs: Sequence[Verb]) -> float:
    """The chance that two of them have different labels."""
    same = sum(count * (count - 1) for count in Counter(verb.sense for verb in verbs).values())
    return 1 - same / (len(verbs) * (len(verbs) - 1))
