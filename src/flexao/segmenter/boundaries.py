"""Where the sentences of a paragraph end: rules where they are sure, a model elsewhere."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from flexao.segmenter.chunks import ABBREVIATED, CLOSING, EMOJI, INITIAL, LEADING, QUOTE, Chunk
from flexao.segmenter.evidence import is_finite_verb_only
from flexao.segmenter.layout import Layout, Paragraph
from flexao.segmenter.limits import MAX_SENTENCE
from flexao.segmenter.model import BoundaryModel
from flexao.segmenter.tables import LISTS

_BINDING = LISTS["binding"]
_AFTER_NO_ARTICLE = LISTS["no-noun-phrase"] | LISTS["of"] | {"todos", "todas", "não"}
_NUMBERING = re.compile(r"(?:\d{1,3}(?:\.\d{1,3})*|[IVX]{1,5}|[A-Za-z])\.?[.)]").fullmatch
_NEVER_OPENS = frozenset(".,;:?)»%" + EMOJI)
_LOOK_BACK = 60
# Headlines run into their text only where the layout was lost. Where it is there to see, a sentence
# without a final mark needs a telling word after it, and these log-odds, in hundredths.
_SURE = 400


@dataclass(slots=True)
class Boundaries:
    """One walk through a paragraph. An `index` is that of the chunk a sentence would begin with."""

    paragraph: Paragraph
    model: BoundaryModel
    layout: Layout | None = None
    start: int = 0
    """Of the sentence under way."""
    laid_out_until: int = 0
    """The layout is known to show near every chunk from here up to this one."""

    def __iter__(self) -> Iterator[int]:
        """The index after each sentence."""
        chunks = self.paragraph.chunks
        line_ends = dict(zip(self.paragraph.firsts[1:], self.paragraph.edges[1:], strict=False))
        candidates = {
            index
            for index, (left, right) in enumerate(pairwise(chunks), 1)
            if (
                left.ending != ","
                if left.ending
                else right.opening != "a" and right.opening[-1] == "A" and left.word not in _BINDING
            )
        }
        for index in sorted(candidates.union(line_ends)):
            while index - self.start > MAX_SENTENCE:
                self.start += MAX_SENTENCE
                yield self.start
            if (index in candidates and self._ends_before(index)) or (
                index in line_ends and self._ends_with_line(index, line_ends[index])
            ):
                self.start = index
                yield index
        yield len(chunks)

    def _ends_before(self, index: int) -> bool:
        chunks = self.paragraph.chunks
        left, right = chunks[index - 1], chunks[index]
        ending, opening = left.ending, right.opening
        if opening[0] in _NEVER_OPENS:
            return False
        if not ending:
            # Most capitals are names; `_model_ends` would say the same, more slowly.
            if index < self.laid_out_until and not self.model.is_opener(right.word):
                return False
            ends = self._model_ends(index, ending)
            return ends and not (len(right.word) == 1 and self._is_label(index))
        if index - self.start == 1 and (not left.word or _NUMBERING(left.text)):
            return False
        if opening == "A" and ending in (".", "?"):
            return True
        if ending[-1] in ",(«*":
            return False
        if ending in ABBREVIATED:
            return self._ends_with_abbreviation(index)
        if not left.word and not (ending := self._ending_with_loose_marks(index)):
            return False
        if right.word:
            return self._ends_with_marks(index, ending, right)
        if index + 1 == len(chunks) or (opening == QUOTE and self._quote_is_open(index)):
            return False
        # After a dash, what counts is the word: `— Vens? — perguntou ela.`
        word = chunks[index + 1]
        return word.opening[-1] != "a" and self._ends_with_marks(index, ending, word)

    def _is_label(self, index: int) -> bool:
        """Is this letter a name, as in `na figura A o gráfico`, and no article or conjunction?"""
        chunks = self.paragraph.chunks
        letter = chunks[index]
        if letter.opening != "A" or letter.ending == INITIAL:
            return False
        if letter.ending or index + 1 == len(chunks) or chunks[index - 1].word in LISTS["lettered"]:
            return True
        if index - self.start <= 3 and chunks[self.start].word in ("no", "na", "em", "para"):
            return True
        following = chunks[index + 1]
        if letter.word not in ("a", "o") or following.opening != "a":
            return False
        word = following.word
        if word in _AFTER_NO_ARTICLE:
            return word not in ("um", "uma")  # A um mês das eleições
        return is_finite_verb_only(word)

    def _ends_with_abbreviation(self, index: int) -> bool:
        left, right = self.paragraph.chunks[index - 1 : index + 1]
        if right.opening != "A" or right.ending == INITIAL:
            return False
        if left.ending == CLOSING:
            return self.model.is_common(right.word)
        return index - self.start > 1 and self.model.is_opener(right.word)

    def _ends_with_marks(self, index: int, ending: str, right: Chunk) -> bool:
        case = right.opening[-1]
        final = "." in ending or "?" in ending
        if case == "a" and ending[-1] not in ":;-":
            return final and ending[-1] in ".?" + EMOJI and self._ends_in_lower_case(index, ending)
        if ending[-1] == EMOJI:
            return case == "A" and (final or self.model.is_common(right.word))
        if ending[-1] in ".?" or (case == "A" and ending.endswith((".»", ".)"))):
            return True
        if ending[-1] == "…" and case == "A" and self.model.is_common(right.word):
            return True
        return self._model_ends(index, ending)

    def _ends_in_lower_case(self, index: int, ending: str) -> bool:
        """In chat no sentence has a capital; but a full stop may be an unknown abbreviation's."""
        chunks = self.paragraph.chunks
        word = chunks[index - 1].word
        chat = chunks[self.start].opening == "a"
        if ending != ".":
            return chat
        evidence = (len(word) > 3, self.model.is_common(word) or word in LISTS["greeting"])
        return any(evidence) if chat else all(evidence)

    def _model_ends(self, index: int, ending: str) -> bool:
        paragraph, layout = self.paragraph, self.layout
        if layout is None or "?" in ending or "…" in ending:
            return self.model.score(paragraph.chunks, self.start, index) > 0
        right = paragraph.chunks[index]
        telling = right.opening == "A" and self.model.is_opener(right.word)
        # The line is asked about first only to save time: `shows_near` would say the same.
        if index >= self.laid_out_until:
            start, end, following = paragraph.line_around(index)
            if layout.shows_throughout(start, end):
                self.laid_out_until = following
        laid_out = index < self.laid_out_until
        if laid_out and not telling:
            return False
        score = self.model.score(paragraph.chunks, self.start, index)
        if score <= 0 or (telling and score >= _SURE):
            return score > 0
        return not (laid_out or layout.shows_near(paragraph.first + index))

    def _ending_with_loose_marks(self, index: int) -> str:
        """The ending, with the marks that stand apart; empty if they only open what follows."""
        chunks, first = self.paragraph.chunks, index - 1
        while first > max(self.start, index - 5) and not chunks[first].word:
            first -= 1
        if first == self.start and not chunks[first].word:
            return ""
        if chunks[index - 1].ending == QUOTE and not self._quote_is_open(index - 1):
            return ""
        ending = "".join([chunk.ending for chunk in chunks[first:index]]).replace(QUOTE, "»")
        if ending[-1] == "-" and (ending[0] in ABBREVIATED or "." in ending or "?" in ending):
            return ""
        return ending

    def _quote_is_open(self, index: int) -> bool:
        recent = self.paragraph.chunks[max(self.start, index - _LOOK_BACK) : index]
        return sum(map("".join([chunk.text for chunk in recent]).count, '"“”')) % 2 == 1

    def _ends_with_line(self, index: int, position: int) -> bool:
        return (
            self.layout is not None
            and self._may_end_with_line(index)
            and self.layout.is_deliberate(position)
        )

    def _may_end_with_line(self, index: int) -> bool:
        """Would the sentence end here, if the line was ended on purpose?"""
        chunks = self.paragraph.chunks
        left, right = chunks[index - 1], chunks[index]
        if right.opening in ("-", "*") or (right.ending and _NUMBERING(right.text)):
            return True
        if left.ending:
            if (
                left.ending[-1] in ",(«"
                or left.ending == LEADING
                or (left.word and left.ending == "-")
            ):
                return False
        elif left.word in _BINDING and not left.text.isupper():
            return False
        if right.opening[0] in _NEVER_OPENS and right.opening[0] != EMOJI:
            return False
        if right.opening[-1] != "a" or right.text[0] in "@#$":
            return True
        if left.ending.endswith((".", "?", EMOJI)) or left.word.startswith("http"):
            return True
        return chunks[self.start].opening == "a"
