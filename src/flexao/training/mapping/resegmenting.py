"""A corpus's words as the segmenter would give them, so that none is learnt that is never met."""

from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from flexao.segmenter import Segmenter
from flexao.segmenter.context import is_doubtful
from flexao.segmenter.tables import CLITICS, CONTRACTIONS
from flexao.words import Sentence
from flexao.words.partial import PartialLabel, PartlyLabelled
from flexao.words.sentence import Multiword

_CONTRACTED = {words: token for token, words in reversed(CONTRACTIONS.items())}
_BEFORE_LO = {"ar": "á", "er": "ê", "or": "ô", "ôr": "ô", "az": "á", "ez": "ê", "ôs": "ô"}


class _Token(NamedTuple):
    written: str
    first: int
    size: int


def _contraction(first: str, second: str) -> str | None:
    token = _CONTRACTED.get((first.lower(), second.lower()))
    if token and first[0].isupper():
        return token.upper() if second.isupper() else token.capitalize()
    return token


def _with_enclitic(verb: str, pronoun: str) -> str:
    """Corpora that split `fazê-lo` may restore the verb's full form."""
    if pronoun in ("lo", "la", "los", "las") and verb.endswith(("r", "s", "z")):
        hiatus = verb.endswith(("air", "uir")) and not verb.endswith(("guir", "quir"))
        verb = verb[:-2] + ("í" if hiatus else _BEFORE_LO.get(verb[-2:], verb[-2:-1]))
    elif pronoun == "nos" and verb.endswith("mos"):
        verb = verb[:-1]
    return f"{verb}-{pronoun}"


def _tokens(
    sentence: Sentence, contracted: Collection[int], hosts: Collection[int]
) -> Iterator[_Token]:
    forms, index = sentence.forms, 0
    while index < len(forms):
        written, size = forms[index], 1
        following = forms[index + 1] if index + 1 < len(forms) else ""
        if index in sentence.multiwords:
            written, size, _ = sentence.multiwords[index]
        elif index in contracted and (contraction := _contraction(written, following)):
            written, size = contraction, 2
        elif index in hosts and following.lower() in CLITICS:
            written, size = _with_enclitic(written, following), 2
        yield _Token(written, index, size)
        index += size


class Resegmenter:
    def __init__(self) -> None:
        self._segmenter = Segmenter()
        self._split = lru_cache(maxsize=1 << 17)(self._split_alone)

    def _split_alone(self, written: str) -> list[tuple[str, list[str]]]:
        """Our tokens and their words. A word follows, so that an abbreviation keeps its stop."""
        if written.isalpha():
            return [(written, self._segmenter.split_token([written], 0))]
        tokens = next(self._segmenter.lines([f"{written} e"])).tokens[:-1]
        return [(token.form, [word.form for word in token.words]) for token in tokens]

    def __call__(
        self,
        sentence: Sentence,
        labels: Sequence[PartialLabel],
        contracted: Collection[int] = (),
        hosts: Collection[int] = (),
    ) -> PartlyLabelled:
        """`contracted` and `hosts` are the words that were written as one with the next."""
        tokens = list(_tokens(sentence, contracted, hosts))
        written = [token.written for token in tokens]
        text = " ".join(written) if contracted or hosts else sentence.text
        ours = PartlyLabelled(Sentence([], text, comments=sentence.comments), [])
        forms = ours.sentence.forms
        for place, (token, first, size) in enumerate(tokens):
            if not is_doubtful(token):
                pieces = self._split(token)
            elif size > 1:
                pieces = [(token, sentence.forms[first : first + size])]
            else:
                pieces = [(token, self._segmenter.split_token(written, place))]
            start = len(forms)
            for piece, words in pieces:
                if len(words) > 1:
                    ours.sentence.multiwords[len(forms)] = Multiword(piece, len(words))
                forms += words
            # A token that we leave whole (pra, né) is labelled as its first word.
            found = len(forms) - start
            ours.labels.extend(
                labels[first : first + found] if found in (1, size) else [()] * found
            )
        return ours
