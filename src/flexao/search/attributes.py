"""A tagged sentence as a query sees it: a column of strings for each attribute.

Everything is searched as CoNLL-U, even what was just tagged, so that searching a text and
searching its tagged copy cannot differ.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from functools import cache, lru_cache
from io import StringIO
from unicodedata import combining, normalize

from flexao.formats.conllu_reader import parse_conllu
from flexao.formats.conllu_writer import format_sentence
from flexao.formats.decoding import plain_lines
from flexao.formats.limits import MAX_LINE_CHARACTERS, MAX_SENTENCE_WORDS
from flexao.formats.writer import Remembered
from flexao.words import Features, Reading, Sentence
from flexao.words.reading import CASES

ABSENT = "_"
ATTRIBUTES = (
    "word", "lemma", "upos", "tag", "case", "deprel", "head", "norm", "base", "feats", "form",
)  # fmt: skip
OF_HEAD = "head."
"""Before an attribute, asks it of the word's head."""
FEATURES = (
    "Abbr", "AdpType", "Animacy", "Aspect", "Case", "Clusivity", "ConjType", "Definite", "Degree",
    "Deixis", "DeixisRef", "Evident", "ExtPos", "Foreign", "Gender", "Hyph", "Mood", "NameType",
    "NounClass", "Number", "NumForm", "NumType", "PartType", "Person", "Polarity", "Polite",
    "Poss", "PrepCase", "PronType", "PunctSide", "PunctType", "Reflex", "Style", "Tense", "Typo",
    "VerbForm", "VerbType", "Voice",
)  # fmt: skip
_COLUMNS = {"word": 1, "form": 1, "lemma": 2, "upos": 3, "feats": 5, "head": 6, "deprel": 7}
_XPOS, _MISC, _WIDTH = 4, 9, 10
_IDS = [str(number) for number in range(1, MAX_SENTENCE_WORDS + 1)]
_CASE_LETTERS = {case[0]: case for case in CASES}
_COMMENTS = re.compile(r"(?:#.*\n)*")
_BLANK_LINE = re.compile(r"\n[^\S\n]*\n")
_ROW = re.compile(r"^ *[^#\s]", re.MULTILINE)
_SENT_ID = re.compile(r"^#\s*sent_id\s*=(.*)", re.MULTILINE)
_MULTIWORD = re.compile(
    r"\n([1-9][0-9]{0,5})-([0-9]{1,6})\t([^\t\n]+)\t(?:[^\t\n]*\t){7}([^\t\n]*)(?=(?:\n[0-9]+\.[0-9].*)*\n\1\t)"
)
_PADDING = re.compile(r" (?:[\t\n]|$|(?<=\t ))")
_EMPTY_NODE = re.compile(r"\n[0-9]+\.[0-9]+\t.*")


def complaint_about(name: str, others: Sequence[str] = ()) -> str | None:
    """Why `name` is no attribute, if it is none. A feature may have a layer: `Number[psor]`."""
    if name.startswith(OF_HEAD):
        name, others = name.removeprefix(OF_HEAD), ()
    known = [*ATTRIBUTES, *others]
    if name in known or re.sub(r"\[[a-z]+\]$", "", name) in FEATURES:
        return None
    by_letters = {each.lower(): each for each in (*FEATURES, *known)} | {"xpos": "tag"}
    for near in get_close_matches(name.lower(), by_letters, 1, 0.7):
        return f"no attribute {name!r}: did you mean {by_letters[near]}?"
    return f"no attribute {name!r}: there are {', '.join(known)}, and UD features such as Mood"


def without_accents(text: str) -> str:
    return "".join([c for c in normalize("NFD", text) if not combining(c)])


@cache
def _feature(name: str) -> Remembered[str, str]:
    return Remembered(lambda feats: Features(feats).get(name) or ABSENT)


@lru_cache(maxsize=8192)
def _derived_tag(upos: str, feats: str) -> str:
    return Reading("", upos, Features("" if feats == ABSENT else feats)).tag


