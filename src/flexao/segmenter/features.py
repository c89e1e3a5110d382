"""What the boundary model sees of a place between two chunks.

Most doubtful places are a headline that runs into its text, or a colon before a quotation. A word's
class is what a treebank shows of it, in two letters: its usual case, and its usual category.
"""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from flexao.segmenter.chunks import Chunk
from flexao.segmenter.tables import LISTS
from flexao.words.reading import Reading
from flexao.words.sentence import Sentence

LOWER, MOSTLY_LOWER, MOSTLY_CAPITAL, CAPITAL, UNKNOWN = "lmcu?"
PRESENT, OTHER_TENSE = "PF"
UNSEEN = UNKNOWN + UNKNOWN

_CATEGORIES = {
    "NOUN": "N", "ADJ": "J", "PROPN": "Z", "ADV": "R", "DET": "D", "ADP": "A", "PRON": "O",
    "CCONJ": "C", "SCONJ": "S", "NUM": "9",
}  # fmt: skip
_VERB_FORMS = {"Part": "T", "Inf": "I", "Ger": "G"}

Classes = Mapping[str, str]

_BINDING = LISTS["binding"]
_LENGTHS = (2, 3, 5, 8, 11, 15, 25)
_LONGEST_HEADLINE = 14
_BACK, _AHEAD = 30, 25
_FINAL = (".", "?", ".»", "?»")


class _Side(NamedTuple):
    """The chunks on one side of the place, the class of each, and their categories as a string."""

    chunks: Sequence[Chunk]
    classes: list[str]
    categories: str

    @classmethod
    def of(cls, chunks: Sequence[Chunk], classes: Classes) -> "_Side":
        found = [classes.get(chunk.word, UNSEEN) for chunk in chunks]
        return cls(chunks, found, "".join(found)[1::2])

    def kind(self, index: int) -> str:
        """Three letters: the case it has here, the case it usually has, and its category."""
        chunk = self.chunks[index]
        capitals = len(chunk.word) > 1 and chunk.text.isupper()
        return ("U" if capitals else chunk.opening[-1]) + self.classes[index]


def is_plausible(chunks: Sequence[Chunk], start: int, index: int, classes: Classes) -> bool:
    """A quick test that spares most capitalised words the model."""
    left, right = chunks[index - 1], chunks[index]
    if left.ending:
        return True
    case = classes.get(right.word, UNSEEN)[0]
    if case != LOWER or right.opening != "A":
        if index - start > _LONGEST_HEADLINE or right.opening[-1] != "A":
            return False
        # Between two capitals, what is not a common word is more of a name.
        if left.opening != "a" and right.opening == "A" and case in (CAPITAL, UNKNOWN):
            return False
    # Capitals mean nothing in a text where every word has one.
    return left.opening == "a" or any(
        chunk.opening == "a" and chunk.word not in _BINDING
        for chunk in (*chunks[max(start, index - 4) : index], *_rest(chunks, index, 8))
    )


def features(chunks: Sequence[Chunk], start: int, index: int, classes: Classes) -> list[str]:
    """Named after the punctuation at the place, as each mark has habits of its own."""
    behind = _Side.of(chunks[max(start, index - _BACK) : index], classes)
    ahead = _Side.of(_rest(chunks, index, _AHEAD), classes)
    mark = chunks[index - 1].ending[-2:]
    if mark.endswith((":", ";")):
        mark = mark[-1]
    after_headline = start > 0 and not chunks[start - 1].ending
    found = _neighbours(behind, ahead) + _clauses(behind, ahead, after_headline)
    if not mark:
        return found
    marked = [f"{mark}|{feature}" for feature in found]
    # A closing quote or bracket ends a headline as often as a word does.
    return marked + found if mark in ("»", ")") else marked


def _neighbours(behind: _Side, ahead: _Side) -> list[str]:
    """The words next to the place, passing over a mark that stands apart."""
    last = len(behind.chunks) - 1
    last -= last > 0 and not behind.chunks[last].word
    first = int(len(ahead.chunks) > 1 and not ahead.chunks[0].word)
    left, right = behind.chunks[last], ahead.chunks[first]
    left_kind, right_kind = behind.kind(last), ahead.kind(first)
    before = behind.kind(last - 1) if last else "^^^"
    goes_on = not right.ending and first + 1 < len(ahead.chunks)
    after = ahead.kind(first + 1) if goes_on else f"_{right.ending[-1:]}_"
    opening = ahead.chunks[0].opening[-2:] + right.opening[-1] * first
    begins = opening + right_kind[1]
    size = bisect(_LENGTHS, len(behind.chunks))
    capitals, then = _run_of_capitals(ahead, first)
    return [
        "bias",
        f"opening {opening}",
        f"begins {begins}",
        f"right {opening}{right_kind}",
        f"right-word {opening} {right.word}",
        f"right-suffix {right.word[-2:] if right_kind[1] == UNKNOWN else ''}",
        f"left {left_kind}",
        f"left-word {left.word}",
        f"left-suffix {left.word[-2:]}",
        f"two-left {before[::2]} {left_kind[::2]}",
        f"cases {left_kind[:2]} {begins}",
        f"category-case {left_kind[::2]} {begins}",
        f"two-right-cases {begins} {after[:2]}",
        f"two-right {right_kind} {after[::2]}",
        f"size {size}",
        f"size-begins {size} {begins}",
        f"size-left {size} {left_kind[0]}",
        f"capitals {capitals} {then} {right_kind[1] == LOWER}",
    ]


