"""Rules for particular verbs: generating them from meta-rules, and applying them."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from flexao.senses.conditions import Bindings
from flexao.senses.meta_rules import VARIABLE, MetaRule, Requirement
from flexao.senses.table import COMPLEMENTS, Sense, Table
from flexao.senses.tree import Node


class SenseRule(NamedTuple):
    """Where the condition holds and `keep` is still possible, remove `drop`."""

    lemma: str
    keep: str
    drop: str
    origin: MetaRule
    bindings: tuple[tuple[str, str], ...]

    def matches(self, verb: Node) -> bool:
        return self.origin.condition(verb, dict(self.bindings))

    @property
    def condition(self) -> str:
        values = {name: f'"{value}"' if " " in value else value for name, value in self.bindings}
        return _fill(self.origin.condition_text, values)


RuleSet = dict[str, list[SenseRule]]
"""Each lemma's rules, in the order in which they apply."""


def generate_rules(table: Table, meta_rules: Sequence[MetaRule]) -> RuleSet:
    return {
        lemma: [rule for meta in meta_rules for rule in _expand(meta, lemma, senses)]
        for lemma, senses in table.items()
        if len(senses) > 1
    }


def apply_rules(rules: Iterable[SenseRule], verb: Node, senses: Sequence[str]) -> list[str]:
    """The senses that are left. A rule needs the sense it keeps, so the last one always stays."""
    left = list(senses)
    for rule in rules:
        if rule.keep in left and rule.drop in left and rule.matches(verb):
            left.remove(rule.drop)
    return left


def unknown_properties(table: Table, meta: MetaRule) -> list[str]:
    """Those that it names and no sense has: probably misspelt."""
    known = {name for senses in table.values() for sense in senses for name in sense.properties}
    columns = {name.partition("=")[0] for name in known}
    requirements = (*meta.keep_has, *meta.keep_lacks, *meta.drop_has, *meta.drop_lacks)
    unknown = []
    for pattern in dict.fromkeys(name for requirement in requirements for name in requirement):
        name, among = (pattern.partition("=")[0], columns) if "$" in pattern else (pattern, known)
        if among.isdisjoint(name.replace("*", slot) for slot in COMPLEMENTS):
            unknown.append(pattern)
    return unknown


def _expand(meta: MetaRule, lemma: str, senses: Sequence[Sense]) -> Iterator[SenseRule]:
    for keep in senses:
        for bound in _bindings(meta, keep):
            if _fits(keep, meta.keep_has, meta.keep_lacks, bound):
                for drop in senses:
                    if drop is not keep and _fits(drop, meta.drop_has, meta.drop_lacks, bound):
                        yield SenseRule(lemma, keep.name, drop.name, meta, tuple(bound.items()))


def _bindings(meta: MetaRule, sense: Sense) -> Iterator[Bindings]:
    """Every way to give the variables values that the sense has in their columns."""
    values: dict[str, list[str]] = {}
    for pattern in (pattern for requirement in meta.keep_has for pattern in requirement):
        if variable := VARIABLE.search(pattern):
            starts = {pattern[: variable.start()].replace("*", slot) for slot in COMPLEMENTS}
            found = {
                name.removeprefix(start).removesuffix(">")
                for start in starts
                for name in sense.properties
                if name.startswith(start)
            }
            # `0` is the lack of a preposition, and `<word>` is only for `<$variable>`.
            values[variable[0]] = sorted(value for value in found if value[:1].isalpha())
    for choice in product(*values.values()):
        yield dict(zip(values, choice, strict=True))


def _fits(
    sense: Sense, has: Sequence[Requirement], lacks: Sequence[Requirement], bound: Bindings
) -> bool:
    def holds(requirement: Requirement) -> bool:
        names = [_fill(pattern, bound) for pattern in requirement]
        return any(
            all(name.replace("*", slot) in sense.properties for name in names)
            for slot in COMPLEMENTS
        )

    return all(map(holds, has)) and not any(map(holds, lacks))


def _fill(text: str, bound: Bindings) -> str:
    return VARIABLE.sub(lambda variable: bound.get(variable[0], variable[0]), text)