class Words:
    """The cells of a sentence's word lines, in one list, so that a column is a slice."""

    __slots__ = ("_cells", "_parts", "block", "comments", "doc", "plain", "size", "spans")

    def __init__(self, block: str, spans: Sequence[tuple[int, int]] | None = None) -> None:
        """`block` lacks its last line end. Unless it is `plain`, only the full reader will do."""
        start = _COMMENTS.match(block).end()  # type: ignore[union-attr]
        self.block, self.comments, self.spans = block, block[:start], spans
        self.doc: str | None = None
        """The id of the last `# newdoc`, which whoever reads the file in order sets."""
        lines = "\n" + block[start:]
        if not self._split(lines):
            self._split(_EMPTY_NODE.sub("", lines))
        if " " in lines and _PADDING.search(lines):
            self.plain = False

    def _split(self, lines: str) -> bool:
        # Between each two stretches of words, a multiword token's first id, last id, form and MISC.
        self._parts = parts = _MULTIWORD.split(lines)
        self._cells = cells = "".join(parts[::5]).replace("\n", "\t").split("\t")
        del cells[0]
        self.size = size = len(cells) // _WIDTH
        self.plain = size > 0 and len(cells) == size * _WIDTH and cells[::_WIDTH] == _IDS[:size]
        self.plain = self.plain and all(cells)
        reach = 0
        for at in range(1, len(parts), 5):
            if not reach < int(parts[at]) < (reach := int(parts[at + 1])) <= size:
                self.plain = False
        return self.plain

    @classmethod
    def of(cls, sentence: Sentence) -> "Words":
        block = format_sentence(sentence, "", keep_misc=False).rstrip("\n")
        return cls(normalize("NFC", block), sentence.spans)

    @property
    def sent_id(self) -> str | None:
        found = _SENT_ID.search(self.comments)
        return (found and found[1].strip()) or None

    def column(self, name: str) -> list[str]:
        if name in _COLUMNS:
            return self._cells[_COLUMNS[name] :: _WIDTH]
        if name.startswith(OF_HEAD):
            values = dict(zip(_IDS, self.column(name.removeprefix(OF_HEAD)), strict=False))
            return [values.get(head, ABSENT) for head in self.column("head")]
        if name == "tag":
            return self._tags()
        if name == "case":
            return self._cases()
        if name == "norm":
            return self._stated("Norm", self.column("word"))
        if name == "base":
            return self._stated("Base", self.column("lemma"))
        return list(map(_feature(name).__getitem__, self.column("feats")))

    def labels(self, index: int) -> str:
        """A word's form, lemma, upos, tag and feats, with tabs between."""
        cells = self._cells[index * _WIDTH + 1 : index * _WIDTH + 6]
        if cells[3] == ABSENT:
            cells[3] = _derived_tag(cells[2], cells[4])
        return "\t".join(cells)

    def labels_and_arc(self, index: int) -> str:
        """`labels`, then its head and deprel."""
        return "\t".join(
            [self.labels(index), *self._cells[index * _WIDTH + 6 : index * _WIDTH + 8]]
        )

    def tokens(self) -> list[str]:
        """For each word, the text it opens, with any space after: `no `, then nothing for `o`."""
        pairs = zip(self.column("word"), self._cells[_MISC::_WIDTH], strict=True)
        texts = [form if "SpaceAfter=No" in misc else form + " " for form, misc in pairs]
        for at in range(1, len(self._parts), 5):
            first, end = int(self._parts[at]) - 1, int(self._parts[at + 1])
            form, misc = self._parts[at + 2 : at + 4]
            spaced = "SpaceAfter=No" not in misc
            texts[first:end] = [form + " " * spaced, *[""] * (end - first - 1)]
        return texts

    def _tags(self) -> list[str]:
        tags = self._cells[_XPOS::_WIDTH]
        if ABSENT not in tags:
            return tags
        derived = map(_derived_tag, self.column("upos"), self.column("feats"))
        return [other if tag == ABSENT else tag for tag, other in zip(tags, derived, strict=True)]

    def _stated(self, key: str, values: list[str]) -> list[str]:
        if f"{key}=" in self.block:
            for index, misc in enumerate(self._cells[_MISC::_WIDTH]):
                if key in misc and (value := Features(misc).get(key)):
                    values[index] = value.replace(r"\p", "|")
        return values

    def _cases(self) -> list[str]:
        """From the STRING tag; in a treebank without it, as training would derive them."""
        cases, tags = [ABSENT] * self.size, self._cells[_XPOS::_WIDTH]
        for index, upos in enumerate(self.column("upos")):
            if upos != "PRON":
                continue
            if len(tag := tags[index]) == 11 and tag[0] == "P" and "PronCase" not in self.block:
                cases[index] = _CASE_LETTERS.get(tag[8], ABSENT)
            elif "PronType=Prs" in self._cells[index * _WIDTH + _COLUMNS["feats"]]:
                return self._derived_cases()
        return cases

    def _derived_cases(self) -> list[str]:
        from flexao.formats.corpus import with_stated_case
        from flexao.words.case import derive_cases

        sentence = with_stated_case(next(parse_conllu(StringIO(self.block))))
        derive_cases(sentence)
        return [reading.case or ABSENT for reading in sentence.readings]


def scan_conllu(pieces: Iterable[str], source: str) -> Iterator[Words]:
    """Several times as quick as `parse_conllu`, which gets whatever is odd, to mend or refuse."""
    line, comments = 1, ""
    for block in _blocks(pieces):
        block, comments = comments + block, ""
        words = Words(block)
        if words.plain:
            yield words
        elif _ROW.search(block) or len(block) > MAX_LINE_CHARACTERS:
            lines = plain_lines(StringIO(block + "\n\n"))
            yield from map(Words.of, parse_conllu(lines, source, line))
        elif block.strip():  # Comments that stand alone go with the next sentence.
            comments = block + "\n\n"
            continue
        line += block.count("\n") + 2
    yield from map(Words.of, parse_conllu(StringIO(comments.rstrip()), source, line))


def _blocks(pieces: Iterable[str]) -> Iterator[str]:
    """What lies between blank lines, in NFC. One past the limit goes early, to be refused."""
    held: list[str] = []
    size, after_return = 0, False
    for piece in filter(None, pieces):
        piece, after_return = piece.removeprefix("\n" * after_return), piece[-1] == "\r"
        if "\r" in piece:
            piece = piece.replace("\r\n", "\n").replace("\r", "\n")
        held.append(piece)
        size += len(piece)
        if size > 2 * MAX_LINE_CHARACTERS:
            yield "".join(held)
            held, size = [], 0
        elif _BLANK_LINE.search("".join(held[-2:])):
            *blocks, rest = _BLANK_LINE.split(normalize("NFC", "".join(held)))
            yield from blocks
            held, size = [rest], len(rest)
    yield normalize("NFC", "".join(held)).rstrip("\n\x1a")
