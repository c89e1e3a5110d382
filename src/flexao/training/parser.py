"""Training a parser. The encoder only lends its states, so tagging cannot change."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

import numpy as np

from flexao.errors import FlexaoError
from flexao.formats.corpus import read_corpus
from flexao.locations import find_corpus
from flexao.neural.parser.inputs import Inputs
from flexao.neural.parser.runtime import MOST_WORDS, as_neural
from flexao.neural.parser.settings import ParserSettings
from flexao.neural.parser.stored import PARSER_FILE, StoredParser, write_parser
from flexao.neural.ragged import sizes_of
from flexao.neural.system import NeuralSystem
from flexao.neural.training.trees import UNKNOWN, Trees
from flexao.systems.checkpoint import workspace_of
from flexao.systems.questions import ask_without_markup
from flexao.tagger import Tagger, load
from flexao.training.held_out import HeldOut
from flexao.training.pipeline import without_home_paths
from flexao.words import Reading, Sentence

_BATCH_SENTENCES = 1000


class _Encoded(NamedTuple):
    lengths: np.ndarray
    states: np.ndarray
    readings: list[Reading]
    arcs: np.ndarray


def _read_trees(name: str, held_out: HeldOut | None = None) -> list[Sentence]:
    sentences = read_corpus(find_corpus(name))
    usable = [s for s in sentences if 0 < len(s.forms) <= MOST_WORDS and s.tree is not None]
    if not usable:
        raise FlexaoError("no sentence has a tree: a parser learns from HEAD and DEPREL", name)
    if held_out and not (usable := [sentence for sentence in usable if sentence not in held_out]):
        raise FlexaoError("every sentence overlaps what data.exclude names", name)
    return usable


def _relations(sentences: Iterable[Sentence], source: str) -> list[str]:
    """The root's first: it is given to every root, and to no other word."""
    arcs = [arc for s in sentences for arc in zip(*s.tree or (), strict=True)]
    roots = Counter(deprel for head, deprel in arcs if not head)
    first = [deprel for deprel, _ in roots.most_common(1)]
    others = sorted({deprel for head, deprel in arcs if head}.difference(first))
    if not (first and others):
        raise FlexaoError("the trees need a root, and a relation other than the root's", source)
    return first + others


def _encode(
    tagger: Tagger, system: NeuralSystem, sentences: Sequence[Sentence], relations: Sequence[str]
) -> _Encoded:
    """With the tagger's own readings and without markup, as the parser will meet them."""
    trees, numbers = Trees.of(sentences), {name: at for at, name in enumerate(relations)}
    renumbered = np.array(
        [numbers.get(r, numbers.get(r.partition(":")[0], UNKNOWN)) for r in trees.relations]
    )
    states, readings, arcs = [], [], []
    for first in range(0, len(sentences), _BATCH_SENTENCES):
        batch = slice(first, first + _BATCH_SENTENCES)
        asked = [ask_without_markup(s, tagger.lexicon, tagger.rules) for s in sentences[batch]]
        choices, own = system.choose_with_states([question for question, _ in asked])
        states.append(own.astype(np.float16))
        readings += [reading for choice in choices for reading in choice.readings]
        for tree, (_, markup) in zip(trees.arcs[batch], asked, strict=True):
            kept = np.delete(np.arange(len(tree)), list(markup))
            places = np.full(len(tree), UNKNOWN)
            places[kept] = np.arange(len(kept))
            heads, names = places[tree[kept, 0]], renumbered[tree[kept, 1]]
            arcs.append(np.column_stack([heads, np.where(heads == UNKNOWN, UNKNOWN, names)]))
    return _Encoded(sizes_of(arcs), np.concatenate(states), readings, np.concatenate(arcs))


def train_parser(settings: ParserSettings, folder: Path, resume: bool = False) -> float | None:
    """Train into the checkpoint `folder`, and return the LAS on dev."""
    from flexao.neural.parser.export import export
    from flexao.neural.parser.training import Examples, train_network

    data, tagger = settings.data, load(folder)
    system, gold = as_neural(tagger.system, folder), _read_trees(data.train)
    relations, held_out = _relations(gold, data.train), HeldOut(data.exclude)

    def encode(sentences: Sequence[Sentence]) -> _Encoded:
        return _encode(tagger, system, sentences, relations)

    dev = encode(_read_trees(data.dev)) if data.dev else None
    encoded = [encode(gold), *(encode(_read_trees(t.file, held_out)) for t in data.treebanks)]
    readings = Counter(reading for own in encoded for reading in own.readings)
    inputs = Inputs.commonest(readings, settings.network.max_features)

    def examples(own: _Encoded, share: float = 1, conventions: int = 0) -> Examples:
        return Examples(own.lengths, own.states, inputs(own.readings), own.arcs, share, conventions)

    treebanks = [examples(encoded[0], settings.training.gold_share)]
    for number, (own, named) in enumerate(zip(encoded[1:], data.treebanks, strict=True), 1):
        treebanks.append(examples(own, named.share, number if named.own_conventions else 0))
    network, score = train_network(
        treebanks, dev and examples(dev), len(inputs.names), relations, system.encoder_id,
        settings, workspace_of(folder) / "parser", resume,
    )  # fmt: skip
    record = without_home_paths(asdict(settings))
    stored = StoredParser(
        system.encoder_id, list(inputs.names), relations, record, *export(network)
    )
    write_parser(stored, folder / PARSER_FILE)
    return score
