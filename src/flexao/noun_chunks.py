"""Base noun phrases, read off a dependency tree."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flexao.errors import FlexaoError
from flexao.formats.conllu_writer import token_rows
from flexao.words import Sentence, Tree, Word

_NOMINAL = ("NOUN", "PROPN", "PRON")
_NOT_A_PHRASE = {"expl", "fixed", "case", "mark", "cc", "punct", "goeswith"}
_OF_A_NOUN = {"det", "nummod", "amod", "flat", "compound", "fixed", "goeswith"}
_OF_A_MODIFIER = _OF_A_NOUN | {"advmod", "conj", "cc", "case"}
_LINKS = {"cc", "case", "punct"}
# In `no que` the pronoun is only a vowel of the preposition's token, which makes no phrase.
_FUSED_WITH_O = re.compile(r"(d|pel|a)os?|(d|n|pel)as?|no|às?", re.IGNORECASE).fullmatch
_QUOTES = {*"\"“”«»‘’'"}


class NounChunk(NamedTuple):
    """A noun or pronoun with its determiners, numerals, adjectives and the rest of its name."""

    text: str
    words: list[Word]
    root: Word

    @property
    def start(self) -> int | None:
        return self.words[0].start

    @property
    def end(self) -> int | None:
        return self.words[-1].end

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"NounChunk({self.text!r})"


def noun_chunks(sentence: Sentence) -> Iterator[NounChunk]:
    """Whole tokens, so that each is a stretch of the text: `do Rui` gives `Rui`."""
    if (tree := sentence.tree) is None:
        raise FlexaoError("noun chunks need a parse: use flexao.load(parse=True)")
    words, tokens = sentence.words, list(token_rows(sentence))
    tops, merged = token_tree(tree, [end - first for _, first, end, _ in tokens])
    forms, categories = [form for form, *_ in tokens], [words[top].upos for top in tops]
    for start, root, end in chunk_ranges(forms, categories, merged):
        text = "".join(form + " " * spaced for form, _, _, spaced in tokens[start:end]).rstrip()
        yield NounChunk(text, words[tokens[start][1] : tokens[end - 1][2]], words[tops[root]])


def token_tree(tree: Tree, sizes: Sequence[int]) -> tuple[list[int], Tree]:
    """The word that stands for each token of so many words, and the tree among the tokens.

    That word is the one nearest the root, as any other choice could close a cycle.
    """
    depths = [len(tree.heads)] * len(tree.heads)
    dependents = _dependents(tree)
    waiting = [(word, 0) for word, head in enumerate(tree.heads) if not head]
    for word, depth in waiting:
        depths[word] = depth
        waiting += [(dependent, depth + 1) for dependent in dependents[word]]
    tops, numbers = [], [0]
    for number, size in enumerate(sizes, 1):
        first = len(numbers) - 1
        tops.append(min(range(first, first + size), key=depths.__getitem__))
        numbers += [number] * size
    return tops, Tree([numbers[tree.heads[top]] for top in tops], [tree.deprels[t] for t in tops])


def chunk_ranges(
    forms: Sequence[str], categories: Sequence[str], tree: Tree
) -> list[tuple[int, int, int]]:
    """The start, root and end of each chunk, in order and without overlap."""
    relations = [deprel.partition(":")[0] for deprel in tree.deprels]
    dependents, free = _dependents(tree), set(range(len(forms)))
    quotes = {index for index in free if forms[index] in _QUOTES}
    roots = [i for i, upos in enumerate(categories) if upos in _NOMINAL]
    ranges = []
    # A noun that modifies another has a chunk of its own only if the other's did not reach it.
    for root in sorted(roots, key=lambda index: relations[index] in _OF_A_NOUN):
        if root not in free or relations[root] in _NOT_A_PHRASE:
            continue
        if categories[root] == "PRON" and _FUSED_WITH_O(forms[root]):
            continue
        members = _members(root, dependents, relations, categories) & free
        start, last = root, root
        while start - 1 in members or start - 1 in quotes:
            start -= 1
        while last + 1 in members or last + 1 in quotes:
            last += 1
        while start < root and (start in quotes or _dangles(start, last, tree, relations)):
            start += 1
        while last > root and (last in quotes or _dangles(last, start, tree, relations)):
            last -= 1
        if len(quotes.intersection(range(start, last))) % 2:  # o «Público»
            if last + 1 in quotes:
                last += 1
            elif start - 1 in quotes:
                start -= 1
        ranges.append((start, root, last + 1))
        free.difference_update(range(start, last + 1))
        quotes.difference_update(range(start, last + 1))
    return sorted(ranges)


def _dependents(tree: Tree) -> list[list[int]]:
    dependents: list[list[int]] = [[] for _ in tree.heads]
    for word, head in enumerate(tree.heads):
        if head:
            dependents[head - 1].append(word)
    return dependents


def _members(
    root: int, dependents: Sequence[Sequence[int]], relations: list[str], categories: Sequence[str]
) -> set[int]:
    """The words that may be in its chunk, if nothing else stands between."""
    members = [word for word in dependents[root] if relations[word] in _OF_A_NOUN]
    for member in members:
        for word in dependents[member]:
            relation = relations[word]
            if word == root or (relation == "conj" and categories[word] in _NOMINAL):
                continue
            # A comma joins two adjectives, but sets a single one apart: `o Rui, cansado,`.
            joins = relation == "punct" and relations[member] in ("conj", "flat", "compound")
            if joins or relation in _OF_A_MODIFIER:
                members.append(word)
    return set(members)


def _dangles(edge: int, other_edge: int, tree: Tree, relations: list[str]) -> bool:
    """It only links, or what it modifies is out of reach."""
    first, last = sorted((edge, other_edge))
    return relations[edge] in _LINKS or not first < tree.heads[edge] <= last + 1
