"""The featuriser as a system: the HMM chain gives categories, and decides where it abstains."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple, Self

from flexao.baselines.featuriser.exceptions import default_inflection, gather_exceptions
from flexao.baselines.featuriser.rules import (
    DATA,
    NOMINALS,
    OPEN,
    Pattern,
    Table,
    common_to,
    inflection_of,
    propagate,
    read_endings,
    read_exceptions,
    read_patterns,
)
from flexao.baselines.featuriser.scores import tally
from flexao.baselines.featuriser.syntax import resolve
from flexao.baselines.hmm import Hmm, HmmSettings
from flexao.baselines.labels import supported
from flexao.baselines.store import read_model, write_model
from flexao.locations import shipped
from flexao.systems.checkpoint import find_checkpoint
from flexao.systems.protocol import Choice, Question, Runtime, TrainingRun
from flexao.tagger import load
from flexao.words import VERBS, Reading, Sentence, Tree

if TYPE_CHECKING:
    from flexao.lexicon import Lexicon

_FILE = "featuriser.json.gz"
_SPECIFIERS = ("DET", "NUM")
_AGREEING = ("PRON", "PROPN", *VERBS)
"""Only syntax can tell which nouns and adjectives these agree with."""
_WEIGHTS = {"chosen": 0.99, "other": 0.01}
"""Rules have no probabilities: this is about their precision."""


@dataclass(frozen=True)
class FeaturiserSettings:
    exceptions_from: tuple[Literal["dictionary", "corpus"], ...] = ("dictionary", "corpus")
    """Where to look for words that break their ending's rule. The paper used a dictionary."""
    propagation: Literal["none", "forward", "both"] = "both"
    """The paper's is `forward`; `both` also passes a noun's features to adjectives before it."""
    endings: str | None = None
    """A file to use in place of `data/endings.tsv`; likewise the next two."""
    exceptions: str | None = None
    patterns: str | None = None
    parser: str | None = None
    """A model with a parser, along whose trees agreement settles what propagation leaves open."""
    hmm: HmmSettings = field(default_factory=HmmSettings)


class Analysis(NamedTuple):
    """What the featuriser says of a word."""

    inflection: str
    degree: str | None

    def fits(self, reading: Reading) -> bool:
        stated = inflection_of(reading.feats)
        same = all(own in ("?", value) for own, value in zip(self.inflection, stated, strict=True))
        return same and reading.degree == self.degree


@dataclass(frozen=True)
class Rules:
    endings: Table
    exceptions: Table
    patterns: list[Pattern]
    propagation: str
    parser: str | None = None

    @classmethod
    def gather(cls, run: TrainingRun, settings: FeaturiserSettings) -> Self:
        sources, parser = settings.exceptions_from, settings.parser
        # A shipped model is found by its name anywhere; a folder, only by its whole path.
        if parser and (folder := find_checkpoint(parser)) != shipped(Path(parser).name):
            parser = str(folder.resolve())
        endings = read_endings(Path(settings.endings or DATA / "endings.tsv"))
        listed = read_exceptions(Path(settings.exceptions or DATA / "exceptions.tsv"))
        patterns = read_patterns(Path(settings.patterns or DATA / "patterns.txt"))
        corpus = run.train if "corpus" in sources else []
        gathered = gather_exceptions(endings, corpus, "dictionary" in sources)
        exceptions = {upos: gathered[upos] | listed[upos] for upos in NOMINALS}
        return cls(endings.defaults, exceptions, patterns, settings.propagation, parser)


