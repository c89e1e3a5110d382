"""Naming a word without its text: a hash of its sentence, and its place there.

Users store these keys, so `solid` and the hash may never change.
"""

import re
from collections.abc import Iterator
from hashlib import blake2b
from typing import NamedTuple
from unicodedata import normalize

from flexao.words import Sentence

# Hyphens too, as a word broken at the end of a line has one that the sentence has not.
_IGNORED = re.compile(
    r"[\s\x00-\x1f\x7f-\x9f\-\u00ad\u2010\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]"
)
_HEX = "0123456789abcdef"
# A spreadsheet would take some hexadecimal hashes for numbers.
_LETTERS = "bcdfghjkmnpqrstv"
_AS_LETTERS, _AS_HEX = str.maketrans(_HEX, _LETTERS), str.maketrans(_LETTERS, _HEX)
_HASH_BYTES = 6
HASH = re.compile(f"[{_LETTERS}]{{{2 * _HASH_BYTES}}}")


class WordKey(NamedTuple):
    """The columns of a corrections sheet that say which word a row is about."""

    hash: str
    id: int
    """Counting words from 1."""
    offset: int
    """The length of the `solid` text before its token, however that is split into words."""
    form: str


def solid(text: str) -> str:
    """NFKC, without white space, hyphens or invisible characters."""
    return _IGNORED.sub("", normalize("NFKC", text).replace(" ", ""))


def digest(solid_text: str) -> bytes:
    return blake2b(solid_text.encode("utf-8", "replace"), digest_size=_HASH_BYTES).digest()


def digest_of(hash: str) -> bytes:
    return bytes.fromhex(hash.translate(_AS_HEX))


def text_hash(text: str) -> str:
    return digest(solid(text)).hex().translate(_AS_LETTERS)


def _tokens(sentence: Sentence) -> Iterator[tuple[str, int]]:
    first = 0
    while first < len(sentence.forms):
        form, size, _ = sentence.multiwords.get(first) or (sentence.forms[first], 1, None)
        yield form, size
        first += size


def sentence_hash(sentence: Sentence) -> str:
    """The `text_hash` of its tokens, so the same from raw text and from CoNLL-U."""
    return text_hash(" ".join(form for form, _ in _tokens(sentence)))


def solid_spans(sentence: Sentence) -> list[tuple[int, int]]:
    """Where each word's token is in the sentence's `solid` text."""
    spans, start = [], 0
    for form, size in _tokens(sentence):
        end = start + len(solid(form))
        spans += [(start, end)] * size
        start = end
    return spans


def word_key(sentence: Sentence, index: int) -> WordKey:
    offset, _ = solid_spans(sentence)[index]
    return WordKey(sentence_hash(sentence), index + 1, offset, sentence.forms[index])
