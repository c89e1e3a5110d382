"""Sentences that begin with no space before them: `cedo.Gostei`, but not `file.Name`."""

from collections.abc import Sequence

from flexao.segmenter.evidence import is_attested, is_function_word
from flexao.segmenter.multiwords import split_words
from flexao.segmenter.tables import LISTS
from flexao.words.notation import is_markup

_FINAL, _CLOSERS, _OPENERS = ".!?…", ")»”", "-–—«“"
_SIGNS_OF_CODE = frozenset("=<>{}[\\|`$#&+")
_CODE = LISTS["code"]
_TELLING_ENDINGS = ("a", "o", "as", "os", "ou", "ei", "eu", "iu", "am", "em", "ade", "nte")


def sentence_starts(tokens: Sequence[str]) -> tuple[int, ...]:
    """The indices of those that begin a sentence, among tokens with no space between them."""
    starts, last_word = [], -1
    for index, token in enumerate(tokens):
        if token[0].isalnum() and not is_markup(token):
            if last_word >= 0 and token[0].isupper():
                starts += _start_between(tokens, last_word, index)
            last_word = index
    return tuple(starts) if starts and _SIGNS_OF_CODE.isdisjoint(tokens) else ()


def _start_between(tokens: Sequence[str], left: int, right: int) -> list[int]:
    start = right
    while tokens[start - 1][0] in _OPENERS or tokens[start - 1] == "_":
        start -= 1
    marks = [t for t in tokens[left + 1 : start] if t not in _CLOSERS and not is_markup(t)]
    stop = "".join(marks).lstrip('%"')
    if not stop or stop.strip(_FINAL) or tokens[right + 1 : right + 2] == ["("]:
        return []
    before, after = split_words(tokens[left])[0], tokens[right]
    if "!" in stop or "?" in stop:
        begins = before != "Yahoo"
    elif stop != ".":
        begins = after.istitle() and is_attested(split_words(after)[0].lower())
    else:
        begins = right - left > 2 or _is_full_stop(before, after)
    return [start] if begins else []


def _is_full_stop(before: str, after: str) -> bool:
    """Or is it the dot in a name of a program, a file or a site?"""
    first = split_words(after)[0]
    left, right = before.lower(), first.lower()
    if not first.replace("-", "").isalpha() or not (first[1:].islower() or first.isupper()):
        return False
    if before[-1].isdigit():  # 1.Introdução, 2.A
        return len(before) > 2 and first.istitle() and is_attested(right)
    known = is_attested(left) and (len(left) > 2 or not left.isascii() or left in ("eu", "vi"))
    if len(first) > 1 and first.isupper():
        return known and before.isupper() and len(right) > 2 and _is_prose(right)
    if right in ("com", "net", "org"):
        return right == "com" and known and before.islower() and left not in _CODE
    if is_function_word(after.lower()) or (not right.isascii() and is_attested(right)):
        return known or len(left) > 2
    if left in _CODE or right in _CODE or left == right:
        return False
    if is_attested(right):
        return known or not left.isascii() or before.istitle() and right.endswith(_TELLING_ENDINGS)
    # A name may begin a sentence too.
    return known and before.islower() and (not left.isascii() or left.endswith(_TELLING_ENDINGS))


def _is_prose(word: str) -> bool:
    return word not in _CODE and is_attested(word)
