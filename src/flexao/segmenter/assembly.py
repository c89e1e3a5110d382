"""Sentences out of their chunks."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from flexao.segmenter.chunks import CLOSING, INITIAL, THOUSANDS, Chunk, chunk_of
from flexao.segmenter.context import WINDOW, is_contraction, is_doubtful, is_surely_contraction
from flexao.segmenter.spans import Places, Spans
from flexao.segmenter.tables import LISTS
from flexao.words.sentence import Sentence

_LEADING_DIGITS = re.compile(r"[1-9][0-9]{0,2}").fullmatch
_YEAR = re.compile(r"(?:1[5-9]|20)[0-9]{2}").fullmatch
_SPACES_IN_NUMBERS = (" ", "\u00a0", "\u2007", "\u2009", "\u202f")


def assemble(chunks: list[Chunk], places: Places, first: int, cut: bool = True) -> list[Sentence]:
    """One sentence, or with `cut` several if some begin inside a chunk.

    `chunks`, which begin at `places[first]`, becomes the sentence's own and may be changed.
    """
    if chunks[-1].ending in (INITIAL, CLOSING):
        chunks[-1] = _with_full_stop_apart(chunks[-1])
    forms: list[str] = []
    multiwords = {}
    joined = []
    starts: tuple[int, ...] = ()
    thousands: tuple[int, ...] = ()
    for index, chunk in enumerate(chunks):
        if chunk.forms is None:
            forms.append(chunk.text)
            continue
        size = len(forms)
        if chunk.doubtful:
            head = chunk.forms[0]
            if chunk.multiwords:
                chunk = chunks[index] = _settled(chunks, index)
            elif index and _may_continue_number(forms[-1], head, places, first + index):
                thousands += (size,)
            if chunk.starts and cut:
                sizes = [words for _, words in chunk.tokens()]
                starts += tuple(size + sum(sizes[:token]) for token in chunk.starts)
        if chunk.joined:
            for word in chunk.joined:
                joined.append(size + word)
        if chunk.multiwords:
            for word, multiword in chunk.multiwords:
                multiwords[size + word] = multiword
        forms += chunk.forms or (chunk.text,)
    space_after = [True] * len(forms)
    for word in joined:
        space_after[word] = False
    text = " ".join([chunk.text for chunk in chunks])
    spans = Spans(places, first, chunks)
    sentence = Sentence(forms, text, [], multiwords, spans, space_after)
    if not (starts or thousands):
        return [sentence]
    inside = _inside_numbers(forms, thousands)
    return [
        _part(sentence, spans, space_after, [i for i in range(start, end) if i not in inside], end)
        for start, end in pairwise((0, *starts, len(forms)))
    ]


def _may_continue_number(before: str, form: str, places: Places, index: int) -> bool:
    """A tab or several spaces part the cells of a table."""
    digits = len(before) <= 3 and before.isdigit() and THOUSANDS(form) is not None
    return digits and places.gap_before(index, before, form) in _SPACES_IN_NUMBERS


def _inside_numbers(forms: list[str], thousands: Sequence[int]) -> set[int]:
    """Those of the groups of three digits that continue a number: the `500` of `12 500`."""
    inside: set[int] = set()
    groups = set(thousands)
    for start in thousands:
        if start - 1 in groups or not _LEADING_DIGITS(forms[start - 1]):
            continue
        end = start + 1
        while end in groups:
            end += 1
        before = forms[start - 2].lower() if start > 1 else ""
        after = forms[end] if end < len(forms) else ""
        in_a_row = (before[-1:].isdigit() and not _YEAR(before)) or after[:1].isdecimal()
        labelled = before in LISTS["numbered"] and forms[start][0] != "0"
        if not (in_a_row or labelled):
            inside.update(range(start, end))
    return inside


def _part(
    whole: Sentence, spans: Spans, spaces: list[bool], firsts: list[int], end: int
) -> Sentence:
    """A sentence whose words each run from one of `firsts` up to the next, or to `end`."""
    words = list(pairwise([*firsts, end]))
    forms = [" ".join(whole.forms[start:stop]) for start, stop in words]
    multiwords = {i: whole.multiwords[w] for i, w in enumerate(firsts) if w in whole.multiwords}
    space_after = [spaces[stop - 1] for _, stop in words]
    part = Sentence(forms, "", [], multiwords, spans.of_runs(words), space_after)
    index, written = 0, []
    while index < len(forms):
        token, size = multiwords[index][:2] if index in multiwords else (forms[index], 1)
        index += size
        written.append(token + " " * space_after[index - 1])
    part.text = "".join(written).rstrip(" ")
    return part


def _with_full_stop_apart(chunk: Chunk) -> Chunk:
    """At the end of a sentence, `C.` is a letter and a full stop, not an initial."""
    *tokens, token = _tokens([chunk])
    if token.count(".") == 1 and token[-1] == "." and (len(token) == 2 or token[0].isdigit()):
        return _retokenised(chunk, [*tokens, token[:-1], "."], set())
    return chunk


def _retokenised(chunk: Chunk, tokens: list[str], whole: set[int]) -> Chunk:
    new = chunk_of(tokens, (chunk.word, chunk.opening, chunk.ending), whole)
    return replace(new, starts=chunk.starts, doubtful=True) if chunk.starts else new


def _settled(chunks: Sequence[Chunk], index: int) -> Chunk:
    chunk = chunks[index]
    bare = chunk.text == chunk.word and 0 < index < len(chunks) - 1
    if bare and is_surely_contraction(chunks[index - 1].word, chunk.word, chunks[index + 1].word):
        return chunk
    before = _tokens(chunks[max(0, index - WINDOW) : index])
    own = _tokens([chunk])
    tokens = before + own + _tokens(chunks[index + 1 : index + 1 + WINDOW])
    whole = {
        place
        for place, token in enumerate(own)
        if is_doubtful(token) and not is_contraction(tokens, len(before) + place)
    }
    return _retokenised(chunk, own, whole) if whole else chunk


def _tokens(chunks: Sequence[Chunk]) -> list[str]:
    tokens = []
    for chunk in chunks:
        if chunk.forms is None:
            tokens.append(chunk.text)
        elif not chunk.multiwords:
            tokens += chunk.forms
        elif not chunk.joined:
            tokens.append(chunk.text)
        else:
            tokens += [token for token, _ in chunk.tokens()]
    return tokens
