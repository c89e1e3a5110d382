"""CoNLL-U in. Everything is kept, so that writing a sentence gives back what was read."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from flexao.errors import FlexaoError
from flexao.formats.limits import MAX_LINE_CHARACTERS, MAX_SENTENCE_WORDS, MAX_WORD_CHARACTERS
from flexao.words import Columns, Features, Multiword, Reading, Sentence

COLUMN_NAMES = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
_RANGE = re.compile(r"([1-9][0-9]{0,5})-([1-9][0-9]{0,5})")
_EMPTY_NODE = re.compile(r"([0-9]{1,6})\.[1-9][0-9]*")


def parse_conllu(
    lines: Iterable[str], source: str = "<string>", first_line: int = 1
) -> Iterator[Sentence]:
    draft, number = _Draft(), first_line
    for number, line in enumerate(lines, first_line):
        try:
            if line and not line.isspace():
                draft.add(line.rstrip("\r\n"))
            elif draft.has_rows():  # Comments that stand alone go with the next sentence.
                yield draft.finish()
                draft = _Draft()
        except _Malformed as error:
            raise FlexaoError(str(error), source, number) from None
    if draft.size:
        try:
            yield draft.finish()
        except _Malformed as error:
            raise FlexaoError(str(error), source, number) from None


class _Malformed(Exception):
    pass


@lru_cache(maxsize=1 << 15)
def _reading(lemma: str, upos: str, feats: str) -> Reading:
    if feats != "_" and not all("=" in pair for pair in feats.split("|")):
        raise _Malformed(f"FEATS must be Name=Value pairs or _, not {feats[:40]!r}")
    return Reading(lemma, upos, Features("" if feats == "_" else feats))


def _mend(cells: list[str]) -> list[str]:
    """Drop the padding that editors and spreadsheets add, and refuse any other fault."""
    while len(cells) > len(COLUMN_NAMES) and not cells[-1].strip():
        cells.pop()
    if len(cells) != len(COLUMN_NAMES):
        spaced = len(cells) == 1 and len(cells[0].split()) >= len(COLUMN_NAMES)
        raise _Malformed(
            f"expected 10 tab-separated CoNLL-U columns, found {len(cells)}"
            + (" (are they separated by spaces?)" if spaced else "")
        )
    cells = [cell.strip(" ") or cell for cell in cells]
    if "" in cells:
        raise _Malformed(
            f"the {COLUMN_NAMES[cells.index('')]} column is empty: write _ for no value"
        )
    return cells


class _Draft:
    """The sentence being read."""

    def __init__(self) -> None:
        self.columns: list[Columns] = []
        self.sentence = Sentence([], columns=self.columns)
        self.size = 0
        self.token_end = 0

    def has_rows(self) -> bool:
        return bool(self.columns or self.token_end or self.sentence.empty_nodes)

    def add(self, line: str) -> None:
        sentence = self.sentence
        self.size += len(line)
        if self.size > MAX_LINE_CHARACTERS:
            raise _Malformed(
                f"the sentence is over the limit of {MAX_LINE_CHARACTERS:,} characters"
            )
        if line[0] == "#" or (line[0] == " " and line.lstrip(" ")[:1] == "#"):
            if self.has_rows():
                raise _Malformed("a comment inside a sentence: is a blank line missing before it?")
            sentence.comments.append(line.lstrip(" ").rstrip("\t"))
            return
        cells = line.split("\t")
        if len(cells) != len(COLUMN_NAMES) or "" in cells or " " in line:
            cells = _mend(cells)
        number, form, lemma, upos, xpos, feats, head, deprel, deps, misc = cells
        if max(len(form), len(lemma), len(upos), len(feats)) > MAX_WORD_CHARACTERS:
            raise _Malformed(f"a column is over the limit of {MAX_WORD_CHARACTERS:,} characters")
        count = len(self.columns)
        if number != str(count + 1):
            self._add_range_or_empty_node(cells)
            return
        if count == MAX_SENTENCE_WORDS:
            raise _Malformed(f"the sentence is over the limit of {MAX_SENTENCE_WORDS:,} words")
        if head != "_" and not head.isdecimal():
            raise _Malformed(f"HEAD must be a number or _, not {head[:40]!r}")
        sentence.forms.append(form)
        sentence.readings.append(_reading(lemma, upos, feats))
        self.columns.append(Columns(xpos, head, deprel, deps, misc))

    def _add_range_or_empty_node(self, cells: list[str]) -> None:
        number, count = cells[0], len(self.columns)
        if match := _RANGE.fullmatch(number):
            first, last = map(int, match.groups())
            if first <= self.token_end:
                raise _Malformed(f"the range {number} overlaps the one before it")
            if first != count + 1 or last <= first:
                raise _Malformed(
                    f"the range {number} must start at word {count + 1} and end after it"
                )
            kept = "\t".join(cells[2:])
            self.sentence.multiwords[count] = Multiword(cells[1], last - count, kept)
            self.token_end = last
        elif match := _EMPTY_NODE.fullmatch(number):
            if int(match[1]) != count:
                raise _Malformed(f"the empty node {number} must follow word {match[1]}")
            self.sentence.empty_nodes.setdefault(count, []).append("\t".join(cells))
        else:
            hint = ": is a blank line missing before it?" if number == "1" else ""
            raise _Malformed(f"expected the ID {count + 1}, found {number[:40]!r}{hint}")

    def finish(self) -> Sentence:
        if not self.columns:
            raise _Malformed("a sentence without words: is the file cut short?")
        if self.token_end > len(self.columns):
            raise _Malformed(f"the sentence ends before word {self.token_end}, which a range names")
        self.sentence.text = self.sentence.comment("text") or ""
        return self.sentence
