"""A classical system's decisions, written into CoNLL-U."""

from collections.abc import Iterator
from pathlib import Path

from flexao.formats.byte_chunks import source_name
from flexao.formats.conllu_reader import parse_conllu
from flexao.formats.conllu_writer import write_conllu
from flexao.formats.decoding import read_lines
from flexao.senses.classical import ClassicalSystems
from flexao.senses.corpus import verbs_of
from flexao.words import Sentence


def annotated_conllu(
    file: Path | None, encoding: str | None, systems: ClassicalSystems, system: str
) -> Iterator[str]:
    source = source_name(file)
    sentences = parse_conllu(read_lines(file, encoding), source)
    return write_conllu(_annotated(sentence, systems, system, source) for sentence in sentences)


def _annotated(sentence: Sentence, systems: ClassicalSystems, system: str, source: str) -> Sentence:
    """Each verb's MISC gets `Sense=`, or `Senses=` if several are left, replacing any it had."""
    for verb in verbs_of(sentence, source):
        assert sentence.columns is not None
        cells = sentence.columns[verb.node.index]
        items = [
            i for i in cells.misc.split("|") if i.split("=")[0] not in ("_", "Sense", "Senses")
        ]
        if left := systems.disambiguate(system, verb):
            items.insert(0, f"{'Sense' if len(left) == 1 else 'Senses'}={','.join(left)}")
        sentence.columns[verb.node.index] = cells._replace(misc="|".join(items) or "_")
    return sentence
