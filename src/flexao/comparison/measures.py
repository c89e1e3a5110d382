"""What is measured of a system: scores with their bootstrap resamples, and its errors."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flexao.comparison.folds import Split
from flexao.evaluation.bootstrap import difference_of, interval_of, resample
from flexao.evaluation.gold_corpus import Labels
from flexao.evaluation.groups import Groups, corpus_groups, lexicon_groups
from flexao.evaluation.pronouns import PROBLEMS
from flexao.evaluation.scores import all_forms, all_readings
from flexao.evaluation.verdicts import Verdicts, tally
from flexao.lexicon import Lexicon
from flexao.words import VERBS, Reading, Sentence

OVERALL = ("UPOS", "UFeats", "Lemmas", "IFtag", "IFtag+lemma", "FullVerb", "Nominal")
# For each group of words, the verdict that it is scored by.
HARD = {
    "ambiguous": "Reading",
    "unknown": "Reading",
    "ambiguous verbs": "IFtag",
    "que": "UPOS",
    "a": "UPOS",
    **dict.fromkeys(PROBLEMS, "case"),
}
_ERRORS, _EXAMPLES, _CONTEXT_WORDS = 15, 3, 7


class Estimate(NamedTuple):
    right: int
    total: int
    resampled: NDArray

    def summary(self) -> dict[str, Any]:
        low, high = interval_of(self.resampled) or (None, None)
        return {**tally(self.right, self.total), "low": low, "high": high}

    def against(self, other: "Estimate") -> dict[str, float] | None:
        points = 100 * (self.right / self.total - other.right / other.total)
        difference = difference_of(points, self.resampled, other.resampled)
        return difference._asdict() if difference else None


def _groups(split: Split) -> Groups:
    groups = corpus_groups(split.gold)
    by_fold = [
        lexicon_groups(fold.test, Lexicon.learn(fold.train) if fold.train else Lexicon())
        for fold in split.folds
    ]
    groups |= {name: np.concatenate([found[name] for found in by_fold]) for name in by_fold[0]}
    if not split.folds[0].train:
        del groups["unknown"]
    words = list(zip(all_forms(split.gold), all_readings(split.gold), strict=True))
    for name, (cases, forms) in PROBLEMS.items():
        groups[name] = np.array([r.case in cases and form.lower() in forms for form, r in words])
    return groups


class Scorer:
    """Measures any system's readings of one split's words, on the same resamples of sentences."""

    def __init__(self, split: Split, samples: int, seed: int) -> None:
        self.gold = split.gold
        self.readings, self.labels = all_readings(self.gold), Labels.of(self.gold)
        self._samples, self._seed = samples, seed
        self._starts = np.cumsum([0, *(len(sentence.forms) for sentence in self.gold[:-1])])
        groups = _groups(split)
        self._measures = {name: (name, groups["all"]) for name in OVERALL} | {
            name: (verdict, groups[name]) for name, verdict in HARD.items() if name in groups
        }

    def verdicts(self, predicted: Sequence[Reading]) -> Verdicts:
        return Verdicts(self.readings, predicted, self.labels)

    def measure(self, verdicts: Verdicts) -> dict[str, Estimate]:
        def by_sentence(words: list[NDArray]) -> NDArray:
            return np.add.reduceat(np.array(words, dtype=np.int32).T, self._starts)

        measures = self._measures.values()
        right = by_sentence([verdicts.right(name) & among for name, among in measures])
        total = by_sentence([verdicts.counted(name) & among for name, among in measures])
        resampled = resample(right, total, self._samples, self._seed)
        return {
            name: Estimate(int(right[:, i].sum()), int(total[:, i].sum()), resampled[:, i])
            for i, name in enumerate(self._measures)
            if total[:, i].any()
        }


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
