"""A word a row, for spreadsheets."""

import re
from collections.abc import Iterable

from flexao.formats.conllu_writer import token_rows
from flexao.formats.reading_cache import per_reading
from flexao.formats.writer import NUMBER, Origin, Writer, field_text
from flexao.words import Reading, Sentence

EXCEL_UTF8_MARK = "\ufeff"
_WORD_COLUMNS = (
    "sent_id", "id", "form", "lemma", "upos", "tag", "feats", "case",
    "token", "start", "end", "confidence",
)  # fmt: skip
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+([.,][0-9]+)?")
# Import dialogues also split at commas and semicolons, which could lay a formula bare.
_NEEDS_QUOTES = re.compile(r'["\t\r\n]|[,;]\s*[=+\-@]')


def cell(text: str) -> str:
    if text.isalnum():
        return text
    if _FORMULA.match(text):
        text = "'" + text
    text = text.replace(NUMBER, "\\x00")
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def row(cells: Iterable[str]) -> str:
    return "\t".join(map(cell, cells))


@per_reading
def _reading_cells(reading: Reading) -> str:
    return row([reading.lemma, reading.upos, reading.tag, reading.feats, reading.case or ""])


class TsvWriter(Writer):
    def head(self) -> str:
        names = self._own_columns()
        for name in self.first.fields:
            while name in names:
                name = f"input_{name}"
            names.append(name)
        return f"{EXCEL_UTF8_MARK}{row(names)}\n"

    def sentence(self, sentence: Sentence, origin: Origin) -> str:
        sent_id = cell(sentence.comment("sent_id") or "") or NUMBER
        rows, words, carried = [], sentence.words, self._carried(origin)
        for token, first, end, _ in token_rows(sentence):
            for number, word in enumerate(words[first:end], first + 1):
                span = "\t" if word.start is None else f"{word.start}\t{word.end}"
                sense = f"\t{cell(word.sense or '')}" if self.senses else ""
                rows.append(
                    f"{sent_id}\t{number}\t{cell(word.form)}\t{_reading_cells(word.reading)}"
                    f"\t{cell(token)}\t{span}\t{word.confidence:.4f}{sense}{carried}\n"
                )
        return "".join(rows)

    def empty_record(self, origin: Origin) -> str:
        return "\t" * (len(_WORD_COLUMNS) - 1 + self.senses) + self._carried(origin) + "\n"

    def _own_columns(self) -> list[str]:
        names = [*_WORD_COLUMNS, *["sense"] * self.senses]
        if self.first.file is not None:
            names.append("file")
        if self.first.record is not None:
            names += ["record", "more_fields"]
        return names

    def _carried(self, origin: Origin) -> str:
        values = [] if origin.file is None else [origin.file]
        if origin.record is not None:
            # The header is out by the time a later record brings a column that the first lacked.
            more = {k: v for k, v in origin.fields.items() if k not in self.first.fields}
            values += [str(origin.record), field_text(more or None)]
            values += [field_text(origin.fields.get(name)) for name in self.first.fields]
        return "".join(f"\t{v if _NEGATIVE_NUMBER.fullmatch(v) else cell(v)}" for v in values)
