"""A chunk is what stands between white space. Each distinct one is analysed once.

Its opening is its leading punctuation, then `A`, `a` or `9` for its first word. Its ending is its
trailing punctuation, after a letter if its last word is an abbreviation. Marks that act alike share
a sign, so the style of quotes and dashes moves no sentence boundary.
"""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass

from flexao.segmenter.abbreviations import Abbreviations
from flexao.segmenter.context import is_doubtful
from flexao.segmenter.limits import MAX_TOKEN
from flexao.segmenter.multiwords import FUSED_ENDINGS, split_words
from flexao.segmenter.run_ons import sentence_starts
from flexao.segmenter.tables import CONTRACTIONS, LISTS
from flexao.segmenter.tokens import is_initial, split_tokens
from flexao.words.normal import is_visible, normal_form
from flexao.words.notation import SUPERSCRIPTS, is_markup
from flexao.words.sentence import Multiword

LEADING, CLOSING, INITIAL, EMOJI = "L", "C", "I", "☺"
ABBREVIATED = (LEADING, CLOSING, INITIAL)
QUOTE = '"'
"""A quotation mark that does not show whether it opens or closes."""

_SIGNS = {
    mark: sign
    for sign, marks in {
        ".": ".", "?": "?!", "…": "…", ",": ",", ";": ";", ":": ":", "-": "-–—―", "*": "*•·▪●◦",
        "(": "([{¿¡", ")": ")]}", "«": "«‹„", "»": "»›", QUOTE: "\"'“”‘’`´", "%": "%",
    }.items()
    for mark in marks
}  # fmt: skip
_EMOTICONS = LISTS["emoticon"]

_CAPACITY = 80_000
_LONGEST_CACHED = 40
_BEYOND_LATIN_1 = re.compile("[^ -¬®-ÿ]").search
THOUSANDS = re.compile(r"[0-9]{3}(?:,[0-9]+)?").fullmatch
"""What may follow a space inside a number."""
_MAY_HAVE_MARKUP = re.compile(rf"[_\[{SUPERSCRIPTS}]").search
_STOP_BEFORE_CAPITAL = re.compile(r"[.!?…].{0,12}[A-ZÀ-Ü]").search
_OPENING_MARKS = {"(": "(", "«": "«", "“": "«", '"': "«"}
_MARKS = {",": ",", ".": ".", ";": ";", ":": ":", "?": "?", "!": "?", ")": ")"}


class ChunkTooLong(Exception):
    """Carries the chunk, so that the caller can say where it is."""


@dataclass(slots=True)
class Chunk:
    text: str
    """In normal form."""
    word: str
    """Its first word, in lower case; empty if it has none."""
    opening: str
    ending: str
    forms: tuple[str, ...] | None = None
    """Its words. None, for most chunks: the text is the one word."""
    joined: tuple[int, ...] = ()
    """The words whose token has no space after it."""
    multiwords: tuple[tuple[int, Multiword], ...] = ()
    doubtful: bool = False
    """It needs a second look in its sentence: it has a contraction that the context must confirm,
    it may continue a number, or it has `starts`."""
    starts: tuple[int, ...] = ()
    """The tokens that begin a sentence although no space comes before them."""

    def tokens(self) -> Iterator[tuple[str, int]]:
        """Each token, and the number of words in it."""
        forms, multiwords, index = self.forms or (self.text,), dict(self.multiwords), 0
        while index < len(forms):
            token, size, _ = multiwords.get(index) or Multiword(forms[index], 1)
            yield token, size
            index += size


class Chunks(dict[str, Chunk | None]):
    """A bounded cache. Threads may share it: at worst, two analyse the same chunk.

    A chunk of invisible characters alone is None.
    """

    def __init__(self, abbreviations: Abbreviations) -> None:
        self.abbreviations = abbreviations

    def look_up(self, written: list[str]) -> list[Chunk]:
        return list(filter(None, map(self.__getitem__, written)))

    def __missing__(self, written: str) -> Chunk | None:
        if len(written) > _LONGEST_CACHED:
            return _analyse(written, self.abbreviations)
        if len(self) >= _CAPACITY:
            self.clear()
        known = self.abbreviations
        chunk = self[written] = _analyse_common(written, known) or _analyse(written, known)
        return chunk


def _analyse_common(text: str, abbreviations: Abbreviations) -> Chunk | None:
    """A short cut for a plain word, perhaps with one punctuation mark after it."""
    form, mark = text, ""
    if not text.isalpha():
        form, mark = text[:-1], _MARKS.get(text[-1], "")
        if not (mark and form.isalpha()):
            return _analyse_number(text, mark) if text[0].isdigit() else _analyse_opened(text)
    word = form if form.islower() else form.lower()
    if word in CONTRACTIONS or word.endswith(FUSED_ENDINGS):
        return None
    if not form.isascii() and _BEYOND_LATIN_1(form):
        return None
    opening = "a" if form[0] == word[0] else "A"
    if not mark:
        return Chunk(text, word, opening, "")
    if mark == "." and (
        len(word) == 1 or word[-1] in "ºª" or abbreviations.leads(text) is not None
    ):
        return None
    return Chunk(text, word, opening, mark, (form, text[-1]), (0,))


