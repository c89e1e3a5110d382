"""What every method starts from, a sentence's words with their possible tags, and returns."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from flexao.baselines.draft import Draft
from flexao.baselines.labels import WIDENED, category, full_tag
from flexao.baselines.vlmc.settings import VlmcSettings
from flexao.words import Reading


class Options(NamedTuple):
    """One word. The lists run parallel to `tags`."""

    form: str
    tags: list[str]
    readings: list[list[Reading]]
    probabilities: list[float]
    """Out of context."""
    analysed: tuple[str, ...]
    """The tags that the lexicon finds without the corpus, and so would find for a new word too."""


class Example(NamedTuple):
    words: Sequence[Options]
    tags: Sequence[str]
    chunks: Sequence[str] | None = None


class Decision(NamedTuple):
    places: Sequence[int]
    """Of each word's tag among its options."""
    probabilities: Callable[[], Sequence[Sequence[float]]]


def tag_of(form: str, reading: Reading, settings: VlmcSettings) -> str:
    capital = "^" if settings.hmm.capitals and form[:1].isupper() else ""
    return capital + (category(reading) if settings.tags == "category" else full_tag(reading))


def options_of(draft: Draft, index: int, settings: VlmcSettings) -> Options:
    form = draft.forms[index]
    groups: dict[str, list[Reading]] = {}
    masses: dict[str, float] = {}
    analysed = set()
    for reading, probability in draft.weigh(index):
        tag = tag_of(form, reading, settings)
        groups.setdefault(tag, []).append(reading)
        masses[tag] = masses.get(tag, 0.0) + probability
        if reading.source not in (WIDENED, "corpus"):
            analysed.add(tag)
    least = settings.floor * max(masses.values())
    tags = [tag for tag, mass in masses.items() if mass >= least]
    readings, probabilities = [groups[tag] for tag in tags], [masses[tag] for tag in tags]
    return Options(form, tags, readings, probabilities, tuple(sorted(analysed)))
