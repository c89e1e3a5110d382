"""Teachers label raw text with probabilities over the admissible readings."""

import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import tee

from flexao.augment.clitic_swap import CliticSwapper
from flexao.augment.noise import disturb
from flexao.formats.writer import Origin
from flexao.neural.soft_labels import Weighed
from flexao.segmenter import Segmenter
from flexao.streaming.passages import read_passages
from flexao.streaming.progress import ProgressBar
from flexao.streaming.sources import Inputs, open_source
from flexao.tagger import Tagger, load
from flexao.words import Reading, Sentence

_LEAST_PROBABILITY = 0.002
_RUN = 8
"""Sharing so many words in a row with a held-out sentence counts as repeating it."""


def load_teacher(name: str, threads: int, device: str, precision: str) -> Tagger:
    teacher = load(name, threads=threads, device=device)
    backend = getattr(teacher.system, "backend", None)
    if backend is not None and backend.name == "torch":
        backend.use_precision(precision)
    return teacher


def read_sentences(inputs: Inputs) -> Iterator[Sentence]:
    segmenter, progress = Segmenter(), ProgressBar(inputs.paths, wanted=True)
    try:
        for path in inputs.paths:
            source = open_source(path, inputs, progress.advance)
            for passage in read_passages(
                source, Origin(None), inputs.column, segmenter, lambda: None
            ):
                progress.draw()
                yield from passage.sentences(segmenter)
    finally:
        progress.close()


def _letters(forms: Iterable[str]) -> list[str]:
    return [form.lower() for form in forms if any(map(str.isalnum, form))]


def _marks(sentence: Sentence) -> set[str]:
    """Its runs of words; tokens, not words, since corpora split contractions differently."""
    words = _letters(token.form for token in sentence.tokens)
    return {"".join(words[at : at + _RUN]) for at in range(max(1, len(words) - _RUN + 1))}


def unseen(sentences: Iterable[Sentence], held_out: Iterable[Sentence]) -> Iterator[Sentence]:
    """Without repeats, and without anything that overlaps a held-out sentence."""
    forbidden = {mark for sentence in held_out for mark in _marks(sentence)}
    met: set[int] = set()
    for sentence in sentences:
        identity = hash(tuple(sentence.forms))
        if identity not in met and (not forbidden or forbidden.isdisjoint(_marks(sentence))):
            met.add(identity)
            yield sentence


def _averaged(opinions: Sequence[Weighed], weights: Sequence[float]) -> Weighed:
    total: dict[Reading, float] = {}
    for opinion, weight in zip(opinions, weights, strict=True):
        for reading, probability in opinion:
            if probability > _LEAST_PROBABILITY / 4:
                plain = reading._replace(source="")
                total[plain] = total.get(plain, 0) + weight * probability
    return [pair for pair in total.items() if pair[1] >= _LEAST_PROBABILITY]


def label(
    sentences: Iterable[Sentence],
    teachers: Sequence[Tagger],
    weights: Sequence[float],
    noise: float,
    swap_clitics: float,
    seed: int,
) -> Iterator[list[tuple[str, Weighed]]]:
    """Each word with the teachers' weighted mean.

    After the teachers have read them, a `swap_clitics` share of third-person object pronouns
    change person, and a `noise` share of the sentences lose casing or accents.
    """
    chance, shares = random.Random(seed), [weight / sum(weights) for weight in weights]
    swapper = CliticSwapper(swap_clitics, chance)
    copies = tee((sentence for sentence in sentences if sentence.forms), len(teachers))
    streams = [teacher.tag_sentences(copy) for teacher, copy in zip(teachers, copies, strict=True)]
    for tagged in zip(*streams, strict=True):
        forms = list(tagged[0].forms)
        weighs = [sentence.weigh for sentence in tagged if sentence.weigh]
        labels = [_averaged([weigh(at) for weigh in weighs], shares) for at in range(len(forms))]
        for index, form, reading in swapper.swaps(tagged[0].forms, tagged[0].readings):
            forms[index], labels[index] = form, [(reading, 1.0)]
        if chance.random() < noise:
            forms = disturb(forms, chance)
        yield list(zip(forms, labels, strict=True))
