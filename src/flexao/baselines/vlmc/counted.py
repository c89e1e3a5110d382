"""The tagger whose parameters are relative frequencies, with right context and chunks."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import takewhile
from typing import Any, Self

from flexao.baselines.vlmc.brackets import heads_of
from flexao.baselines.vlmc.context_tree import BOUNDARY, Context, ContextTree, Event, Memory, events
from flexao.baselines.vlmc.lattice import (
    Chain,
    Column,
    Decision,
    Example,
    Options,
    posteriors,
    viterbi,
)
from flexao.baselines.vlmc.settings import VlmcSettings
from flexao.errors import FlexaoError
from flexao.words import VERBS, Sentence

OUTSIDE = "O"
_INSIDE_PHRASE = ("det", "case", "nummod", "amod", "flat", "compound", "fixed", "aux", "expl")
_NOMINAL = ("NOUN", "PROPN", "PRON", "NUM", "SYM")
_WORDS_REMEMBERED = 2
_UNAMBIGUOUS = 0.9
_Moves = list[tuple[float, Context]]


def derive_chunks(sentence: Sentence) -> list[str] | None:
    """IOB tags of NP, PP and VP, each a head and the words that lean on it; None without a tree."""
    heads, size = heads_of(sentence), len(sentence.forms)
    if heads is None:
        return None
    relations = [column.deprel.partition(":")[0] for column in sentence.columns or ()]
    categories = [reading.upos for reading in sentence.readings]
    with_preposition = {heads[word] for word in range(size) if relations[word] == "case"}

    def owner(word: int) -> int:
        for _ in range(size):  # bounded, as a damaged tree may hold a cycle
            head = heads[word]
            grades = relations[word] == "advmod" and relations[head] == "amod"
            if head < 0 or not (grades or relations[word] in _INSIDE_PHRASE):
                break
            word = head
        return word

    owners, chunks = list(map(owner, range(size))), []
    for word, head in enumerate(owners):
        position = "I" if word and owners[word - 1] == head else "B"
        if categories[head] in _NOMINAL:
            chunks.append(f"{position}-{'PP' if head in with_preposition else 'NP'}")
        else:
            chunks.append(f"{position}-VP" if categories[head] in VERBS else OUTSIDE)
    return chunks


def symbol(tag: str, chunk: str) -> str:
    return f"{tag}\t{chunk}"


def history_after(history: Context, next_symbol: str, order: int) -> Context:
    """The last words of the open chunk, then each finished chunk as a single symbol."""
    open_chunk = [past for past in history if "\t" in past]
    finished = history[len(open_chunk) :]
    if "\tI-" in next_symbol:
        return (next_symbol, *open_chunk[: _WORDS_REMEMBERED - 1], *finished)[:order]
    if open_chunk:
        tag, _, chunk = open_chunk[0].partition("\t")
        finished = (tag if chunk == OUTSIDE else chunk[2:], *finished)
    return (next_symbol, *finished)[:order]


def chunk_events(tags: Sequence[str], chunks: Sequence[str], order: int) -> Iterator[Event]:
    history: Context = (BOUNDARY,)
    for next_symbol in map(symbol, tags, chunks):
        yield history, next_symbol
        history = history_after(history, next_symbol, order)
    yield history, BOUNDARY


def right_context(words: Sequence[Options], index: int, order: int) -> Context:
    """The tags of the words after this one, for as long as they are unambiguous."""
    following = words[index + 1 : index + 1 + order]
    sure = takewhile(lambda word: max(word.probabilities) >= _UNAMBIGUOUS, following)
    return tuple(word.tags[word.probabilities.index(max(word.probabilities))] for word in sure)


def _right_tree_key(form: str, settings: VlmcSettings) -> str | None:
    return next((key for key in (form.lower(), "*") if key in settings.right_context), None)


class CountedModel:
    def __init__(
        self, settings: VlmcSettings, left: ContextTree, right: dict[str, ContextTree]
    ) -> None:
        self._settings, self.left, self.right = settings, left, right
        self._symbols: dict[str, list[str]] = {}
        for seen in left.counts[()]:
            self._symbols.setdefault(seen.partition("\t")[0], []).append(seen)
        self._memory = Memory(left.counts)
        chunked = settings.method == "chunks"
        moves = lru_cache(maxsize=100_000)(self._chunk_moves if chunked else self._moves)
        self.chain = Chain((BOUNDARY,) if chunked else self._memory.start, moves)
        self._prior = lru_cache(maxsize=4096)(self._find_prior)

    @classmethod
    def train(cls, examples: Sequence[Example], settings: VlmcSettings, seed: int) -> Self:
        order = settings.order
        if settings.method != "chunks":
            seen = [event for example in examples for event in events(example.tags, order)]
        else:
            seen = [e for _, tags, iob in examples if iob for e in chunk_events(tags, iob, order)]
            if not seen:
                raise FlexaoError("the method 'chunks' needs a training corpus with trees")
        right_events: dict[str, list[tuple[Context, str]]] = {}
        for words, tags, _ in examples if settings.right_context else ():
            for index, word in enumerate(words):
                if key := _right_tree_key(word.form, settings):
                    event = right_context(words, index, order), tags[index]
                    right_events.setdefault(key, []).append(event)
        right = {
            key: ContextTree.grow(found, settings.right_cut, settings.smoothing)
            for key, found in right_events.items()
        }
        return cls(settings, ContextTree.grow(seen, settings.cut, settings.smoothing), right)

    def to_json(self) -> dict[str, Any]:
        right = {key: tree.to_json() for key, tree in self.right.items()}
        return {"left": self.left.to_json(), "right": right}

    @classmethod
    def from_json(cls, content: dict[str, Any], settings: VlmcSettings) -> Self:
        smoothing = settings.smoothing
        right = {key: ContextTree.from_json(t, smoothing) for key, t in content["right"].items()}
        return cls(settings, ContextTree.from_json(content["left"], smoothing), right)

    def decide(self, words: Sequence[Options], chain: Chain | None = None) -> Decision:
        columns = [self._column(words, index) for index in range(len(words))]
        chain, beam = chain or self.chain, self._settings.beam
        return Decision(viterbi(columns, chain, beam), lambda: posteriors(columns, chain, beam * 4))

    def _column(self, words: Sequence[Options], index: int) -> Column:
        # By Bayes, P(word | tag) is P(tag | word) / P(tag), but for a constant.
        word = words[index]
        odds = [p / self._prior(tag) for tag, p in zip(word.tags, word.probabilities, strict=True)]
        if tree := self.right.get(_right_tree_key(word.form, self._settings) or ""):
            after = right_context(words, index, self._settings.order)
            for place, tag in enumerate(word.tags):
                odds[place] *= tree.probability(tag, after) / tree.probability(tag, ())
        return list(zip(word.tags, map(math.log, odds), strict=True))

    def _find_prior(self, tag: str) -> float:
        return sum(self.left.probability(seen, ()) for seen in self._symbols.get(tag, [tag]))

    def _moves(self, state: Context, tag: str) -> _Moves:
        return [(math.log(self.left.probability(tag, state)), self._memory.after(state, tag))]

    def _chunk_moves(self, state: Context, tag: str) -> _Moves:
        order = self._settings.order
        return [
            (math.log(self.left.probability(seen, state)), history_after(state, seen, order))
            for seen in self._symbols.get(tag) or [symbol(tag, OUTSIDE)]
        ]
