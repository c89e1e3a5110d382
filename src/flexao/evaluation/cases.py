"""Hard cases: sentences, each with one word and what must hold of it."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from flexao.errors import FlexaoError
from flexao.evaluation.tables import Table
from flexao.evaluation.verdicts import tally
from flexao.formats.decoding import read_lines
from flexao.formats.files import format_suffix
from flexao.tagger import Tagger
from flexao.words import Word
from flexao.words.normal import normal_form

_COLUMNS = "sentence, word, lemma, must hold"
_SAMPLE_LINES = 20
_ATTRIBUTES = ("upos", "case", "degree")


class Case(NamedTuple):
    line: int
    sentence: str
    word: str
    occurrence: int
    expected: dict[str, str]
    kind: str = ""


def _unquoted(cell: str) -> str:
    """Spreadsheets quote cells, but a sentence may have quotation marks of its own."""
    inner = cell[1:-1]
    if len(cell) > 1 and cell[0] == cell[-1] == '"' and '"' not in inner.replace('""', ""):
        return inner.replace('""', '"').strip()
    return cell


def _delimiter(sample: Sequence[str]) -> str:
    """Of those on most lines, the one least likely to be a sentence's own."""
    filled = [line for line in sample if line.strip() and not line.startswith("# ")] or sample
    found = (mark for mark in "\t;," if 2 * sum(mark in line for line in filled) >= len(filled))
    return next(found, "\t")


