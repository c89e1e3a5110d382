"""The gold labels of a corpus, counted by form."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from flexao.words.features import Features
from flexao.words.reading import UNSTATED, Reading
from flexao.words.sentence import Sentence

Tag = tuple[str, Features, str | None]
"""Category, features, case."""


class Label(NamedTuple):
    gold: Reading
    times: int
    capitalised: bool


class Labels:
    """Each lower-case form's labels stay packed in one string until they are asked for.

    A string holds, tab-separated, four cells a label: lemma (empty when it is the form), index into
    `tags`, count, and 1 if the form had capitals.
    """

    def __init__(self, tags: list[Tag], packed: dict[str, str]) -> None:
        self.tags, self.packed = tags, packed

    @classmethod
    def of(cls, counts: Counter[tuple[str, Reading]]) -> "Labels":
        merged: Counter[tuple[str, str, Tag, bool]] = Counter()
        for (form, gold), times in counts.items():
            word = form.lower()
            merged[word, gold.lemma.replace("\t", " "), gold[1:4], word != form] += times
        tags = sorted({tag for _, _, tag, _ in merged}, key=str)
        index = {tag: number for number, tag in enumerate(tags)}
        cells: dict[str, list[str]] = {}
        for word, rank, lemma, tag, capitalised in sorted(
            (word, -times, lemma, index[tag], capitalised)
            for (word, lemma, tag, capitalised), times in merged.items()
        ):
            cell = f"{'' if lemma == word else lemma}\t{tag}\t{-rank}\t{capitalised:d}"
            cells.setdefault(word, []).append(cell)
        return cls(tags, {word: "\t".join(labels) for word, labels in cells.items()})

    def __getitem__(self, word: str) -> list[Label]:
        """Commonest first."""
        if word not in self.packed:
            return []
        cells = iter(self.packed[word].split("\t"))
        return [
            Label(Reading(lemma or word, *self.tags[int(tag)]), int(times), capitalised == "1")
            for lemma, tag, times, capitalised in zip(cells, cells, cells, cells, strict=True)
        ]


def count_words(sentences: Iterable[Sentence]) -> Counter[tuple[str, Reading]]:
    counts: Counter[tuple[str, Reading]] = Counter()
    for sentence in sentences:
        counts.update(zip(sentence.forms, sentence.readings, strict=False))
    return Counter({word: times for word, times in counts.items() if word[1].upos != UNSTATED})


def is_name(label: Label) -> bool:
    """Whether the label depends on the capitals that its form had."""
    gold = label.gold
    return label.capitalised and (gold.upos == "PROPN" or gold.lemma != gold.lemma.lower())
