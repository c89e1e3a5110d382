"""Corrections sheets in: an edited list of doubts, or labels that stand apart from their text."""

import re
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple
from unicodedata import normalize

from flexao.errors import FlexaoError
from flexao.formats.records import read_rows
from flexao.formats.word_keys import HASH, solid_spans, text_hash
from flexao.words import UD_CATEGORIES, Features, Sentence
from flexao.words.normal import normal_form
from flexao.words.partial import Constraint
from flexao.words.reading import CASES

ABSENT = "_"
_LABEL_COLUMNS = ("lemma", "upos", "feats", "case")
_SENTENCE_COLUMNS = ("sent_id", "hash", "text")
_FEATURE_NAMES = (
    "Abbr", "Animacy", "Aspect", "Case", "Clusivity", "Definite", "Degree", "Deixis", "DeixisRef",
    "Evident", "ExtPos", "Foreign", "Gender", "Mood", "NounClass", "Number", "NumType", "Person",
    "Polarity", "Polite", "Poss", "PronType", "Reflex", "Tense", "Typo", "VerbForm", "Voice",
)  # fmt: skip
_NO_FEATURES_AT_ALL = Features.of(dict.fromkeys(_FEATURE_NAMES, ABSENT))
_USUAL_SPELLING = {name.lower(): name for name in _FEATURE_NAMES}
_FEATURE = re.compile(r"([A-Za-z][A-Za-z0-9]*(?:\[[a-z0-9]+\])?)=(\w+(?:,\w+)*)")
_FORMULA_GUARD = re.compile(r"'(?=\s*[=+\-@＝＋－＠])")
_WHOLE_NUMBER = re.compile(r"([0-9]{1,9})(?:[.,]0+)?")


class Correction(NamedTuple):
    """A row of a sheet. Text that the row does not give is empty."""

    sheet: str
    line: int
    form: str
    label: Constraint
    word_id: int | None
    offset: int | None
    occurrence: int | None
    """The 2 of `como#2`."""
    hash: str
    cells: Mapping[str, str]

    def cell(self, column: str) -> str:
        return self.cells.get(column, "")

    def error(self, cause: str) -> FlexaoError:
        return FlexaoError(f"{self.form[:40]!r}: {cause}", self.sheet, self.line)


def read_sheet(
    path: Path, tagset: Collection[str] | None = UD_CATEGORIES, encoding: str | None = None
) -> list[Correction]:
    """The rows that label something. With no `tagset`, `upos` may hold any tag."""
    rows = []
    for line, cells in _table(path, encoding):
        for needed in (_LABEL_COLUMNS, _SENTENCE_COLUMNS):
            if cells.keys().isdisjoint(needed):
                cause = f"a corrections sheet needs one of the columns {', '.join(needed)}"
                raise FlexaoError(cause, path)
        try:
            if (label := _label(cells, tagset)) != Constraint():
                rows.append(_correction(str(path), line, cells, label))
        except ValueError as error:
            raise FlexaoError(str(error), path, line) from None
    return rows


def _table(path: Path, encoding: str | None) -> Iterator[tuple[int, dict[str, str]]]:
    for line, cells in read_rows(path, encoding, "form"):
        yield line, {_column(name): _as_typed(cell) for name, cell in cells.items()}


def _column(name: str) -> str:
    return re.sub(r"[\s-]+", "_", name.lower())


def _as_typed(cell: str) -> str:
    cell = normalize("NFC", cell).strip()
    return cell[1:].strip() if _FORMULA_GUARD.match(cell) else cell


def _correction(sheet: str, line: int, cells: Mapping[str, str], label: Constraint) -> Correction:
    form, hash = cells["form"], cells.get("hash", "").lower()
    if not form:
        raise ValueError("the form is missing, so the row cannot be checked against its word")
    if hash and not HASH.fullmatch(hash):
        raise ValueError(f"{hash[:40]!r} is not a sentence's hash, as `flexao doubts` writes it")
    if not hash and (text := cells.get("text")):
        hash = text_hash(text)
    if not hash and not cells.get("sent_id"):
        raise ValueError(f"the row names no sentence: give {' or '.join(_SENTENCE_COLUMNS)}")
    word_id, offset, occurrence = _number(cells, "id"), _number(cells, "offset"), None
    if word_id is None and (counted := re.fullmatch(r"(.+)#([1-9][0-9]{0,3})", form)):
        form, occurrence = counted[1], int(counted[2])
    return Correction(sheet, line, form, label, word_id, offset, occurrence, hash, cells)


