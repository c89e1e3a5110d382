"""What a system gets wrong: confusion matrices, and its commonest errors in context."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from flexao.evaluation.gold_corpus import Labels
from flexao.words import VERBS, Reading, Sentence

_ERRORS, _EXAMPLES, _CONTEXT_WORDS = 15, 3, 7


def _mood_and_tense(reading: Reading) -> str | None:
    mood, tense = reading.feats.get("Mood"), reading.feats.get("Tense")
    if reading.upos not in VERBS or (mood in ("Ind", "Sub") and not tense):
        return None
    return " ".join(filter(None, (mood or reading.feats.get("VerbForm"), tense))) or None


def _person_and_number(reading: Reading) -> str | None:
    person, number = reading.feats.get("Person"), reading.feats.get("Number")
    return f"{person} {number}" if reading.upos in VERBS and person and number else None


_ASPECTS: dict[str, Callable[[Reading], str | None]] = {
    "category": lambda reading: reading.upos,
    "mood and tense": _mood_and_tense,
    "person and number": _person_and_number,
    "pronoun case": lambda reading: reading.case,
}


def confusions(
    gold: Sequence[Reading], predicted: Sequence[Reading]
) -> dict[str, dict[str, dict[str, int]]]:
    """Counts by aspect, gold value and predicted value, where both sides have a value."""
    pairs = Counter(zip(gold, predicted, strict=True))
    matrices = {}
    for name, aspect in _ASPECTS.items():
        rows: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for (wanted, found), count in pairs.items():
            if (row := aspect(wanted)) and (column := aspect(found)):
                rows[row][column] += count
        if rows:
            matrices[name] = {row: dict(rows[row].most_common()) for row in sorted(rows)}
    return matrices


def _contrast(reading: Reading, other: Reading, labels: Labels) -> str:
    """What tells `reading` from `other`."""
    lemma = [f"({reading.lemma})"] if labels.lemmas and reading.lemma != other.lemma else []
    features = []
    if labels.features and reading.upos == other.upos:
        features = [f"{n}={v}" for n, v in reading.feats.items() if other.feats.get(n) != v]
    return " ".join([reading.upos, *features, *lemma])


def commonest_errors(
    gold: Sequence[Sentence], predicted: Sequence[Reading], wrong: Sequence[bool], labels: Labels
) -> list[dict[str, Any]]:
    places = defaultdict(list)
    words = ((sentence, index) for sentence in gold for index in range(len(sentence.forms)))
    for (sentence, index), found, is_wrong in zip(words, predicted, wrong, strict=True):
        if is_wrong:
            wanted = sentence.readings[index]
            contrasts = _contrast(wanted, found, labels), _contrast(found, wanted, labels)
            places[sentence.forms[index].lower(), *contrasts].append((sentence, index))
    ranked = sorted(places.items(), key=lambda item: -len(item[1]))[:_ERRORS]
    return [
        {
            "form": form,
            "gold": gold_label,
            "predicted": predicted_label,
            "count": len(found_at),
            "examples": [_in_context(*place) for place in found_at[:_EXAMPLES]],
        }
        for (form, gold_label, predicted_label), found_at in ranked
    ]


def _in_context(sentence: Sentence, index: int) -> dict[str, str | None]:
    return {
        "sent_id": sentence.comment("sent_id"),
        "before": " ".join(sentence.forms[max(0, index - _CONTEXT_WORDS) : index]),
        "word": sentence.forms[index],
        "after": " ".join(sentence.forms[index + 1 : index + 1 + _CONTEXT_WORDS]),
    }
