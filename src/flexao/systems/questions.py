"""What a system is asked about a sentence: its words, and what is left of their readings."""

from collections.abc import Sequence

from flexao.lexicon import Lexicon
from flexao.systems.protocol import Question
from flexao.words import Sentence
from flexao.words.reading import UNSTATED


def ask(
    sentence: Sentence, forms: Sequence[str], lexicon: Lexicon, keep_upos: bool = False
) -> Question:
    """`forms` are the sentence's words as the system is to see them."""
    narrowed = lexicon.narrowed(sentence, forms)
    if keep_upos:
        for index, given in enumerate(sentence.readings):
            if given.upos != UNSTATED:
                kept = [r for r in narrowed.get(index, ()) if r.upos == given.upos]
                narrowed[index] = kept or lexicon.readings_as(forms[index], given.upos)
    return Question(forms, narrowed)
