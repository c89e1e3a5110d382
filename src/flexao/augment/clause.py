"""A small dependency tree that can be edited, and turned back into a sentence."""

from collections.abc import Sequence
from dataclasses import dataclass

from flexao.words import VERBS, Columns, Features, Reading, Sentence


class Unsuitable(Exception):
    """This edit would not give a correctly labelled sentence here: try another clause."""


@dataclass(slots=True, eq=False)
class Node:
    form: str
    lemma: str
    upos: str
    feats: Features = Features("")
    relation: str = "root"
    head: "Node | None" = None
    case: str | None = None
    degree: str | None = None

    @classmethod
    def of(cls, form: str, reading: Reading, relation: str, head: "Node | None" = None) -> "Node":
        lemma, upos, feats, case, degree = reading[:5]
        return cls(form, lemma, upos, feats, relation, head, case, degree)

    @property
    def reading(self) -> Reading:
        return Reading(self.lemma, self.upos, self.feats, self.case, self.degree)

    @property
    def is_finite(self) -> bool:
        return self.upos in VERBS and "VerbForm=Fin" in self.feats

    @property
    def is_clitic(self) -> bool:
        return self.case in ("accusative", "dative", "reflexive")


def plain_word(form: str, upos: str, relation: str, head: Node, feats: str = "") -> Node:
    """A word that is its own lemma."""
    return Node(form, form, upos, Features(feats), relation, head)


def punctuation(form: str, head: Node) -> Node:
    return plain_word(form, "PUNCT", "punct", head)


@dataclass(slots=True)
class Clause:
    """Words in order, with neither the first capital nor the final punctuation."""

    words: list[Node]
    root: Node
    source: int
    """The index of the sentence it was cut from."""
    ending: str = "."

    def dependents(self, head: Node, *relations: str) -> list[Node]:
        """Those with one of the relations, subtypes included; all, when none is named."""
        found = [word for word in self.words if word.head is head]
        if not relations:
            return found
        return [word for word in found if word.relation.partition(":")[0] in relations]

    def dependent(self, head: Node, *relations: str) -> Node | None:
        return next(iter(self.dependents(head, *relations)), None)

    def phrase(self, head: Node) -> list[Node]:
        """`head` and all that hangs from it, in order."""
        members = [head]
        for member in members:
            members += self.dependents(member)
        return [word for word in self.words if word in members]

    def verb(self, predicate: Node | None = None) -> Node:
        """The word that carries a predicate's tense and person: its first auxiliary, or itself."""
        predicate = predicate or self.root
        return self.dependent(predicate, "aux", "cop") or predicate

    def remove(self, *heads: Node) -> None:
        for head in heads:
            phrase = self.phrase(head)
            self.words = [word for word in self.words if word not in phrase]

    def replace(self, head: Node, words: Sequence[Node]) -> None:
        start = self.words.index(self.phrase(head)[0])
        self.remove(head)
        self.words[start:start] = words

    def insert_before(self, anchor: Node, *words: Node) -> None:
        index = self.words.index(anchor)
        self.words[index:index] = words

    def insert_after(self, anchor: Node, *words: Node) -> None:
        index = self.words.index(anchor) + 1
        self.words[index:index] = words

    def attach(self, other: "Clause", relation: str, first: bool = False) -> None:
        """Hang another clause from this one's root, after its words or before them."""
        other.root.head, other.root.relation = self.root, relation
        self.words = other.words + self.words if first else self.words + other.words

    def to_sentence(self) -> Sentence:
        words = [*self.words, punctuation(self.ending, self.root)]
        numbers: dict[Node | None, str] = {word: str(n) for n, word in enumerate(words, 1)}
        forms = [word.form for word in words]
        first = next(index for index, word in enumerate(words) if word.upos != "PUNCT")
        forms[first] = forms[first][:1].upper() + forms[first][1:]
        return Sentence(
            forms,
            readings=[word.reading for word in words],
            columns=[Columns("_", numbers.get(word.head, "0"), word.relation) for word in words],
        )
