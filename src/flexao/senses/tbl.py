"""Transformation-based learning: order the rules, best first, and prune the poor ones.

Rules of different lemmas never meet, so each lemma is learnt alone. Each condition is tested once
against each occurrence; from then on a set of occurrences is an integer, a bit for each, and
simulating a rule takes a few bitwise operations.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from flexao.senses.corpus import Verb, by_lemma
from flexao.senses.meta_rules import MetaRule
from flexao.senses.rules import RuleSet, SenseRule

MIN_ACCURACY = 0.6
MIN_GAIN = 2


class Trial(NamedTuple):
    """What a rule does to the occurrences whose right sense is still possible."""

    fired: int
    confirmed: int
    """The sense it keeps is the right one."""
    wrong: int
    """The sense it removes is the right one."""

    @property
    def accuracy(self) -> float:
        return 1 - self.wrong / self.fired if self.fired else 0.0

    @property
    def gain(self) -> int:
        return self.confirmed - self.wrong


@dataclass
class MetaRuleReport:
    """The trials of its rules, each run alone, added up."""

    generated: int = 0
    kept: int = 0
    fired: int = 0
    wrong: int = 0

    @property
    def accuracy(self) -> float | None:
        return 1 - self.wrong / self.fired if self.fired else None


@dataclass
class Learnt:
    rules: RuleSet = field(default_factory=dict)
    trials: dict[SenseRule, Trial] = field(default_factory=dict)
    """Of each rule that was kept, at its turn."""
    report: dict[MetaRule, MetaRuleReport] = field(
        default_factory=lambda: defaultdict(MetaRuleReport)
    )


def learn_order(
    rules: RuleSet,
    verbs: Sequence[Verb],
    min_accuracy: float = MIN_ACCURACY,
    min_gain: int = MIN_GAIN,
) -> Learnt:
    learnt, groups, untried = Learnt(), by_lemma(verbs), []
    for lemma, candidates in rules.items():
        corpus = _Simulation(groups.get(lemma, []), candidates)
        for rule in candidates:
            trial, report = corpus.trial(rule), learnt.report[rule.origin]
            report.generated += 1
            report.fired += trial.fired
            report.wrong += trial.wrong
            if not trial.fired:
                untried.append(rule)
        chosen = _best_first(corpus, candidates, min_accuracy, min_gain)
        learnt.rules[lemma] = list(chosen)
        learnt.trials.update(chosen)
    # A table may know verbs and constructions that the corpus lacks: trust their meta-rules.
    for rule in untried:
        if (learnt.report[rule.origin].accuracy or 0) >= min_accuracy:
            learnt.rules[rule.lemma].append(rule)
    for kept in learnt.rules.values():
        for rule in kept:
            learnt.report[rule.origin].kept += 1
    return learnt


class _Simulation:
    """One lemma's occurrences, and the senses still possible for each."""

    def __init__(self, verbs: Sequence[Verb], rules: Sequence[SenseRule]) -> None:
        senses = {sense for rule in rules for sense in (rule.keep, rule.drop)}
        self.right = {sense: _bits(verb.sense == sense for verb in verbs) for sense in senses}
        self.unspoilt = (1 << len(verbs)) - 1
        self.possible = dict.fromkeys(senses, self.unspoilt)
        conditions = {(rule.origin, rule.bindings): rule for rule in rules}
        self.matches = {
            key: _bits(rule.matches(verb.node) for verb in verbs)
            for key, rule in conditions.items()
        }

    def _targets(self, rule: SenseRule) -> int:
        both = self.possible[rule.keep] & self.possible[rule.drop]
        return self.matches[rule.origin, rule.bindings] & both & self.unspoilt

    def trial(self, rule: SenseRule) -> Trial:
        targets = self._targets(rule)
        confirmed, wrong = (targets & self.right[sense] for sense in (rule.keep, rule.drop))
        return Trial(targets.bit_count(), confirmed.bit_count(), wrong.bit_count())

    def apply(self, rule: SenseRule) -> None:
        targets = self._targets(rule)
        self.possible[rule.drop] &= ~targets
        # One rule's mistake must not count against the rules after it.
        self.unspoilt &= ~(targets & self.right[rule.drop])


def _bits(flags: Iterable[bool]) -> int:
    return sum(1 << position for position, flag in enumerate(flags) if flag)


def _best_first(
    corpus: _Simulation, rules: Sequence[SenseRule], min_accuracy: float, min_gain: int
) -> dict[SenseRule, Trial]:
    chosen: dict[SenseRule, Trial] = {}
    while True:
        trials = {rule: corpus.trial(rule) for rule in rules}
        # Confirmations only ever fall, so a rule with too few can be forgotten.
        rules = [rule for rule, t in trials.items() if t.fired and t.confirmed >= min_gain]
        good = [r for r in rules if trials[r].gain >= min_gain]
        good = [r for r in good if trials[r].accuracy >= min_accuracy]
        if not good:
            return chosen
        best = max(good, key=lambda rule: _smoothed_accuracy(trials[rule]))
        chosen[best] = trials[best]
        corpus.apply(best)


def _smoothed_accuracy(trial: Trial) -> float:
    """So that 20 right of 21 comes before 2 of 2."""
    return (trial.fired - trial.wrong + 1) / (trial.fired + 2)
