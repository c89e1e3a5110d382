"""Short clauses cut out of a treebank's long sentences."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from random import Random

from flexao.augment.clause import Clause, Node, Unsuitable
from flexao.words import Sentence
from flexao.words.case import derive_cases

_ESSENTIAL = frozenset({
    "det", "case", "cop", "aux", "fixed", "flat", "compound", "nummod",
    "expl", "obj", "iobj", "nsubj", "csubj", "xcomp", "ccomp",
})  # fmt: skip
_NEGATIONS = ("não", "nunca", "jamais")


class Tree:
    """A gold sentence with its syntax indexed."""

    def __init__(self, sentence: Sentence, source: int) -> None:
        sentence = replace(sentence, readings=list(sentence.readings))
        derive_cases(sentence)
        self.source = source
        self.forms, self.readings = sentence.forms, sentence.readings
        columns = sentence.columns or []
        self.subtypes = [column.deprel for column in columns]
        self.relations = [deprel.partition(":")[0] for deprel in self.subtypes]
        self.heads = [int(column.head) - 1 for column in columns]
        self.children: list[list[int]] = [[] for _ in columns]
        for index, head in enumerate(self.heads):
            if head >= 0:
                self.children[head].append(index)

    @staticmethod
    def is_in(sentence: Sentence) -> bool:
        """Whether the sentence has heads, all of which lead to a root."""
        heads = [column.head for column in sentence.columns or []]
        if not heads or not all(head.isdecimal() and int(head) <= len(heads) for head in heads):
            return False
        above = [0, *map(int, heads)]
        for _ in range(len(heads).bit_length()):
            above = [above[head] for head in above]
        return not any(above)

    def dependents(self, head: int, *relations: str) -> list[int]:
        return [child for child in self.children[head] if self.relations[child] in relations]

    def verb(self, predicate: int) -> int:
        return next(iter(self.dependents(predicate, "aux", "cop")), predicate)

    def preposition(self, head: int) -> str | None:
        return next((self.readings[case].lemma for case in self.dependents(head, "case")), None)

    def cut(self, top: int, rng: Random, limit: int, keep: Collection[int] = ()) -> Clause:
        """The phrase under `top`, less a random share of its modifiers other than `keep`."""
        kept = sorted(self._kept(top, 0, rng, keep))
        if len(kept) > limit:
            raise Unsuitable
        nodes = {index: self._node(index) for index in kept}
        for index, node in nodes.items():
            node.head = nodes.get(self.heads[index])
        nodes[top].relation = "root"
        return Clause(list(nodes.values()), nodes[top], self.source)

    def _node(self, index: int) -> Node:
        form, reading = self.forms[index], self.readings[index]
        if reading.upos != "PROPN" and reading.lemma.islower() and index < 3:
            form = form.lower()
        return Node.of(form, reading, self.subtypes[index])

    def _kept(self, head: int, depth: int, rng: Random, keep: Collection[int]) -> Iterator[int]:
        yield head
        for child in self.children[head]:
            if child in keep or rng.random() < self._chance(child, head, depth):
                yield from self._kept(child, depth + 1, rng, keep)

    def _chance(self, word: int, head: int, depth: int) -> float:
        """How likely a dependent is to stay. What would need commas never does."""
        relation, reading = self.relations[word], self.readings[word]
        if relation in _ESSENTIAL or reading.lemma in _NEGATIONS:
            return 1
        if relation in ("mark", "cc"):
            return depth > 0
        if depth and reading.feats.get("PronType") in ("Rel", "Int"):
            return 1
        if self.dependents(word, "punct") or (depth == 0 and word < self.verb(head) - 1):
            return 0
        if relation == "obl":
            earlier = [other for other in self.dependents(head, "obj", "obl") if other < word]
            return 0 if word < head else (1, 0.45, 0.15)[min(len(earlier), 2)]
        if relation == "advmod":
            return 0.75 if reading.upos == "ADV" else 0
        if relation == "nmod":
            partitive = self.readings[head].upos not in ("NOUN", "PROPN")
            return 1 if partitive else 0.5 if depth < 2 else 0.2
        if relation == "conj":
            alone = len(self.dependents(head, "conj")) == 1
            return 0.4 if alone and self.dependents(word, "cc") else 0
        if relation in ("acl", "advcl"):
            return 0.5 if word > head and "VerbForm=Inf" in reading.feats else 0
        return 0.6 if relation == "amod" else 0