def _analyse_number(text: str, mark: str) -> Chunk | None:
    """A short cut for digits that cannot continue a number."""
    form = text[:-1] if mark else text
    if len(form) == 3 or not (form.isdigit() and form.isascii()):
        return None
    return (
        Chunk(text, form, "9", mark, (form, text[-1]), (0,)) if mark else Chunk(text, form, "9", "")
    )


def _analyse_opened(text: str) -> Chunk | None:
    """A short cut for a plain word after an opening bracket or quote."""
    form, mark = text[1:], _OPENING_MARKS.get(text[0])
    if not (mark and form.isalpha() and form.isascii()) or form.lower() in CONTRACTIONS:
        return None
    if form.endswith(FUSED_ENDINGS):
        return None
    opening = mark + ("a" if form[0].islower() else "A")
    return Chunk(text, form.lower(), opening, "", (text[0], form), (0,))


def _analyse(written: str, abbreviations: Abbreviations) -> Chunk | None:
    if len(written) > MAX_TOKEN:
        raise ChunkTooLong(written)
    if not is_visible(written):
        return None
    text = normal_form(written)
    tokens = split_tokens(text, abbreviations)
    chunk = chunk_of(tokens, _edges(tokens, abbreviations))
    if _STOP_BEFORE_CAPITAL(text) and (starts := sentence_starts(tokens)):
        chunk.starts, chunk.doubtful = starts, True
    elif THOUSANDS(tokens[0]):
        chunk.forms, chunk.doubtful = chunk.forms or (text,), True
    return chunk


def chunk_of(tokens: list[str], edges: tuple[str, str, str], whole: Container[int] = ()) -> Chunk:
    """The chunk with these tokens, each split into its words unless its index is in `whole`."""
    forms: list[str] = []
    multiwords = []
    doubtful, last = False, 0
    for index, token in enumerate(tokens):
        words, last = (token,) if index in whole else split_words(token), len(forms)
        if len(words) > 1:
            multiwords.append((last, Multiword(token, len(words))))
            doubtful = doubtful or is_doubtful(token)
        forms += words
    text = "".join(tokens)
    if len(forms) == 1:
        return Chunk(text, *edges)
    return Chunk(text, *edges, (*forms,), (*range(last),), (*multiwords,), doubtful)


def _edges(tokens: list[str], abbreviations: Abbreviations) -> tuple[str, str, str]:
    """The first word in lower case, the opening and the ending."""
    if len(tokens) > 1 and _MAY_HAVE_MARKUP("".join(tokens)):
        tokens = [token for token in tokens if not is_markup(token)] or tokens
    signs = [_sign(token) for token in tokens]
    if all(signs):
        marks = _shortened("".join(signs))
        if marks != QUOTE:
            marks = marks.replace(QUOTE, "«" if marks[0] == QUOTE and marks[1] in "(…-" else "»")
        return "", marks, marks
    first = signs.index("")
    last = len(signs) - 1 - signs[::-1].index("")
    word = tokens[first]
    case = "A" if word[0].isupper() else "9" if word[0].isdigit() else "a"
    opening = _shortened("".join(signs[:first]).replace(QUOTE, "«"))
    ending = _shortened("".join(signs[last + 1 :]).replace(QUOTE, "»").replace("%", ""))
    return word.lower(), opening + case, _abbreviation(tokens[last], abbreviations) + ending


def _sign(token: str) -> str:
    """The class of a punctuation mark or emoji; empty for a word."""
    first = token[0]
    if first.isalnum():
        return ""
    if token.lower() in _EMOTICONS or first >= "\U0001f000" or "\u2600" <= first <= "\u2bff":
        return EMOJI
    if token.startswith(".."):
        return "…"
    return _SIGNS.get(first) or ("" if token[-1].isalnum() else "%")


def _shortened(signs: str) -> str:
    if len(signs) < 2:
        return signs
    return "".join(sign for sign, before in zip(signs, " " + signs, strict=False) if sign != before)


def _abbreviation(token: str, abbreviations: Abbreviations) -> str:
    if "." not in token:
        return ""
    if is_initial(token):
        return INITIAL
    leads = abbreviations.leads(token)
    if leads:
        return LEADING
    if token[-1] != ".":
        return ""
    return CLOSING if leads is not None or not token.isupper() else INITIAL
