"""Labels on sentences of several genres, which say only what every treebank agrees on."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby, islice
from pathlib import Path
from typing import NamedTuple
from unicodedata import normalize

from flexao.errors import FlexaoError
from flexao.formats.decoding import read_lines
from flexao.formats.files import format_suffix
from flexao.segmenter import Segmenter
from flexao.words import UD_CATEGORIES, VERBS, Features, Sentence
from flexao.words.partial import Constraint, PartialLabel, PartlyLabelled

CLITICS = ("me", "te", "nos", "vos")
CASE_CODES = {"C:acc": "accusative", "C:dat": "dative", "C:ref": "reflexive"}
TENSE_CODES = {
    "pres": ("Ind", "Pres"), "perf": ("Ind", "Past"), "impf": ("Ind", "Imp"),
    "plup": ("Ind", "Pqp"), "fut": ("Ind", "Fut"), "cond": ("Cnd", None), "imper": ("Imp", None),
    "spres": ("Sub", "Pres"), "simpf": ("Sub", "Imp"), "sfut": ("Sub", "Fut"),
}  # fmt: skip
_VALUES = {"m": "Masc", "f": "Fem", "s": "Sing", "p": "Plur", "-": None}
_FUNCTION_WORDS = frozenset(UD_CATEGORIES) - {*VERBS, "NOUN", "ADJ", "PROPN"}
_CELL = re.compile(r"([0-9]{1,9}) ([0-9]{1,9}) (\S+) (\S+)")
# A spreadsheet quotes a text that holds quotes. Other quotation marks are the sentence's own.
_QUOTED = re.compile(r'"[^"]*(?:""[^"]*)+"')
_NOMINAL = re.compile(r"(N:|A:|V:part-)([mf-])([sp-])")
_PERSONAL = re.compile(rf"V:(inf|{'|'.join(TENSE_CODES)})-([123])([sp])")
# Treebanks disagree on whether a word with a degree is its own lemma.
_WITH_DEGREE = re.compile(
    r"(?:.*inh|.*[ií]ssim|[oó]p?tim|p[eé]ssim|m[aá]xim|m[ií]nim)[oa]s?"
    r"|(?:melhor|pior|maior|menor)(?:es)?"
)


class Answer(NamedTuple):
    """What is accepted for a word of the token at `start` to `end`."""

    start: int
    end: int
    lemmas: str
    codes: str

    def label(self, form: str) -> PartialLabel:
        """For a word spelt so. Its lemmas are in lower case."""
        form = form.lower()
        lemmas = frozenset(self.lemmas.split("|"))
        lemmas = frozenset() if "_" in lemmas else lemmas
        return tuple(
            constraint
            for code in self.codes.split("|")
            if code not in CASE_CODES or form in CLITICS
            for constraint in _constraints(code, lemmas, bool(_WITH_DEGREE.fullmatch(form)))
        )


class LabelledLine(NamedTuple):
    line: int
    genre: str
    text: str
    answers: list[Answer]


def _any_of(upos: Sequence[str], lemmas: frozenset[str], **feats: str | None) -> Constraint:
    return Constraint(frozenset(upos), Features.of(feats), lemmas)


@cache
def _constraints(code: str, lemmas: frozenset[str], has_degree: bool) -> PartialLabel:
    if code in ("F", "P"):
        return (Constraint(_FUNCTION_WORDS if code == "F" else frozenset({"PROPN"})),)
    if code in CASE_CODES:
        return (Constraint(frozenset({"PRON"}), case=frozenset({CASE_CODES[code]})),)
    if code == "V:ger":
        return (_any_of(VERBS, lemmas, VerbForm="Ger"),)
    if code == "V:inf":  # The first and third persons singular have no ending.
        return (
            _any_of(VERBS, lemmas, VerbForm="Inf", Person="_", Number="_"),
            _any_of(VERBS, lemmas, VerbForm="Inf", Person="1,3", Number="Sing"),
        )
    if match := _PERSONAL.fullmatch(code):
        agreement = {"Person": match[2], "Number": _VALUES[match[3]]}
        if match[1] == "inf":
            return (_any_of(VERBS, lemmas, VerbForm="Inf", **agreement),)
        names = ("imper", "spres") if match[1] == "imper" else (match[1],)
        tenses = (TENSE_CODES[name] for name in names)
        return tuple(_any_of(VERBS, lemmas, Mood=m, Tense=t, **agreement) for m, t in tenses)
    if match := _NOMINAL.fullmatch(code):
        own = frozenset() if has_degree else lemmas
        return tuple(_nominal(match[1], own, _VALUES[match[2]], _VALUES[match[3]]))
    raise ValueError(f"{code[:40]!r} is not a label such as V:pres-3s, N:fp, A:ms, C:dat, P or F")


def _nominal(
    kind: str, lemmas: frozenset[str], gender: str | None, number: str | None
) -> Iterator[Constraint]:
    if kind == "N:":
        yield _any_of(["NOUN"], lemmas, Gender=gender, Number=number)
        return
    # Participles and adjectives pass for each other, and then the lemma cannot be compared.
    participle, free = kind != "A:", frozenset[str]()
    as_adjective, as_verb = (free, lemmas) if participle else (lemmas, free)
    yield _any_of(["ADJ"], as_adjective, Gender=gender, Number=number)
    yield _any_of(VERBS, as_verb, VerbForm="Part", Gender=gender, Number=number)
    if gender != "Fem" and number != "Plur":  # After ter, a participle agrees with nothing.
        yield _any_of(VERBS, as_verb, VerbForm="Part", Gender="_", Number="_")
        if participle:
            yield _any_of(["ADJ"], free, Gender="_", Number="_")


def _rows(path: Path, encoding: str | None) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(read_lines(path, encoding), 1):
        if line.strip() and not line.startswith("#"):
            yield number, line.rstrip().split("\t")


def holds_genre_labels(path: Path, encoding: str | None = None) -> bool:
    is_table = format_suffix(path) in (".tsv", ".txt") and path.is_file()
    rows = islice(_rows(path, encoding), 5) if is_table else ()
    return any(len(cells) > 2 and _CELL.fullmatch(cells[2].strip()) for _, cells in rows)


def read_genre_labels(path: Path, encoding: str | None = None) -> list[LabelledLine]:
    lines = []
    for number, (genre, *cells) in _rows(path, encoding):
        try:
            if not cells or not cells[0].strip() or genre.strip() in ("", "all"):
                raise ValueError("a row has a genre other than 'all', a text, then a cell a word")
            text, cells = cells[0], [cell.strip().strip('"') for cell in cells[1:]]
            if _QUOTED.fullmatch(text):
                text = text[1:-1].replace('""', '"')
            answers = [_answer(cell, text) for cell in cells if cell]
        except ValueError as error:
            raise FlexaoError(str(error), path, number) from None
        lines.append(LabelledLine(number, genre.strip(), text, answers))
    if not any(line.answers for line in lines):
        raise FlexaoError("there are no labelled words in it", path)
    return lines


def _answer(cell: str, text: str) -> Answer:
    if not (match := _CELL.fullmatch(cell)):
        raise ValueError(f"expected START END LEMMAS LABELS, found {cell[:40]!r}")
    answer = Answer(int(match[1]), int(match[2]), normalize("NFC", match[3]), match[4])
    if not answer.start < answer.end <= len(text):
        raise ValueError(f"{cell[:40]!r} is not within the text's {len(text)} characters")
    answer.label("")
    return answer


def segmented(lines: Sequence[LabelledLine], segmenter: Segmenter) -> list[Sentence]:
    return [next(segmenter.lines([line.text], line=line.line), Sentence([])) for line in lines]


def words_at(answer: Answer, spans: Sequence[tuple[int, int]]) -> list[int]:
    return [i for i, (start, end) in enumerate(spans) if start < answer.end and end > answer.start]


def partly_labelled(path: Path, encoding: str | None = None) -> Iterator[PartlyLabelled]:
    """The labels on the segmenter's words, for calibration. `# genre` is a comment."""
    lines = read_genre_labels(path, encoding)
    for line, sentence in zip(lines, segmented(lines, Segmenter()), strict=True):
        labels: list[PartialLabel] = [()] * len(sentence.forms)
        for _, grouped in groupby(line.answers, key=lambda answer: answer[:2]):
            answers = list(grouped)
            for index, answer in _paired(answers, sentence):
                labels[index] = tuple(map(_in_any_case, answer.label(sentence.forms[index])))
        sentence.comments.append(f"# genre = {line.genre}")
        yield PartlyLabelled(sentence, labels)


def _paired(answers: Sequence[Answer], sentence: Sentence) -> Iterator[tuple[int, Answer]]:
    """A token's answers with its words, where it is clear which belongs to which."""
    words = words_at(answers[0], sentence.spans or ())
    if len(words) == len(answers):
        yield from zip(words, answers, strict=True)
        return
    clitics = [index for index in words if sentence.forms[index].lower() in CLITICS]
    for answer in answers:
        if answer.codes.startswith("V:") and words:
            yield words[0], answer
        elif answer.codes.startswith("C:") and len(clitics) == 1:
            yield clitics[0], answer


def _in_any_case(constraint: Constraint) -> Constraint:
    spellings = {case(lemma) for lemma in constraint.lemmas for case in (str.capitalize, str.upper)}
    return constraint._replace(lemmas=constraint.lemmas | spellings)
