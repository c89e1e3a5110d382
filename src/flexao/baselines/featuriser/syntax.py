"""Agreement along a dependency tree, for the gender and number that propagation leaves open."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from flexao.baselines.featuriser.rules import completed
from flexao.words import VERBS, Tree

_NOUNS = ("NOUN", "PROPN", "PRON")
_RELATIVES = ("que", "qual", "quais")
_Link = tuple[int, int]
_CLAUSE, _MASCULINE_GROUP = -1, -2
"""Stand-ins, after the last word, for what agrees as MS (é difícil sair) and as MP."""


def resolve(
    forms: Sequence[str], categories: Sequence[str], inflections: Sequence[str], tree: Tree
) -> list[str]:
    """Fill in each `?` from the words that must agree with it. No stated value changes."""
    words, result = _Words(forms, categories, tree), [*inflections, "MP", "MS"]
    # A predicate noun need not agree (ela é um génio), so such links come last.
    links: list[_Link] = []
    for more in (words.agreeing(inflections), words.equated()):
        links += more
        before: list[str] = []
        while before != result:
            before = list(result)
            for one, other in links:
                result[one] = completed(result[one], result[other])
                result[other] = completed(result[other], result[one])
    return result[: len(forms)]


class _Words:
    def __init__(self, forms: Sequence[str], categories: Sequence[str], tree: Tree) -> None:
        self.forms, self.categories = forms, categories
        self.heads = [head - 1 if head else word for word, head in enumerate(tree.heads)]
        self.relations = [deprel.partition(":")[0] for deprel in tree.deprels]
        self._children: defaultdict[int, list[int]] = defaultdict(list)
        for word, head in enumerate(self.heads):
            if head != word:
                self._children[head].append(word)

    def dependents(self, head: int, *relations: str) -> list[int]:
        return [word for word in self._children[head] if self.relations[word] in relations]

    def agreeing(self, inflections: Sequence[str]) -> Iterator[_Link]:
        for word, other in self._agreeing():
            # o pai e a mãe felizes: one masculine decides, and nothing else does.
            conjuncts = [each for each in self.dependents(other, "conj") if each < word]
            if not (conjuncts and inflections[word][1] == "P" and self.categories[other] in _NOUNS):
                yield word, other
            elif any(inflections[each][0] == "M" for each in (other, *conjuncts)):
                yield word, _MASCULINE_GROUP

    def _agreeing(self) -> Iterator[_Link]:
        """Each determiner, adjective or verb, with the word that it agrees with."""
        for word, (head, relation) in enumerate(zip(self.heads, self.relations, strict=True)):
            upos = self.categories[word]
            if upos == "ADJ" or upos in VERBS:
                if (subject := self._subject(word)) is not None:
                    yield word, subject
                elif upos == "ADJ":
                    yield from ((word, copula) for copula in self.dependents(word, "cop"))
                    if relation in ("conj", "xcomp") and self.categories[head] in ("ADJ", "VERB"):
                        yield word, head
            if relation in ("det", "nummod") or (relation == "amod" and upos == "ADJ"):
                yield word, head

    def equated(self) -> Iterator[_Link]:
        """Nouns that name the same person or thing."""
        for word, (head, relation) in enumerate(zip(self.heads, self.relations, strict=True)):
            if self.categories[word] not in _NOUNS:
                continue
            if relation in ("appos", "flat") and self.categories[head] in _NOUNS:
                yield word, head
            is_predicate = self.dependents(word, "cop") or relation == "xcomp"
            if is_predicate and not self.dependents(word, "case"):
                subject = self._subject(word)
                if subject is not None and subject != _CLAUSE:
                    yield word, subject

    def _subject(self, word: int) -> int | None:
        """What a predicate is said of: its own subject, or one that it shares."""
        for _ in self.forms:  # Bounded, as a damaged tree may hold a cycle.
            head, relation = self.heads[word], self.relations[word]
            if self.dependents(word, "csubj"):
                return _CLAUSE
            for subject in self.dependents(word, "nsubj"):
                is_relative = self.forms[subject].lower() in _RELATIVES and relation == "acl"
                return head if is_relative else subject
            if relation == "acl":
                return None if self.dependents(word, "mark", "obj") else head
            objects = [i for i in self.dependents(head, "obj") if self.forms[i].lower() != "se"]
            if relation == "xcomp" and objects:
                return objects[0]
            if relation not in ("xcomp", "conj", "aux", "cop"):
                return None
            word = head
        return None
