"""Applies a mapping's rules to a corpus."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from flexao.errors import FlexaoError
from flexao.training.mapping.conditions import Condition, Context, Word
from flexao.training.mapping.resegmenting import Resegmenter
from flexao.training.mapping.rule_file import Rule, RuleFile, find_mapping
from flexao.words import Sentence
from flexao.words.case import derive_cases
from flexao.words.partial import PartialLabel, PartlyLabelled


class _Candidates(NamedTuple):
    """What fits a word itself, so that only its context is left to check."""

    rules: list[tuple[Rule, PartialLabel]]
    directives: list[tuple[str, Condition]]


class Mapping:
    """Made by `load_mapping`. The first rule that fits a word decides. No input is changed."""

    def __init__(self, file: RuleFile) -> None:
        self._file = file
        self._candidates = lru_cache(maxsize=1 << 17)(self._find_candidates)

    def _find_candidates(self, word: Word) -> _Candidates:
        rules = []
        for rule in self._file.rules:
            if rule.condition.fits_word(word):
                rules.append((rule, tuple(a.constraint(word.reading) for a in rule.answers)))
                if not rule.condition.around:
                    break
        marked = self._file.marked
        directives = [(name, c) for name in marked for c in marked[name] if c.fits_word(word)]
        return _Candidates(rules, directives)

    def _decide(self, context: Context, index: int) -> tuple[Rule | None, PartialLabel]:
        for rule, label in self._candidates(context.words[index]).rules:
            if not rule.condition.around or rule.condition.fits_context(context, index):
                return rule, label
        return None, ()

    def apply(self, sentences: Iterable[Sentence]) -> Iterator[PartlyLabelled]:
        """Each sentence that is not skipped, in the segmenter's words, with their labels."""
        resegment = Resegmenter()
        for sentence in sentences:
            context = Context(_with_cases(sentence))
            marked: dict[str, set[int]] = {name: set() for name in self._file.marked}
            for index, word in enumerate(context.words):
                for name, condition in self._candidates(word).directives:
                    if condition.fits_context(context, index):
                        marked[name].add(index)
            if not marked["skip"]:
                labels = [self._decide(context, index)[1] for index in range(len(context.words))]
                yield resegment(sentence, labels, marked["contracted"], marked["host"])

    def corrected(self, sentences: Iterable[Sentence]) -> list[Sentence]:
        """Copies in which each word that a rule fits has that rule's reading."""
        for rule in self._file.rules:
            stated = [values for answer in rule.answers for values in answer.stated.values()]
            if len(rule.answers) > 1 or any("," in values for values in stated):
                cause = "a correction gives one reading, without alternatives"
                raise FlexaoError(cause, rule.path, rule.line)
        return list(map(self._corrected, sentences))

    def _corrected(self, sentence: Sentence) -> Sentence:
        context, readings = Context(sentence), list(sentence.readings)
        for index, reading in enumerate(readings):
            rule, _ = self._decide(context, index)
            if rule and rule.answers:
                readings[index] = rule.answers[0].reading(reading)
        return replace(sentence, readings=readings)


def _with_cases(sentence: Sentence) -> Sentence:
    copy = replace(sentence, readings=list(sentence.readings))
    derive_cases(copy)
    return copy


def load_mapping(name: str | Path) -> Mapping:
    """A shipped mapping by its name, or a file."""
    try:
        path = find_mapping(name)
    except ValueError as error:
        raise FlexaoError(str(error)) from None
    file = RuleFile()
    file.read(path)
    if not file.rules:
        raise FlexaoError("the mapping has no rules", path)
    return Mapping(file)
