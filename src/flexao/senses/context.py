"""What the head knows of a verb's surroundings, with tags but no tree.

A stored head holds weights by these names: changing them needs a new format version.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flexao.senses.tree import noun_class
from flexao.words import Sentence

_WINDOW = 2
_REACH = 8
_NOMINALS = ("NOUN", "PROPN", "NUM", "SYM")
_CONTENT = ("NOUN", "VERB", "ADJ", "ADV")


class Context(NamedTuple):
    states: NDArray[np.float32]
    cues: list[str]


def context_of(sentence: Sentence, index: int, states: NDArray[np.float32]) -> Context:
    """`states` are the encoder's, a row for each word of the sentence."""
    cues = [
        *_neighbours(sentence, index),
        *_complements(sentence, index),
        *_subject(sentence, index),
    ]
    return Context(states[index], list(dict.fromkeys(cues)))


def _neighbours(sentence: Sentence, index: int) -> Iterator[str]:
    readings = sentence.readings
    yield f"form {sentence.forms[index].lower()}"
    yield from (f"{name}={value}" for name, value in readings[index].feats.items())
    for other in range(max(0, index - _REACH), min(len(readings), index + _REACH + 1)):
        offset, word = other - index, readings[other]
        if 0 < abs(offset) <= _WINDOW:
            yield f"{offset} {word.upos}"
            yield f"{offset} {word.lemma.lower()}"
        if offset and word.upos in _CONTENT:
            yield f"near {word.lemma.lower()}"
        if abs(offset) == 1 and sentence.forms[other].lower() == "se" and word.upos == "PRON":
            yield "reflexive"


def _complements(sentence: Sentence, index: int) -> Iterator[str]:
    """The phrases up to the next verb or pause, each as its preposition and first noun."""
    preposition, first = "0", True
    open_phrase = True
    for word in sentence.readings[index + 1 : index + 1 + _REACH]:
        lemma = word.lemma.lower()
        if word.upos in ("PUNCT", "CCONJ") and lemma not in '«»"':
            if first and preposition == "0":
                yield "no complement"
            return
        if word.upos in ("ADP", "SCONJ"):
            preposition, open_phrase = lemma, True
            yield f"then {lemma}"
            if first:
                yield f"first {lemma}"
        elif word.upos in ("VERB", "AUX"):
            if open_phrase:
                yield f"{preposition} > {word.feats.get('VerbForm')}"
                yield f"{preposition} > {lemma}"
            return
        elif open_phrase and word.upos in (*_NOMINALS, "ADJ"):
            yield f"{preposition} > {word.upos}"
            yield f"{preposition} > {lemma}"
            yield f"with {lemma}"
            if kind := noun_class(lemma):
                yield f"{preposition} > {kind}"
            open_phrase, first = word.upos == "ADJ", False


def _subject(sentence: Sentence, index: int) -> Iterator[str]:
    """The nearest nominal on the left that no preposition introduces, and the nearest verb."""
    nominal = None
    for word in reversed(sentence.readings[max(0, index - _REACH) : index]):
        if word.upos in ("VERB", "AUX"):
            yield f"after {word.lemma.lower()}"
            break
        if word.upos == "ADP":
            nominal = None
        elif word.upos in _NOMINALS:
            if nominal:
                break
            nominal = word
    if nominal:
        lemma = nominal.lemma.lower()
        yield f"subject {noun_class(lemma) or nominal.upos}"
        yield f"with {lemma}"
