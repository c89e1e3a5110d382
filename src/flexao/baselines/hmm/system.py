"""The HMM as a system, and as the chain that other methods begin and end with."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Self

from flexao.baselines.draft import Draft
from flexao.baselines.hmm.decoding import Column, posteriors, viterbi
from flexao.baselines.hmm.lexical import LexicalModel, WordCounts, count_words, opens_sentence
from flexao.baselines.hmm.settings import HmmSettings
from flexao.baselines.hmm.transitions import Transitions
from flexao.baselines.labels import category, completed_gold, full_tag
from flexao.baselines.store import read_model, write_model
from flexao.systems.protocol import Choice, Question, Runtime, TrainingRun
from flexao.words import VERBS, Reading

if TYPE_CHECKING:
    from flexao.lexicon import Lexicon

Labeller = Callable[[str, Reading], str]
_NULL = "-"
_FILE = "hmm.json.gz"


def labellers(settings: HmmSettings) -> list[Labeller]:
    """For each pass, the label of the state that a word with a given reading is in."""

    def capital(form: str) -> str:
        return "^" if settings.capitals and form[:1].isupper() else ""

    def of_category(form: str, reading: Reading) -> str:
        return capital(form) + category(reading)

    def of_inflection(form: str, reading: Reading) -> str:
        return full_tag(reading) if settings.inflect == "all" or reading.upos in VERBS else _NULL

    def of_both(form: str, reading: Reading) -> str:
        label = of_inflection(form, reading)
        return capital(form) + (category(reading) if label == _NULL else label)

    passes: dict[str, list[Labeller]] = {
        "category": [of_category],
        "chain": [of_category, of_inflection],
        "joint": [of_both],
    }
    return passes[settings.passes]


class _Options(NamedTuple):
    groups: list[tuple[Reading, ...]]
    column: Column


class Pass:
    """One pass over a sentence, which decides one kind of label."""

    def __init__(
        self, labeller: Labeller, transitions: Transitions, lexical: LexicalModel, beam: float
    ) -> None:
        self.transitions = transitions
        self._labeller, self._lexical, self._beam = labeller, lexical, beam
        self._options = lru_cache(maxsize=30_000)(self._find_options)

    def _find_options(self, form: str, opening: bool, readings: tuple[Reading, ...]) -> _Options:
        groups: dict[str, list[Reading]] = {}
        masses: dict[str, float] = {}
        probabilities = self._lexical.probabilities(form, opening, readings)
        for reading, probability in zip(readings, probabilities, strict=True):
            label = self._labeller(form, reading)
            groups.setdefault(label, []).append(reading)
            masses[label] = masses.get(label, 0.0) + probability
        states = [(self.transitions.state(label), mass) for label, mass in masses.items()]
        # By Bayes, P(word | state) is P(state | word) / P(state), but for a constant.
        column = [(state, mass / self.transitions.priors[state]) for state, mass in states]
        return _Options([tuple(group) for group in groups.values()], column)

    def narrow(self, draft: Draft) -> None:
        options = [
            self._options(form, opens_sentence(draft.forms, index), tuple(draft.remaining[index]))
            for index, form in enumerate(draft.forms)
        ]
        columns = [word.column for word in options]
        path = viterbi(columns, self.transitions, self._beam)

        @cache
        def weighed() -> Sequence[Sequence[float]]:
            # A wider beam, so that losers get their small probabilities too.
            return posteriors(columns, self.transitions, self._beam * 100)

        draft.narrow(
            [word.groups[place] for word, place in zip(options, path, strict=True)],
            lambda index: zip(options[index].groups, weighed()[index], strict=True),
        )


class Hmm:
    """Another method calls `start`, perhaps `categorise`, narrows the draft, and calls `finish`."""

    def __init__(
        self,
        settings: HmmSettings,
        words: WordCounts,
        transitions: Sequence[Transitions],
        lexicon: Lexicon,
    ) -> None:
        self._settings, self._lexicon = settings, lexicon
        self._lexical = LexicalModel(words, lexicon, settings)
        self._passes = [
            Pass(labeller, table, self._lexical, settings.beam)
            for labeller, table in zip(labellers(settings), transitions, strict=True)
        ]

    @classmethod
    def train(cls, run: TrainingRun, settings: HmmSettings) -> Self:
        corpus = list(zip((s.forms for s in run.train), completed_gold(run), strict=True))
        transitions = [
            Transitions.count(list(map(labeller, forms, readings)) for forms, readings in corpus)
            for labeller in labellers(settings)
        ]
        return cls(settings, count_words(corpus), transitions, run.lexicon)

    def save(self, folder: Path) -> None:
        content = {
            "settings": asdict(self._settings),
            "words": self._lexical.words,
            "passes": [each.transitions.to_json() for each in self._passes],
        }
        write_model(folder / _FILE, content)

    @classmethod
    def load(cls, folder: Path, lexicon: Lexicon, runtime: Runtime) -> Self:
        with read_model(folder / _FILE) as content:
            transitions = [Transitions.from_json(table) for table in content["passes"]]
            return cls(HmmSettings(**content["settings"]), content["words"], transitions, lexicon)

    def choose(self, questions: Sequence[Question]) -> list[Choice]:
        return [self.finish(self.start(question)) for question in questions]

    def start(self, question: Question) -> Draft:
        """A draft in which nothing is decided."""
        forms, candidates = question.forms, question.candidates(self._lexicon)
        return Draft(forms, candidates, lambda index: self._weigh(forms, index, candidates[index]))

    def categorise(self, draft: Draft) -> None:
        """Leave each word the readings of one category and subcategory."""
        if self._settings.passes != "joint":
            self._passes[0].narrow(draft)
            return
        before = list(draft.remaining)
        trial = self.finish(self.start(Question.among(draft.forms, before)))
        kept = [
            [reading for reading in readings if category(reading) == category(chosen)]
            for readings, chosen in zip(before, trial.readings, strict=True)
        ]
        draft.narrow(kept, lambda index: [([reading], p) for reading, p in trial.weigh(index)])

    def finish(self, draft: Draft) -> Choice:
        """Decide whatever is still open."""
        if len(self._passes) > 1 and any(map(_spans_categories, draft.remaining)):
            self._passes[0].narrow(draft)
        self._passes[-1].narrow(draft)
        readings = [self.likeliest(draft, index) for index in range(len(draft.forms))]
        return Choice(readings, draft.weigh)

    def likeliest(self, draft: Draft, index: int) -> Reading:
        """Of what remains of a word, the likeliest reading out of context."""
        remaining = draft.remaining[index]
        if len(remaining) == 1:
            return remaining[0]
        return max(self._weigh(draft.forms, index, remaining), key=lambda pair: pair[1])[0]

    def _weigh(
        self, forms: Sequence[str], index: int, readings: Sequence[Reading]
    ) -> list[tuple[Reading, float]]:
        opening = opens_sentence(forms, index)
        probabilities = self._lexical.probabilities(forms[index], opening, tuple(readings))
        return list(zip(readings, probabilities, strict=True))


def _spans_categories(readings: Sequence[Reading]) -> bool:
    first = category(readings[0])
    return any(category(reading) != first for reading in readings[1:])
