"""Telling the format of a lexicon's files from their content, and reading them."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path

from flexao.errors import FlexaoError
from flexao.formats.binaries import NotText
from flexao.formats.decoding import read_lines
from flexao.lexicon.imported.conventions import completed, is_complete
from flexao.lexicon.imported.delaf import Delaf
from flexao.lexicon.imported.entries import Label, LineReader, Report, Unusable
from flexao.lexicon.imported.morphobr import MorphoBr
from flexao.lexicon.imported.table import Table
from flexao.lexicon.imported.unimorph import UniMorph
from flexao.words.normal import normal_form

Row = tuple[str, str, Label]

# The first wins a tie.
_FORMATS: tuple[Callable[[], LineReader], ...] = (Table, MorphoBr, UniMorph, Delaf)
_SAMPLE_LINES = 500
_LONGEST_LINE = 2000
_NOT_A_LEXICON = "not a lexicon: expected FORM LEMMA UPOS columns, MorphoBr, UniMorph or DELAF"
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def _numbered_lines(path: Path) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(read_lines(path), 1):
        # A leading tab is an empty first column.
        if line := line.rstrip().lstrip(" \xa0"):
            yield number, line[: _LONGEST_LINE + 1]


def _lines_understood(reader: LineReader, sample: Sequence[tuple[int, str]], path: Path) -> int:
    count = 0
    for number, line in sample:
        try:
            count += bool(reader.entries(line))
        except Unusable:
            continue
        except FlexaoError as error:
            raise FlexaoError(str(error), path, number) from None
    return count


def _clean(word: str) -> str:
    if not word.isprintable() and _CONTROL.search(word):
        raise Unusable("a control character in the form or lemma")
    return word if word.isascii() else normal_form(word)


def _rows(reader: LineReader, line: str) -> list[Row]:
    if len(line) > _LONGEST_LINE:
        raise Unusable(f"longer than {_LONGEST_LINE:,} characters")
    rows = []
    for form, lemma, labels in reader.entries(line):
        form, lemma = _clean(form), _clean(lemma)
        for label in labels:
            if is_complete(label):
                rows.append((form, lemma, label))
            else:
                rows += [(form, lemma, each) for each in completed(form, lemma, label)]
    return rows


def _file_rows(path: Path, report: Report, in_folder: bool) -> Iterator[Row]:
    lines = _numbered_lines(path)
    sample = list(islice(lines, _SAMPLE_LINES))
    scores = [_lines_understood(kind(), sample, path) for kind in _FORMATS]
    reader = _FORMATS[scores.index(max(scores))]()
    if in_folder and max(scores) * 10 <= len(sample):
        raise NotText(_NOT_A_LEXICON, path)
    if max(scores) and reader.name not in report.formats:
        report.formats.append(reader.name)
    for number, line in chain(sample, lines):
        try:
            rows = _rows(reader, line)
        except Unusable as problem:
            if not max(scores):
                cause = f"{problem.reason}: {(problem.detail or line)[:60]!r}"
                raise FlexaoError(f"{_NOT_A_LEXICON} ({cause})", path, number) from None
            report.skip(problem.reason, f"{path.name}:{number}", problem.detail or line)
        else:
            report.used += bool(rows)
            yield from rows


def read_rows(path: Path, files: Sequence[Path], report: Report) -> Iterator[Row]:
    """The rows of `files`, which are `path` or those in that folder. Fills `report` as it goes."""
    in_folder = path.is_dir()
    for file in files:
        used = report.used
        try:
            yield from _file_rows(file, report, in_folder)
        except NotText:
            if not in_folder or report.used > used:
                raise
            report.skip("a whole file that is no lexicon", str(file.relative_to(path)), "")
    if in_folder and not report.used:
        raise FlexaoError("no lexicon in this folder", path)
    if report.skipped and not report.used:
        raise FlexaoError(f"no line can be used: {'; '.join(report.explanations())}", path)