def _clauses(behind: _Side, ahead: _Side, after_headline: bool) -> list[str]:
    """Whether each side could stand alone."""
    short = len(behind.chunks) <= _LONGEST_HEADLINE
    tense = next((tense for tense in (OTHER_TENSE, PRESENT) if tense in behind.categories), "-")
    verb_at = ahead.categories.replace(PRESENT, OTHER_TENSE).find(OTHER_TENSE)
    verb = bisect((0, 1, 3, 7), verb_at)
    linked = verb_at < 0 or not {"C", "S", "O"}.isdisjoint(ahead.categories[1:verb_at])
    marks = "".join([chunk.opening + chunk.ending for chunk in behind.chunks])
    stems = {chunk.word[:5] for chunk in behind.chunks if len(chunk.word) > 3}
    echoes = len(stems.intersection([chunk.word[:5] for chunk in ahead.chunks]))
    common = ahead.classes[0][0] == LOWER
    opening, first = ahead.chunks[0].opening[-2:], behind.kind(0)[::2]
    return [
        f"rest {bisect(_LENGTHS, len(ahead.chunks))} {opening}",
        f"rest-ends {ahead.chunks[-1].ending[-2:]} {opening}",
        f"tense {tense} {short}",
        f"verb {verb} {opening}",
        f"verbs {tense} {verb} {linked}",
        f"open {marks.count('«') > marks.count('»')} {marks.count('(') > marks.count(')')}",
        f"comma {',' in marks} {short}",
        f"first {first} {short}",
        f"first-tense {first} {tense} {common}",
        f"echoes {min(echoes, 2)} {short}",
        f"rival {_rival(ahead)} {common}",
        f"after-headline {after_headline} {common}",
    ]


def _run_of_capitals(ahead: _Side, first: int) -> tuple[int, str]:
    """How many capitalised words come next, and the mark or category that follows them."""
    for index, chunk in enumerate(ahead.chunks[first : first + 4], first):
        if chunk.opening == "a":
            return index - first, ahead.categories[index]
        if chunk.ending:
            return index - first + 1, chunk.ending[-1]
    return 4, ""


def _rival(ahead: _Side) -> int:
    """How soon a likelier start of a sentence comes; 0 if none does."""
    for index, chunk in enumerate(ahead.chunks[1:12], 1):
        if ahead.classes[index][0] == LOWER and chunk.opening == "A":
            before = ahead.chunks[index - 1]
            if not before.ending and before.word not in _BINDING:
                return bisect((1, 2, 4), index)
    return 0


def _rest(chunks: Sequence[Chunk], index: int, most: int) -> Sequence[Chunk]:
    """Stopping at any final mark keeps a decision inside its block."""
    ahead = chunks[index : index + most]
    for size, chunk in enumerate(ahead, 1):
        if chunk.ending and chunk.word and chunk.ending.endswith(_FINAL):
            return ahead[:size]
    return ahead


def learn_classes(sentences: Iterable[Sentence]) -> dict[str, str]:
    categories: dict[str, Counter[str]] = defaultdict(Counter)
    lower: Counter[str] = Counter()
    capital: Counter[str] = Counter()
    for sentence in sentences:
        previous = ""
        for token in sentence.tokens:
            word = token.form.lower()
            if word[0].isalpha() and " " not in word:
                categories[word][_category(token.words[0].reading)] += 1
                if token.form[0].islower():
                    lower[word] += 1
                elif previous[-1:].isalnum() or previous == ",":
                    capital[word] += 1
            previous = token.form
    return {
        word: _case(lower[word], capital[word], seen) + _usual(seen)
        for word, seen in categories.items()
    }


def _category(reading: Reading) -> str:
    if form := reading.feats.get("VerbForm"):
        present = reading.feats.get("Tense") == "Pres"
        return _VERB_FORMS.get(form) or (PRESENT if present else OTHER_TENSE)
    return _CATEGORIES.get(reading.upos, "X")


def _usual(seen: Counter[str]) -> str:
    return max(sorted(seen), key=lambda category: (category != "Z", seen[category]))


def _case(lower: int, capital: int, seen: Counter[str]) -> str:
    if not lower:
        return CAPITAL if capital or "Z" in seen else LOWER
    return LOWER if capital * 20 < lower else MOSTLY_LOWER if capital < lower else MOSTLY_CAPITAL
