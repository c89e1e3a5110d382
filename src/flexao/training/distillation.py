"""Teachers label raw text with probabilities over the admissible readings, or with trees."""

import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import tee
from pathlib import Path

from flexao.augment.clitic_swap import CliticSwapper
from flexao.augment.noise import disturb
from flexao.formats.conllu_writer import format_sentence
from flexao.formats.writer import Origin, encode
from flexao.neural.soft_labels import Weighed
from flexao.segmenter import Segmenter
from flexao.streaming.output import open_output
from flexao.streaming.passages import read_passages
from flexao.streaming.progress import ProgressBar
from flexao.streaming.sources import Inputs, open_source
from flexao.tagger import Tagger, load
from flexao.words import Reading, Sentence, Word

_LEAST_PROBABILITY = 0.002
_SURE = 0.85


def load_teacher(
    name: str, threads: int, device: str, precision: str, parse: bool = False
) -> Tagger:
    teacher = load(name, threads=threads, device=device, parse=parse)
    backend = getattr(teacher.system, "backend", None)
    if backend is not None and backend.name == "torch":
        backend.use_precision(precision)
    return teacher


def read_sentences(inputs: Inputs) -> Iterator[Sentence]:
    segmenter, progress = Segmenter(), ProgressBar(inputs.paths, wanted=True)
    try:
        for path in inputs.paths:
            with inputs.skipping(path):
                source = open_source(path, inputs, progress.advance)
                for passage in read_passages(source, Origin(None), segmenter, lambda: None):
                    progress.draw()
                    yield from passage.sentences(segmenter)
    finally:
        progress.close()


def sampled(sentences: Iterable[Sentence], share: float, seed: int) -> Iterator[Sentence]:
    chance = random.Random(seed)
    return (sentence for sentence in sentences if chance.random() < share)


def doubted(sentences: Iterable[Sentence], student: Tagger) -> Iterator[Sentence]:
    """Those with a common word that the student is unsure of: the rest would teach it little."""
    for tagged in student.tag_sentences(sentences):
        # Names and foreign words are always in doubt, and no teacher knows better.
        for index, (form, reading) in enumerate(zip(tagged.forms, tagged.readings, strict=True)):
            common = form.islower() or (index == 0 and form.istitle())
            if common and reading.source != "guessed" and Word(tagged, index).confidence < _SURE:
                yield tagged
                break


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


def write_trees(sentences: Iterable[Sentence], teacher: Tagger, out: Path) -> list[int]:
    """As CoNLL-U, which any student can read with its own encoder. Returns their lengths."""
    lengths = []
    with open_output(out) as sink:
        for sentence in teacher.tag_sentences(sentences):
            lengths.append(len(sentence.forms))
            sink.write(encode(format_sentence(sentence, str(len(lengths)))))
    return lengths
