"""The fixed split, or k folds that keep each document whole."""

import random
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256

from flexao.comparison.plan import Plan
from flexao.errors import FlexaoError
from flexao.words import Sentence

_NEW_DOCUMENT = re.compile(r"#\s*newdoc(?:[ _]id)?\s*(?:=\s*(.*?)\s*)?$")
_NUMBERED_SENTENCE = re.compile(r"(.+)[-_.:](?:sent|s)?\d+$", re.IGNORECASE)


def _digest(sentences: Sequence[Sentence]) -> str:
    digest = sha256()
    for s in sentences:
        digest.update(repr((s.forms, s.readings, s.multiwords, s.columns, s.comments)).encode())
    return digest.hexdigest()


@dataclass
class Fold:
    train: Sequence[Sentence]
    dev: Sequence[Sentence]
    test: Sequence[Sentence]

    @cached_property
    def training_digest(self) -> str:
        return _digest(self.train) + _digest(self.dev)

    @cached_property
    def test_digest(self) -> str:
        return _digest(self.test)


@dataclass
class Split:
    corpus: Sequence[Sentence]
    """Every sentence that is scored, in its file's order."""
    folds: list[Fold]
    order: list[int]
    """Where in `corpus` the folds' test sentences are, fold after fold."""
    description: str

    @property
    def gold(self) -> list[Sentence]:
        return [self.corpus[index] for index in self.order]


def _grouped(keys: Iterable[str | int]) -> list[list[int]]:
    groups = defaultdict(list)
    for index, key in enumerate(keys):
        groups[key].append(index)
    return list(groups.values())


def _marked_documents(corpus: Sequence[Sentence]) -> list[list[int]]:
    keys: list[str | int] = []
    current: str | int = -1
    for index, sentence in enumerate(corpus):
        for match in filter(None, map(_NEW_DOCUMENT.match, sentence.comments)):
            current = match[1] or index
        keys.append(current)
    return [] if current == -1 else _grouped(keys)


def _numbered_documents(corpus: Sequence[Sentence]) -> list[list[int]]:
    matches = [_NUMBERED_SENTENCE.match(s.comment("sent_id") or "") for s in corpus]
    return _grouped(match[1] for match in matches if match) if all(matches) else []


def assign_folds(corpus: Sequence[Sentence], count: int, seed: int) -> tuple[list[list[int]], str]:
    """The indices of each fold's sentences, and what the corpus was split by."""
    documents = _marked_documents(corpus)
    if documents and len(documents) < count:
        raise FlexaoError(f"{count} folds need {count} documents, and it has {len(documents)}")
    documents = documents or _numbered_documents(corpus)
    if len(documents) < count:
        if len(corpus) < count:
            raise FlexaoError(f"{count} folds need {count} sentences, and it has {len(corpus)}")
        stretches = _grouped(index * count // len(corpus) for index in range(len(corpus)))
        return stretches, "into runs of sentences, as the corpus marks no documents"

    random.Random(seed).shuffle(documents)
    folds: list[list[int]] = [[] for _ in range(count)]
    words = [0] * count
    for document in documents:
        smallest = words.index(min(words))
        folds[smallest] += document
        words[smallest] += sum(len(corpus[index].forms) for index in document)
    return [sorted(fold) for fold in folds], f"by document ({len(documents):,} of them)"


def make_split(plan: Plan) -> Split:
    data = plan.data

    train = data.gold(data.train, "train") if data.train else []
    dev = data.gold(data.dev, "dev") if data.dev and any(e.trains for e in plan.systems) else []
    if data.test and not plan.folds:
        test = data.gold(data.test, "test")
        return Split(test, [Fold(train, dev, test)], list(range(len(test))), "fixed split")

    try:
        parts, unit = assign_folds(train, plan.folds, plan.seed)
    except FlexaoError as error:
        raise FlexaoError(str(error), data.train) from None
    folds = []
    for part in parts:
        held_out = set(part)
        rest = [sentence for index, sentence in enumerate(train) if index not in held_out]
        folds.append(Fold(rest, dev, [train[index] for index in part]))
    order = [index for part in parts for index in part]
    return Split(train, folds, order, f"{plan.folds}-fold cross-validation, split {unit}")
