"""A word a row, for spreadsheets: TSV and CSV."""

import re
from collections.abc import Iterable
from functools import cached_property

from flexao.formats.conllu_writer import token_rows
from flexao.formats.word_rows import LAST_COLUMNS, Layout, word_layout
from flexao.formats.writer import CARRIED, NUMBER, PLACES, Origin, Writer, per_reading, place_of
from flexao.words import Reading, Sentence

EXCEL_UTF8_MARK = "\ufeff"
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


def csv_cell(text: str) -> str:
    text = cell(text)
    return f'"{text}"' if ("," in text or ";" in text) and text[0] != '"' else text


def row(cells: Iterable[str]) -> str:
    return "\t".join(map(cell, cells))


def _labels(reading: Reading) -> list[str]:
    return [reading.lemma, reading.upos, reading.tag, reading.feats, reading.case or ""]


class TsvWriter(Writer):
    """Spells out the cells of `word_rows` itself, which is twice as quick."""

    delimiter, cell = "\t", staticmethod(cell)
    reading_cells = staticmethod(per_reading(lambda reading: row(_labels(reading))))

    @cached_property
    def _layout(self) -> Layout:
        return word_layout(self.first, self.senses, self.parse)

    def head(self) -> str:
        return f"{EXCEL_UTF8_MARK}{self.delimiter.join(map(self.cell, self._layout.columns()))}\n"

    def sentence(self, sentence: Sentence, origin: Origin) -> str:
        tab, cell, place = self.delimiter, self.cell, place_of(sentence.comments)
        sent_id = cell(sentence.comment("sent_id") or "") or NUMBER
        places = tab.join([cell(place[name]) if name in place else "" for name in PLACES])
        rows, words, carried = [], sentence.words, CARRIED * bool(origin.name)
        norms, bases = sentence.norms, sentence.bases
        for token, first, end, _ in token_rows(sentence):
            for index in range(first, end):
                word = words[index]
                form, reading, start = cell(word.form), word.reading, word.start
                span = tab if start is None else f"{start}{tab}{word.end}"
                asked = tab + cell(word.sense or "") if self.senses else ""
                if self.parse:
                    asked += f"{tab}{word.head}{tab}{cell(word.deprel or '')}"
                rows.append(
                    f"{sent_id}{tab}{index + 1}{tab}{form}{tab}{self.reading_cells(reading)}"
                    f"{tab}{cell(token)}{tab}{span}{tab}{word.confidence:.4f}{asked}{carried}"
                    f"{tab}{cell(norms[index])}"
                    f"{tab}{cell(bases[index])}{tab}{places}\n"
                )
        return "".join(rows)

    def empty_record(self, origin: Origin) -> str:
        before, after = len(self._layout.own) - 1, len(LAST_COLUMNS)
        return f"{self.delimiter * before}{CARRIED}{self.delimiter * after}\n"

    def carried(self, origin: Origin) -> str:
        texts = ["" if value is None else str(value) for value in self._layout.carried(origin)]
        return "".join(self.delimiter + self._carried_cell(text) for text in texts)

    def _carried_cell(self, text: str) -> str:
        if _NEGATIVE_NUMBER.fullmatch(text):
            return f'"{text}"' if self.delimiter in text else text
        return self.cell(text)


class CsvWriter(TsvWriter):
    delimiter, cell = ",", staticmethod(csv_cell)
    reading_cells = staticmethod(per_reading(lambda r: ",".join(map(csv_cell, _labels(r)))))