def _number(cells: Mapping[str, str], column: str) -> int | None:
    if not (cell := cells.get(column)):
        return None
    if not (match := _WHOLE_NUMBER.fullmatch(cell)):
        raise ValueError(f"{column} must be a whole number, not {cell[:40]!r}")
    return int(match[1])


def _label(cells: Mapping[str, str], tagset: Collection[str] | None) -> Constraint:
    lemma, upos, feats, case = (cells.get(column, "") for column in _LABEL_COLUMNS)
    categories = frozenset(_category(tag, tagset) for tag in _alternatives(upos, "[|,]"))
    cases = frozenset(map(_case, _alternatives(case, "[|,]")))
    if categories and "PRON" not in map(str.upper, categories):
        cases = frozenset()  # Left over from when the word was taken for a pronoun.
    return Constraint(categories, _features(feats), _alternatives(lemma, r"\|"), cases)


def _alternatives(cell: str, separator: str) -> frozenset[str]:
    if cell in ("", ABSENT):
        return frozenset()
    parts = [" ".join(part.split()) for part in re.split(separator, cell)]
    return frozenset(parts if all(parts) else [" ".join(cell.split())])  # The word may be a bar.


def _category(tag: str, tagset: Collection[str] | None) -> str:
    if tagset is None or tag in tagset:
        return tag
    if tag.upper() not in tagset:
        raise ValueError(f"upos must be one of {', '.join(tagset)}, not {tag[:40]!r}")
    return tag.upper()


def _case(name: str) -> str:
    for case in CASES:
        if name.lower() in (case, case[:3]):
            return case
    raise ValueError(f"case must be one of {', '.join(CASES)}, not {name[:40]!r}")


def _features(cell: str) -> Features:
    if cell == ABSENT:
        return _NO_FEATURES_AT_ALL
    values: dict[str, str] = {}
    for pair in re.findall(r"[^|\s]+", re.sub(r"\s*([=,])\s*", r"\1", cell)):
        if not (match := _FEATURE.fullmatch(pair)):
            raise ValueError(f"feats must be Name=Value pairs with | between, not {pair[:40]!r}")
        name = _USUAL_SPELLING.get(match[1].lower(), match[1])
        if name in values:
            raise ValueError(f"feats has {name} twice: write alternatives as {name}=A,B")
        values[name] = ",".join(value[0].upper() + value[1:] for value in match[2].split(","))
    return Features.of(values)


def disagrees_on_case(label: Constraint) -> bool:
    """A sheet shows case twice, and it is easy to edit only one of them."""
    stated = (label.feats.get("Case"), *label.case)
    return stated in (("Acc", "dative"), ("Dat", "accusative"))


def words_spelt(form: str, sentence: Sentence) -> list[int]:
    """Capitals aside, which spreadsheets change."""
    wanted = normal_form(form).lower()
    return [i for i, each in enumerate(sentence.forms) if normal_form(each).lower() == wanted]


def find_word(row: Correction, sentence: Sentence) -> int:
    """The row's word in its sentence, whose words may since have been split differently."""
    spelt = words_spelt(row.form, sentence)
    if row.offset is not None:
        spans = solid_spans(sentence)
        # Its token may have grown at the front, or have lost what stood before the word.
        found = [i for i in spelt if spans[i][0] == row.offset]
        found = found or [i for i in spelt if spans[i][0] < row.offset < spans[i][1]]
        spelt = found or [i for i in spelt if _token_start(sentence, spans, i) == row.offset]
    elif row.occurrence:
        spelt = spelt[row.occurrence - 1 : row.occurrence]
    if row.word_id is not None and row.word_id - 1 in spelt:
        return row.word_id - 1
    if not spelt:
        raise row.error("its sentence has no such word there")
    if len(spelt) > 1:
        ids = " and ".join(str(index + 1) for index in spelt)
        raise row.error(f"words {ids} of its sentence are spelt so: say which in the column id")
    return spelt[0]


def _token_start(sentence: Sentence, spans: list[tuple[int, int]], index: int) -> int:
    """Of the run of tokens, with no space between them, that holds this word."""
    while index and sentence.space_after is not None and not sentence.space_after[index - 1]:
        index -= 1
    return spans[index][0]
