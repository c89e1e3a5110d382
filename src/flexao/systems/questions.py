"""What a system is asked about a sentence: its words, and what is left of their readings."""

from collections.abc import Container, Sequence
from typing import TYPE_CHECKING

from flexao.lexicon import Lexicon
from flexao.lexicon.spelling import MARKUP, readings_left, respelt, with_spellings
from flexao.lexicon.units.respelling import Variant
from flexao.systems.protocol import Choice, Question
from flexao.words import Reading, Sentence, Tree
from flexao.words.normal import normal_form
from flexao.words.reading import UNSTATED

if TYPE_CHECKING:
    from flexao.rules import Rules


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


def normal_forms(sentence: Sentence) -> Sequence[str]:
    # Only the segmenter gives spans, and its forms are normal already.
    return list(map(normal_form, sentence.forms)) if sentence.spans is None else sentence.forms


def ask_respelt(
    sentence: Sentence,
    lexicon: Lexicon,
    keep_upos: bool = False,
    variants: dict[int, Variant] | None = None,
) -> tuple[Question, dict[int, Reading]]:
    """The question in standard spelling, and by index the readings of its words that are markup.

    `variants` are what `respelt` says of the sentence, if the caller has asked already.
    """
    written = normal_forms(sentence)
    if variants is None:
        variants = respelt(written, lexicon)
    forms = with_spellings(written, variants)
    question = ask(sentence, forms, lexicon, keep_upos)
    if not variants:
        return question, {}
    narrowed, markup = dict(question.narrowed), {}
    for index, variant in variants.items():
        readings = narrowed.get(index) or lexicon.readings(forms[index])
        left = readings_left(written[index], variant, readings, lexicon)
        if keep_upos and sentence.readings and sentence.readings[index].upos != UNSTATED:
            left = [r for r in left if r.upos == readings[0].upos] or readings
        narrowed[index] = left
        if variant.kind == MARKUP:
            markup[index] = left[0]
    return Question(forms, narrowed), markup


def ask_without_markup(
    sentence: Sentence,
    lexicon: Lexicon,
    rules: "Rules | None",
    keep_upos: bool = False,
    variants: dict[int, Variant] | None = None,
) -> tuple[Question, dict[int, Reading]]:
    """The question that a tagger asks, and by index the readings of the markup left out of it."""
    question, markup = ask_respelt(sentence, lexicon, keep_upos, variants)
    if len(markup) == len(question.forms):
        markup = {}
    elif markup:
        question = without_words(question, markup)
    if rules is not None:
        candidates = rules.narrow(question.forms, question.candidates(lexicon))
        question = Question.among(question.forms, candidates)
    return question, markup


def without_words(question: Question, left_out: Container[int]) -> Question:
    kept = [index for index in range(len(question.forms)) if index not in left_out]
    narrowed = {new: question.narrowed[i] for new, i in enumerate(kept) if i in question.narrowed}
    return Question([question.forms[index] for index in kept], narrowed)


def with_words(choice: Choice, left_out: dict[int, Reading]) -> Choice:
    """The choice for the whole sentence, of which `without_words` made the question."""
    if not left_out:
        return choice
    size = len(choice.readings) + len(left_out)
    places = {i: new for new, i in enumerate(i for i in range(size) if i not in left_out)}

    def weigh(index: int) -> Sequence[tuple[Reading, float]]:
        return [(left_out[index], 1.0)] if index in left_out else choice.weigh(places[index])

    return Choice([left_out.get(i) or choice.readings[places[i]] for i in range(size)], weigh)


def with_arcs(tree: Tree, left_out: dict[int, Reading]) -> Tree:
    """The same for a tree. A mark hangs from the word before it or, if it opens italics, after."""
    if not left_out:
        return tree
    size = len(tree.heads) + len(left_out)
    numbers = [0, *(index + 1 for index in range(size) if index not in left_out)]
    heads, deprels, in_italics = [numbers[head] for head in tree.heads], list(tree.deprels), False
    for marks_before, (index, reading) in enumerate(sorted(left_out.items())):
        opens = reading.lemma.startswith("_") and (in_italics := not in_italics)
        neighbour = min(max(index - marks_before + opens, 1), len(tree.heads))
        heads.insert(index, numbers[neighbour])
        deprels.insert(index, "punct" if reading.upos == "PUNCT" else "dep")
    return Tree(heads, deprels)
