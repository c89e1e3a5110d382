"""What a treebank shows of each word, in two letters: its usual case, and its usual category."""

from collections import Counter, defaultdict
from collections.abc import Iterable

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
