"""The headline scores: the official UD ones, and the verb scores."""

import io
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from os.path import commonprefix
from typing import Any

from flexao.errors import FlexaoError, require_extra
from flexao.formats.conllu_reader import COLUMN_NAMES
from flexao.words import VERBS, Features, Reading, Sentence
from flexao.words.gold import INFLECTION
from flexao.words.reading import UNSTATED

Judge = Callable[[Reading, Reading], bool | None]
"""Given the gold and the predicted reading: right, wrong, or None if the word does not count."""

WATCHED_FORMS = ("que", "a")
_OFFICIAL_SCORES = ("Words", "Sentences", "UPOS", "UFeats", "Lemmas")
_ATTACHMENT_SCORES = ("UAS", "LAS")
# The features that the official scorer looks at.
_UNIVERSAL = frozenset((
    "PronType", "NumType", "Poss", "Reflex", "Foreign", "Abbr", "Gender", "Animacy", "Number",
    "Case", "Definite", "Degree", "VerbForm", "Mood", "Tense", "Aspect", "Voice", "Evident",
    "Polarity", "Person", "Polite",
))  # fmt: skip


@lru_cache(maxsize=8192)
def universal_features(feats: str) -> tuple[str, ...]:
    return tuple(sorted(pair for pair in feats.split("|") if pair.split("=")[0] in _UNIVERSAL))


@lru_cache(maxsize=8192)
def same_inflection(gold: Features, system: Features) -> bool:
    """On a finite verb, a feature that gold leaves out is not scored."""
    finite = gold.get("VerbForm") == "Fin"
    scored = [name for name in INFLECTION if not finite or gold.get(name) is not None]
    return all(gold.get(name) == system.get(name) for name in scored)


def _complete(_: Reading, system: Reading) -> bool | None:
    if system.upos not in VERBS or "VerbForm=Fin" not in system.feats:
        return None
    tense = ["Tense"] if system.feats.get("Mood") in ("Ind", "Sub") else []
    return all(system.feats.get(name) is not None for name in ["Mood", "Person", "Number", *tense])


def _inflection(gold: Reading, system: Reading) -> bool | None:
    if gold.upos not in VERBS or system.upos not in VERBS:
        return None
    return same_inflection(gold.feats, system.feats)


def _inflection_and_lemma(gold: Reading, system: Reading) -> bool | None:
    return _inflection(gold, system) and gold.lemma == system.lemma


def _full_verb(gold: Reading, system: Reading) -> bool | None:
    return bool(_inflection_and_lemma(gold, system)) if gold.upos in VERBS else None


UD_JUDGES: dict[str, Judge] = {
    "UPOS": lambda gold, system: gold.upos == system.upos,
    "UFeats": lambda gold, system: (
        universal_features(gold.feats) == universal_features(system.feats)
    ),
    "Lemmas": lambda gold, system: gold.lemma in (system.lemma, UNSTATED),
}
VERB_JUDGES: dict[str, Judge] = {
    "Complete": _complete,
    "IFtag": _inflection,
    "IFtag+lemma": _inflection_and_lemma,
    "FullVerb": _full_verb,
}


def percent(right: float, total: float) -> float | None:
    return round(100 * right / total, 2) if total else None


def all_forms(sentences: Iterable[Sentence]) -> list[str]:
    return [form for sentence in sentences for form in sentence.forms]


def all_readings(sentences: Iterable[Sentence]) -> list[Reading]:
    return [reading for sentence in sentences for reading in sentence.readings]


def same_words(gold: Sequence[Sentence], system: Sequence[Sentence]) -> bool:
    return all_forms(gold) == all_forms(system)


def _count(judge: Judge, pairs: Counter[tuple[Reading, Reading]]) -> tuple[int, int]:
    right = total = 0
    for pair, times in pairs.items():
        if (verdict := judge(*pair)) is not None:
            right += times * verdict
            total += times
    return right, total


def _f1(right: int, gold: int, system: int) -> float:
    return 2 * right / (gold + system) if gold + system else 0.0


def _sentence_spans(sentences: Sequence[Sentence]) -> set[tuple[int, int]]:
    return set(pairwise(accumulate((len(sentence.forms) for sentence in sentences), initial=0)))


def all_arcs(sentences: Iterable[Sentence]) -> list[tuple[int | None, str]]:
    """Each word's head, as an index into all the words, and its relation without a subtype."""
    arcs: list[tuple[int | None, str]] = []
    for sentence in sentences:
        tree, before = sentence.tree, len(arcs)
        assert tree is not None
        arcs += [
            (before + head - 1 if head else None, deprel.partition(":")[0])
            for head, deprel in zip(*tree, strict=True)
        ]
    return arcs


