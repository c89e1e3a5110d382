"""A word a row: the columns that tsv, csv, xlsx, Parquet and `to_records` share."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from flexao.formats.conllu_writer import token_rows
from flexao.formats.writer import PLACES, Origin, field_text, place_of
from flexao.words import Sentence

WORD_COLUMNS: dict[str, type] = {
    "sent_id": str, "id": int, "form": str, "lemma": str, "upos": str, "tag": str, "feats": str,
    "case": str, "token": str, "start": int, "end": int, "confidence": float,
}  # fmt: skip
TREE_COLUMNS: dict[str, type] = {"head": int, "deprel": str}
LAST_COLUMNS = ("norm", "base", *PLACES)
"""After the carried columns, whose names and positions users' scripts count on."""


@dataclass(frozen=True)
class Layout:
    """A table's own columns, then those carried from the input, as its first record has them."""

    own: Mapping[str, type]
    first: Origin = Origin()
    last: tuple[str, ...] = ()

    def columns(self) -> dict[str, type]:
        columns = dict(self.own)
        if self.first.file is not None:
            columns["file"] = str
        if self.first.record is not None:
            columns |= {"record": int, "more_fields": str}
        for names, prefix in ((self.first.fields, "input_"), (self.last, "flexao_")):
            for name in names:
                while name in columns:
                    name = prefix + name
                columns[name] = str
        return columns

    def carried(self, origin: Origin) -> list[Any]:
        values: list[Any] = [] if self.first.file is None else [origin.file]
        if self.first.record is not None:
            # The header is out by the time a later record brings a column that the first lacked.
            more = {k: v for k, v in origin.fields.items() if k not in self.first.fields}
            values += [origin.record, field_text(more or None) or None]
            values += [field_text(origin.fields.get(name)) or None for name in self.first.fields]
        return values


def word_layout(first: Origin, senses: bool, parse: bool) -> Layout:
    own = WORD_COLUMNS | ({"sense": str} if senses else {}) | (TREE_COLUMNS if parse else {})
    return Layout(own, first, LAST_COLUMNS)


def word_rows(
    sentence: Sentence, senses: bool, parse: bool
) -> Iterator[tuple[list[Any], list[Any]]]:
    """Each word's cells from `id` up to the carried columns, and its cells after them."""
    words, place = sentence.words, place_of(sentence.comments)
    places = [place.get(name) for name in PLACES]
    norms, bases = sentence.norms, sentence.bases
    for token, first, end, _ in token_rows(sentence):
        for index in range(first, end):
            word = words[index]
            form, reading = word.form, word.reading
            cells = [
                index + 1, form, reading.lemma, reading.upos, reading.tag, str(reading.feats),
                reading.case, token, word.start, word.end, round(float(word.confidence), 4),
            ]  # fmt: skip
            if senses:
                cells.append(word.sense)
            if parse:
                cells += sentence.arc(index)
            yield cells, [norms[index], bases[index], *places]


def word_records(
    sentences: Iterable[Sentence], senses: bool, parse: bool
) -> Iterator[dict[str, Any]]:
    names = list(word_layout(Origin(), senses, parse).columns())
    for number, sentence in enumerate(sentences, 1):
        sent_id = sentence.comment("sent_id") or str(number)
        for cells, last in word_rows(sentence, senses, parse):
            yield dict(zip(names, [sent_id, *cells, *last], strict=True))
