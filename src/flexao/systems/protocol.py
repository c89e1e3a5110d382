"""The protocol behind every system, neural or classical."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, Self

from flexao.words import Reading, Sentence, Tree
from flexao.words.partial import PartlyLabelled
from flexao.words.sentence import Weigh

if TYPE_CHECKING:
    from flexao.lexicon import Lexicon


class Question(NamedTuple):
    """A sentence to disambiguate."""

    forms: Sequence[str]
    narrowed: Mapping[int, Sequence[Reading]] = {}
    """By index, the only readings that may compete for a word; never empty."""

    @classmethod
    def among(cls, forms: Sequence[str], candidates: Sequence[Sequence[Reading]]) -> Question:
        return cls(forms, dict(enumerate(candidates)))

    def candidates(self, lexicon: Lexicon) -> Sequence[Sequence[Reading]]:
        narrowed = self.narrowed.get
        return [narrowed(index) or lexicon.readings(form) for index, form in enumerate(self.forms)]


class Choice(NamedTuple):
    """One of its candidates for each word, and their probabilities on demand."""

    readings: list[Reading]
    weigh: Weigh


@dataclass(frozen=True)
class Runtime:
    threads: int = 1
    device: str = "cpu"


class PartialCorpus(NamedTuple):
    read: Callable[[], Iterable[PartlyLabelled]]
    identity: str
    """A hash of all that `read` depends on, so that it need not be called again."""
    share: float = 1
    weight: float = 1


@dataclass(frozen=True)
class TrainingRun:
    train: Sequence[Sentence]
    """Gold sentences, with five-way case derived where they have a tree."""
    dev: Sequence[Sentence]
    """May be empty."""
    lexicon: Lexicon
    """Has learnt from `train`."""
    seed: int = 0
    workspace: Path | None = None
    """A folder for logs and resumable state."""
    resume: bool = False
    partial: Sequence[PartialCorpus] = ()
    """More to learn from, for the systems that can use partial labels."""
    partial_dev: Sequence[PartlyLabelled] = ()


Train = Callable[[TrainingRun, Any], "Disambiguator"]
"""Also takes the dataclass that the registry names, filled from `[model]`."""


class Disambiguator(Protocol):
    """`choose` is safe to call from several threads, and no sentence affects another."""

    def save(self, folder: Path) -> None:
        """Write files, none of them a pickle, into an existing folder."""

    @classmethod
    def load(cls, folder: Path, lexicon: Lexicon, runtime: Runtime) -> Self: ...

    def choose(self, questions: Sequence[Question]) -> list[Choice]: ...


class Parser(Protocol):
    """A head on a system's encoder. It has the system choose, and reads the states of that pass."""

    def parse(self, questions: Sequence[Question]) -> tuple[list[Choice], list[Tree]]: ...
