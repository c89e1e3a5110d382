"""Pires's whole chain over the inputs of a run: tag, parse, then a classical sense system."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from flexao.formats.conllu_reader import parse_conllu
from flexao.formats.conllu_writer import ConlluWriter, format_sentence
from flexao.formats.decoding import plain_lines, split_lines
from flexao.formats.writer import Origin, Output, encode
from flexao.senses.classical import ClassicalSystems
from flexao.senses.corpus import verbs_of
from flexao.streaming.rendering import Rendering
from flexao.streaming.run import Model, run
from flexao.streaming.sources import Inputs, Source
from flexao.words import Sentence

_Left = dict[int, list[str]]
"""The senses that are left, by the index of each verb."""


def apply_senses(
    systems: ClassicalSystems, system: str, inputs: Inputs, model: Model, output: Output
) -> None:
    """Write CoNLL-U. Input that is CoNLL-U keeps its own tags and trees, unless `model.parse`."""

    def senses(sentence: Sentence, source: str | None = None) -> _Left:
        return {v.node.index: systems.disambiguate(system, v) for v in verbs_of(sentence, source)}

    def as_it_stands(source: Source, origin: Origin) -> None:
        lines = plain_lines(split_lines(filter(None, source.pieces), source.name))
        for number, sentence in enumerate(parse_conllu(lines, source.name), 1):
            text = format_sentence(sentence, str(number))
            output.write(encode(_marked(text, senses(sentence, source.name))))

    rendering = Rendering(_SenseWriter(width=output.width, find=senses), output)
    take = None if model.parse else as_it_stands
    run(inputs, replace(model, parse=True), rendering, not output.width, take)
    rendering.finish()


@dataclass(frozen=True, kw_only=True)
class _SenseWriter(ConlluWriter):
    find: Callable[[Sentence], _Left]

    def sentence(self, sentence: Sentence, origin: Origin) -> str:
        left = self.find(sentence) if sentence.forms else {}
        return _marked(super().sentence(sentence, origin), left)


def _marked(conllu: str, left: _Left) -> str:
    """Each verb's MISC gets `Sense=`, or `Senses=` if several are left, replacing any it had."""
    rows = conllu.split("\n")
    by_id = {str(index + 1): senses for index, senses in left.items()}
    for place, row in enumerate(rows):
        if (senses := by_id.get(row.partition("\t")[0])) is not None:
            cells, _, misc = row.rpartition("\t")
            items = [i for i in misc.split("|") if i.split("=")[0] not in ("_", "Sense", "Senses")]
            if senses:
                items.insert(0, f"{'Sense' if len(senses) == 1 else 'Senses'}={','.join(senses)}")
            rows[place] = f"{cells}\t{'|'.join(items) or '_'}"
    return "\n".join(rows)
