"""Where the sentences of a paragraph end: rules where they are sure, a model elsewhere."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Protocol

from flexao.segmenter.chunks import Chunk
from flexao.segmenter.edges import ABBREVIATED, EMOJI, INITIAL, LEADING, QUOTE
from flexao.segmenter.limits import MAX_SENTENCE
from flexao.segmenter.tables import LISTS

_BINDING = LISTS["binding"]
_NUMBERING = re.compile(r"(?:\d{1,3}(?:\.\d{1,3})*|[IVX]{1,5}|[A-Za-z])\.?[.)]").fullmatch
_NEVER_OPENS = frozenset(".,;:?)»%" + EMOJI)
_LOOK_BACK = 60


class Judge(Protocol):
    def ends(self, chunks: Sequence[Chunk], start: int, index: int) -> bool:
        """Does the sentence that began at `start` end before `index`?"""

    def is_common(self, word: str) -> bool:
        """Is the word known, and written in lower case except when a sentence begins with it?"""

    def is_opener(self, word: str) -> bool:
        """Is it common, and hardly ever a name or part of one?"""


def sentence_ends(
    chunks: Sequence[Chunk],
    line_ends: Mapping[int, int],
    is_deliberate: Callable[[int], bool],
    judge: Judge,
) -> Iterator[int]:
    """The index after each sentence. `line_ends` gives the position of each by the next chunk."""
    candidates = {
        index
        for index, (left, right) in enumerate(pairwise(chunks), 1)
        if (
            left.ending != ","
            if left.ending
            else right.opening != "a" and left.word not in _BINDING
        )
    }
    start = 0
    for index in sorted(candidates.union(line_ends)):
        while index - start > MAX_SENTENCE:
            start += MAX_SENTENCE
            yield start
        if (index in candidates and _ends_here(chunks, start, index, judge)) or (
            index in line_ends
            and _may_end_with_line(chunks, start, index)
            and is_deliberate(line_ends[index])
        ):
            yield index
            start = index
    yield len(chunks)


def _ends_here(chunks: Sequence[Chunk], start: int, index: int, judge: Judge) -> bool:
    left, right = chunks[index - 1], chunks[index]
    ending, opening = left.ending, right.opening
    if not ending:
        return (
            opening[-1] in "A9"
            and opening[0] not in _NEVER_OPENS
            and judge.ends(chunks, start, index)
        )
    if index - start == 1 and (not left.word or _NUMBERING(left.text)):
        return False
    if opening == "A" and ending in (".", "?"):
        return True
    if opening[0] in _NEVER_OPENS or ending[-1] in ",(«*":
        return False
    if not left.word:
        ending = _ending_with_loose_marks(chunks, start, index)
        if not ending:
            return False
    if not right.word:
        if opening == QUOTE and _quote_is_open(chunks, start, index):
            return False
        if index + 1 == len(chunks):
            return False
        right = chunks[index + 1]
    return _ends_after_marks(chunks, start, index, ending, right, judge)


def _ends_after_marks(
    chunks: Sequence[Chunk], start: int, index: int, ending: str, right: Chunk, judge: Judge
) -> bool:
    """`right` is the chunk that would hold the next sentence's first word."""
    case = right.opening[-1]
    if ending in ABBREVIATED:
        if right.opening != "A" or right.ending == INITIAL or right is not chunks[index]:
            return False
        if ending == INITIAL and index - start == 1:
            return False
        if ending == LEADING or ending == INITIAL:
            return judge.is_opener(right.word)
        return judge.is_common(right.word)
    final = "." in ending or "?" in ending
    if case == "a" and final and right is chunks[index] and ending[-1] in ".?" + EMOJI:
        # In chat nothing has a capital; elsewhere, a full stop may be an unknown abbreviation's.
        before = chunks[index - 1].word
        return chunks[start].opening == "a" and (
            ending != "." or len(before) > 4 or judge.is_common(before)
        )
    if ending[-1] == EMOJI:
        return case == "A" and (final or judge.is_common(right.word))
    if case != "a" and ending[-1] == "." and right.word:
        return True
    return judge.ends(chunks, start, index)


def _ending_with_loose_marks(chunks: Sequence[Chunk], start: int, index: int) -> str:
    """The ending, with marks that stand apart; empty if they only open what follows."""
    first = index - 1
    while first > max(start, index - 5) and not chunks[first].word:
        first -= 1
    if not chunks[first].word and first == start:
        return ""
    if chunks[index - 1].ending == QUOTE and not _quote_is_open(chunks, start, index - 1):
        return ""
    ending = "".join(chunk.ending for chunk in chunks[first:index])
    if ending[-1] == "-" and (ending[0] in ABBREVIATED or "." in ending or "?" in ending):
        return ""
    return ending


def _quote_is_open(chunks: Sequence[Chunk], start: int, index: int) -> bool:
    recent = chunks[max(start, index - _LOOK_BACK) : index]
    return sum(c.text.count('"') + c.text.count("“") + c.text.count("”") for c in recent) % 2 == 1


def _may_end_with_line(chunks: Sequence[Chunk], start: int, index: int) -> bool:
    """Would the sentence end here, if the line was ended on purpose?"""
    left, right = chunks[index - 1], chunks[index]
    if right.opening in ("-", "*") or _NUMBERING(right.text):
        return True
    if left.ending:
        if left.ending[-1] in ",(«" or left.ending == LEADING:
            return False
    elif left.word in _BINDING and not left.text.isupper():
        return False
    if right.opening[0] in _NEVER_OPENS and right.opening[0] != EMOJI:
        return False
    if right.opening[-1] != "a" or left.ending.endswith((".", "?", EMOJI)):
        return True
    return chunks[start].opening == "a"