def _attachment(gold: Sequence[Sentence], system: Sequence[Sentence]) -> dict[str, float]:
    pairs = list(zip(all_arcs(gold), all_arcs(system), strict=True))
    unlabelled = sum(wanted[0] == found[0] for wanted, found in pairs)
    labelled = sum(wanted == found for wanted, found in pairs)
    size = len(pairs)
    return {"UAS": _f1(unlabelled, size, size), "LAS": _f1(labelled, size, size)}


def score(
    gold: Sequence[Sentence], system: Sequence[Sentence], trees: bool = False
) -> dict[str, float | None]:
    """Percentages by name; None where no word counts. With `trees`, also `UAS` and `LAS`.

    `IFtag`, `IFtag+lemma`, `FullVerb`, `que` and `a` are there only when both sides have the
    same words. When they do not, the official scorer aligns them (the `evaluate` extra).
    """
    forms, predicted = all_forms(gold), all_readings(system)
    if forms != all_forms(system):
        alone = Counter(zip(predicted, predicted, strict=True))
        return _rounded(official_f1(gold, system, trees)) | {
            "Complete": percent(*_count(_complete, alone))
        }

    size, words = len(forms), list(zip(all_readings(gold), predicted, strict=True))
    pairs = Counter(words)
    shared_sentences = len(_sentence_spans(gold) & _sentence_spans(system))
    scores = _rounded(
        {"Words": _f1(size, size, size), "Sentences": _f1(shared_sentences, len(gold), len(system))}
        | {name: _f1(_count(judge, pairs)[0], size, size) for name, judge in UD_JUDGES.items()}
        | (_attachment(gold, system) if trees else {})
    )
    scores |= {name: percent(*_count(judge, pairs)) for name, judge in VERB_JUDGES.items()}
    for watched in WATCHED_FORMS:
        found = Counter(p for form, p in zip(forms, words, strict=True) if form.lower() == watched)
        scores[watched] = percent(*_count(UD_JUDGES["UPOS"], found))
    return scores


def _rounded(shares: dict[str, float]) -> dict[str, float | None]:
    return {name: round(100 * share, 2) for name, share in shares.items()}


def _flat_conllu(sentence: Sentence) -> Iterator[str]:
    """CoNLL-U with a flat tree, since the scorer insists on having one."""
    for index, (form, reading) in enumerate(zip(sentence.forms, sentence.readings, strict=True)):
        if token := sentence.multiwords.get(index):
            yield f"{index + 1}-{index + token.size}\t{token.form}" + "\t_" * 8 + "\n"
        labels = f"{reading.lemma}\t{reading.upos}\t_\t{reading.feats or '_'}"
        yield f"{index + 1}\t{form}\t{labels}\t{min(index, 1)}\tdep\t_\t_\n"
    yield "\n"


def _link(words: Sequence[Any], sentences: Sequence[Sentence]) -> None:
    """Give the scorer's words their trees. Its reader would refuse a deep one, or two roots."""
    for word, (head, relation) in zip(words, all_arcs(sentences), strict=True):
        word.parent = None if head is None else words[head]
        word.columns[COLUMN_NAMES.index("DEPREL")] = relation


def official_f1(
    gold: Sequence[Sentence], system: Sequence[Sentence], trees: bool = False
) -> dict[str, float]:
    """By the official UD scorer, which aligns two segmentations of one text."""
    require_extra("evaluate", "scoring words that differ from the gold ones", "udtools")
    from udtools import udeval

    texts = ("".join(line for s in side for line in _flat_conllu(s)) for side in (gold, system))
    try:
        sides = [udeval.load_conllu(io.StringIO(text), "", {}) for text in texts]
    except udeval.UDError as error:
        raise FlexaoError(f"the official scorer refuses these words: {error}") from None
    _require_same_text(*("".join(side.characters) for side in sides))
    if trees:
        _link(sides[0].words, gold)
        _link(sides[1].words, system)
    results = udeval.evaluate(*sides)
    return {name: results[name].f1 for name in _OFFICIAL_SCORES + _ATTACHMENT_SCORES * trees}


def _require_same_text(gold: str, system: str) -> None:
    if gold != system:
        at = len(commonprefix([gold, system]))
        near = slice(max(0, at - 15), at + 15)
        raise FlexaoError(
            f"the prediction is not of the gold text: spaces aside, they part at character "
            f"{at + 1}, where gold has {gold[near]!r} and the prediction {system[near]!r}"
        )