def _rows(path: Path, encoding: str | None) -> Iterator[tuple[int, list[str]]]:
    lines = read_lines(path, encoding)
    sample = list(islice(lines, _SAMPLE_LINES))
    delimiter = _delimiter(sample)
    for number, line in enumerate(chain(sample, lines), 1):
        if re.fullmatch(r'"?sep=."?\W*', line):
            continue
        if delimiter == "\t":
            cells = [_unquoted(" ".join(cell.split())) for cell in line.split("\t")]
        else:
            try:
                row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            except csv.Error as error:
                raise FlexaoError(f"not valid CSV: {error}", path, number) from None
            cells = [" ".join(cell.split()) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield number, cells


def _header(cells: Sequence[str]) -> list[int | None] | None:
    """If this row is a header, where it puts the four columns and the kind."""
    names = [cell.lstrip("# ").lower() for cell in cells]
    if "sentence" not in names or "word" not in names:
        return None
    places = [names.index(n) if n in names else None for n in ("sentence", "word", "lemma")]
    kind = names.index("kind") if "kind" in names else None
    others = [index for index, name in enumerate(names) if name and index not in (*places, kind)]
    named = [index for index in others if names[index].startswith("must")]
    return [*places, next(iter(named + others), None), kind]


def _is_comment(cells: Sequence[str]) -> bool:
    # A tweet may open with a hashtag.
    return cells[0].startswith("#") and (len(cells) == 1 or cells[0][1:2] in ("", " "))


def holds_cases(path: Path, encoding: str | None = None) -> bool:
    """Tell a cases file from a vertical corpus, which may be a `.tsv` or `.csv` too."""
    if format_suffix(path) not in (".tsv", ".csv") or not path.is_file():
        return False
    rows = [cells for _, cells in islice(_rows(path, encoding), _SAMPLE_LINES)]
    header = next(filter(None, map(_header, rows)), None)
    if header and format_suffix(path) == ".tsv":
        return True
    place = (header[0] or 0) if header else 0
    sentences = ["".join(cells[place : place + 1]) for cells in rows if not _is_comment(cells)]
    sentences = sentences[1:] or sentences  # The first may be a header that is not ours.
    return 2 * sum(" " in cell for cell in sentences) > len(sentences)


def _case(number: int, cells: list[str]) -> Case:
    if not 3 <= len(cells) <= 5 or not cells[0] or not cells[1]:
        raise ValueError(f"a case has these columns: {_COLUMNS}")
    sentence, word, lemma, conditions, kind = [*cells, "", ""][:5]
    expected = {"lemma": normal_form(lemma)} if lemma not in ("", "_") else {}
    for condition in conditions.replace("|", " ").split():
        name, _, value = condition.partition("=")
        if not value or not (name in _ATTRIBUTES or name[:1].isupper()):
            raise ValueError(f"{condition!r} is not Feature=Value, upos=, case= or degree=")
        expected[name] = value
    if not expected:
        raise ValueError("the case asks for nothing: give a lemma or a condition")
    form, _, occurrence = word.rpartition("#")
    if form and occurrence.isdecimal() and int(occurrence):
        return Case(number, sentence, normal_form(form), int(occurrence), expected, kind)
    return Case(number, sentence, normal_form(word), 1, expected, kind)


def _is_other_header(cells: Sequence[str]) -> bool:
    """A case has its word in its sentence, or at least a condition."""
    sentence, word = cells[0].lower(), cells[1].lower().partition("#")[0]
    return sentence.isalpha() and word not in sentence and "=" not in "".join(cells)


def read_cases(path: Path, encoding: str | None = None) -> list[Case]:
    cases: list[Case] = []
    places = None
    rows = list(_rows(path, encoding))
    first_header = next((number for number, cells in rows if _header(cells)), 0)
    for number, cells in rows:
        is_title = number < first_header and len(cells) < 3
        if header := _header(cells):
            places = header
        elif not (_is_comment(cells) or is_title):
            if not (places or cases) and len(cells) > 2 and _is_other_header(cells):
                cause = f"the header must name the columns {_COLUMNS}, not {', '.join(cells[:5])}"
                raise FlexaoError(cause, path, number)
            if places:
                cells = ["" if i is None or i >= len(cells) else cells[i] for i in places]
            try:
                cases.append(_case(number, cells))
            except ValueError as error:
                raise FlexaoError(str(error), path, number) from None
    if not cases:
        raise FlexaoError("there are no cases in it", path)
    return cases


def _value(word: Word, name: str) -> str | None:
    return word.feats.get(name) if name[0].isupper() else getattr(word.reading, name)


def _fault(case: Case, words: Sequence[Word]) -> dict[str, Any] | None:
    matches = [word for word in words if word.form == case.word]
    if len(matches) < case.occurrence:
        expected, found = {"word": case.word}, {"words": " ".join(word.form for word in words)}
    else:
        word = matches[case.occurrence - 1]
        expected = {name: v for name, v in case.expected.items() if _value(word, name) != v}
        found = {name: _value(word, name) or "_" for name in expected}
    place = {"line": case.line, "sentence": case.sentence, "word": case.word}
    return {**place, "expected": expected, "found": found} if expected else None


def score_cases(cases: Sequence[Case], tagger: Tagger) -> dict[str, Any]:
    documents = tagger.pipe(case.sentence for case in cases)
    faults = [_fault(case, doc.words) for case, doc in zip(cases, documents, strict=True)]
    failures = [fault for fault in faults if fault]
    totals = Counter(case.kind for case in cases if case.kind)
    right = Counter(case.kind for case, fault in zip(cases, faults, strict=True) if not fault)
    kinds = {kind: tally(right[kind], totals[kind]) for kind in sorted(totals)}
    return {**tally(len(cases) - len(failures), len(cases)), "kinds": kinds, "failures": failures}


def case_tables(result: dict[str, Any]) -> list[Table]:
    def listed(values: dict[str, str]) -> str:
        return " ".join(f"{name}={value}" for name, value in values.items())

    failures = [
        [f["line"], f["word"], listed(f["expected"]), listed(f["found"]), f["sentence"]]
        for f in result["failures"]
    ]
    totals = ("accuracy", "right", "total")
    kinds = [[kind, *(found[name] for name in totals)] for kind, found in result["kinds"].items()]
    return [
        Table("Cases", totals, [[result[name] for name in totals]]),
        Table("By kind", ("kind", *totals), kinds),
        Table("Failures", ("line", "word", "expected", "found", "sentence"), failures),
    ]
