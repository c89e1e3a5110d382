"""One pass of the HMM over a sentence, which decides one kind of label."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from flexao.baselines.draft import Draft
from flexao.baselines.hmm.decoding import Column, posteriors, viterbi
from flexao.baselines.hmm.lexical import LexicalModel, opens_sentence
from flexao.baselines.hmm.settings import HmmSettings
from flexao.baselines.hmm.transitions import Transitions
from flexao.baselines.labels import category, full_tag
from flexao.words import VERBS, Reading

Labeller = Callable[[str, Reading], str]
_NULL = "-"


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