class Featuriser:
    def __init__(self, rules: Rules, hmm: Hmm, lexicon: Lexicon) -> None:
        self.rules, self._hmm, self._lexicon = rules, hmm, lexicon
        self._alone = lru_cache(maxsize=30_000)(self._out_of_context)
        self._stated = lru_cache(maxsize=30_000)(self._stated_by_lexicon)
        self._parser = load(rules.parser, parse=True) if rules.parser else None

    @classmethod
    def train(cls, run: TrainingRun, settings: FeaturiserSettings) -> Self:
        return cls(Rules.gather(run, settings), Hmm.train(run, settings.hmm), run.lexicon)

    def save(self, folder: Path) -> None:
        self._hmm.save(folder)
        write_model(folder / _FILE, vars(self.rules))

    @classmethod
    def load(cls, folder: Path, lexicon: Lexicon, runtime: Runtime) -> Self:
        with read_model(folder / _FILE) as content:
            endings, exceptions = (
                {upos: dict(content[name][upos]) for upos in NOMINALS}
                for name in ("endings", "exceptions")
            )
            patterns = [Pattern(*pattern) for pattern in content["patterns"]]
            rules = Rules(
                endings, exceptions, patterns, content["propagation"], content.get("parser")
            )
        return cls(rules, Hmm.load(folder, lexicon, runtime), lexicon)

    def featurise(
        self, forms: Sequence[str], categories: Sequence[str], tree: Tree | None = None
    ) -> list[Analysis]:
        """By rule alone; a `?` in an inflection is an abstention."""
        alone = list(map(self._alone, forms, categories))
        inflections = [word.inflection for word in alone]
        if self.rules.propagation != "none":
            backward = self.rules.propagation == "both"
            inflections = propagate(forms, categories, inflections, self.rules.patterns, backward)
        if tree is not None:
            for index, upos in enumerate(categories):
                if upos in _AGREEING:
                    inflections[index] = self._stated(forms[index], upos)
            inflections = resolve(forms, categories, inflections, tree)
        return [Analysis(new, word.degree) for new, word in zip(inflections, alone, strict=True)]

    def _stated_by_lexicon(self, form: str, upos: str) -> str:
        readings = supported(self._lexicon.readings_as(form, upos))
        # What only the corpus says of a word is often a slip, but it is all that is known of names.
        trusted = (r for r in readings if r.source != "corpus" or upos == "PROPN")
        return common_to({inflection_of(reading.feats) for reading in trusted} - {OPEN})

    def _out_of_context(self, form: str, upos: str) -> Analysis:
        if upos not in NOMINALS:
            return Analysis(self._stated(form, upos) if upos in _SPECIFIERS else OPEN, None)
        readings = supported(self._lexicon.readings_as(form, upos))
        form, exceptions = form.lower(), self.rules.exceptions[upos]
        inflection = exceptions.get(form) or default_inflection(form, self.rules.endings[upos])
        return Analysis(inflection, readings[0].degree)

    def choose(self, questions: Sequence[Question]) -> list[Choice]:
        return list(map(self._choose, questions, self._trees([q.forms for q in questions])))

    def _trees(self, sentences: Sequence[Sequence[str]]) -> list[Tree | None]:
        if self._parser is None:
            return [None] * len(sentences)
        parsed = self._parser.tag_sentences(Sentence(list(forms)) for forms in sentences)
        return [sentence.tree for sentence in parsed]

    def _choose(self, question: Question, tree: Tree | None) -> Choice:
        draft = self._hmm.start(question)
        self._hmm.categorise(draft)
        categories = [readings[0].upos for readings in draft.remaining]
        for index, features in enumerate(self.featurise(draft.forms, categories, tree)):
            if categories[index] in NOMINALS:
                chosen = [r for r in draft.remaining[index] if features.fits(r)]
                other = [r for r in draft.remaining[index] if not features.fits(r)]
                if chosen and other:
                    draft.pick(index, {"chosen": chosen, "other": other}, _WEIGHTS, "chosen")
        return self._hmm.finish(draft)

    def own_counts(
        self,
        gold: Sequence[Sentence],
        tagged: Sequence[Sentence],
        trees: Sequence[Tree | None] | None = None,
    ) -> dict[str, tuple[int, int]]:
        """Precision, recall and F of the rules alone, on the categories that `tagged` has."""
        verdicts = (
            self.featurise(s.forms, [reading.upos for reading in s.readings], tree)
            for s, tree in zip(tagged, trees or self._trees([s.forms for s in tagged]), strict=True)
        )
        answers = ([word.inflection for word in words] for words in verdicts)
        return tally(gold, tagged, answers).ratios()
