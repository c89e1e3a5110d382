"""The official UD scorer, for aligning two segmentations of one text."""

import io
from collections.abc import Iterator, Sequence
from os.path import commonprefix

from flexao.errors import FlexaoError, require_extra
from flexao.words import Sentence

_NAMES = ("Words", "Sentences", "UPOS", "UFeats", "Lemmas")


def _lines(sentence: Sentence) -> Iterator[str]:
    """CoNLL-U with a flat tree, since the scorer insists on having one."""
    for index, (form, reading) in enumerate(zip(sentence.forms, sentence.readings, strict=True)):
        if token := sentence.multiwords.get(index):
            yield f"{index + 1}-{index + token.size}\t{token.form}" + "\t_" * 8 + "\n"
        labels = f"{reading.lemma}\t{reading.upos}\t_\t{reading.feats or '_'}"
        yield f"{index + 1}\t{form}\t{labels}\t{min(index, 1)}\tdep\t_\t_\n"
    yield "\n"


def official_f1(gold: Sequence[Sentence], system: Sequence[Sentence]) -> dict[str, float]:
    require_extra("evaluate", "scoring words that differ from the gold ones", "udtools")
    from udtools import udeval

    texts = ("".join(line for s in side for line in _lines(s)) for side in (gold, system))
    try:
        sides = [udeval.load_conllu(io.StringIO(text), "", {}) for text in texts]
    except udeval.UDError as error:
        raise FlexaoError(f"the official scorer refuses these words: {error}") from None
    _require_same_text(*("".join(side.characters) for side in sides))
    results = udeval.evaluate(*sides)
    return {name: results[name].f1 for name in _NAMES}


def _require_same_text(gold: str, system: str) -> None:
    if gold != system:
        at = len(commonprefix([gold, system]))
        near = slice(max(0, at - 15), at + 15)
        raise FlexaoError(
            f"the prediction is not of the gold text: spaces aside, they part at character "
            f"{at + 1}, where gold has {gold[near]!r} and the prediction {system[near]!r}"
        )
