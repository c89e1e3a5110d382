"""Trees and noun chunks on spaCy's tokens, which may each hold several words."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from spacy.scorer import Scorer
from spacy.tokens import Doc, Span, Token

from flexao.noun_chunks import chunk_ranges, token_tree
from flexao.words import Sentence, Tree

_Arcs = dict[int, tuple[int, str]]
"""A head and a relation, all by index in the document."""


def set_trees(
    docs: Sequence[Doc],
    sentences: Sequence[Sequence[Token]],
    splits: Sequence[Sequence[Sequence[str]]],
    parsed: Sequence[Sentence],
) -> None:
    """`splits` has the words of each token of each sentence, and `parsed` their trees."""
    arcs: dict[int, _Arcs] = {id(doc): {} for doc in docs}
    for tokens, split, sentence in zip(sentences, splits, parsed, strict=True):
        assert sentence.parse is not None
        _, tree = token_tree(sentence.parse, list(map(len, split)))
        for token, head, deprel in zip(tokens, *tree, strict=True):
            arc = (tokens[head - 1].i, deprel) if head else (token.i, "ROOT")
            arcs[id(token.doc)][token.i] = arc
    for doc in filter(len, docs):
        whole = sorted(_with_spaces(doc, arcs[id(doc)]).items())
        # At once, since spaCy finds the sentences anew for each head that is set on a token.
        rows = [((head - i) % 2**64, doc.vocab.strings.add(dep)) for i, (head, dep) in whole]
        doc.from_array(["HEAD", "DEP"], np.array(rows, np.uint64))


def _with_spaces(doc: Doc, arcs: _Arcs) -> _Arcs:
    """White space depends on the word before it, or if it opens a sentence, on the next."""
    whole = dict(arcs)
    for sentence in doc.sents if doc.has_annotation("SENT_START") else [doc[:]]:
        places = range(sentence.start, sentence.end)
        head = next((place for place in places if place in arcs), sentence.start)
        for place in places:
            if place in arcs:
                head = place
            else:
                whole[place] = (head, "ROOT" if head == place else "dep")
    return whole


def noun_chunks(part: Doc | Span) -> Iterator[tuple[int, int, int]]:
    """A syntax iterator, in spaCy's terms, that finds the chunks of `Document.noun_chunks`."""
    if not part.doc.has_annotation("DEP"):
        raise ValueError("noun chunks need a parse: run the pipeline on this document")
    tokens = [token for token in part if not token.is_space]
    numbers = {token.i: number for number, token in enumerate(tokens, 1)}
    heads = [0 if token.head.i == token.i else numbers.get(token.head.i, 0) for token in tokens]
    tree, label = Tree(heads, [t.dep_ for t in tokens]), part.vocab.strings.add("NP")
    forms, categories = [t.text for t in tokens], [t.pos_ for t in tokens]
    for start, _, end in chunk_ranges(forms, categories, tree):
        yield tokens[start].i, tokens[end - 1].i + 1, label


def score_trees(examples: Iterable[Any]) -> dict[str, Any]:
    """As spaCy's own parser is scored."""
    return Scorer.score_deps(
        examples, "dep", getter=lambda token, _: token.dep_.lower(), ignore_labels=("p", "punct")
    )
