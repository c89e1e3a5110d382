"""Conditions on the dependency tree around a verb, and their little language.

condition = term {"or" term};  term = factor {"and" factor}
factor = "not" factor | "(" condition ")" | steps ["[" test {"," test} "]"] ["{" condition "}"]
steps = relation {"|" relation}
test = key ("=" | "!=") value {"|" value}
"""

import difflib
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import TypeVar

from flexao.senses.tree import CLASSES, Node
from flexao.words.reading import UD_CATEGORIES

T = TypeVar("T")
Bindings = Mapping[str, str]
"""The value of each `$variable`."""
Condition = Callable[[Node, Bindings], bool]

_RELATIONS = (
    "acl", "advcl", "advmod", "amod", "appos", "aux", "case", "cc", "ccomp", "clf", "compound",
    "conj", "cop", "csubj", "dep", "det", "discourse", "dislocated", "expl", "fixed", "flat",
    "goeswith", "iobj", "list", "mark", "nmod", "nsubj", "nummod", "obj", "obl", "orphan",
    "parataxis", "punct", "reparandum", "vocative", "xcomp",
)  # fmt: skip
_KEYS: dict[str, Callable[[Node], Iterable[str | None]]] = {
    "form": lambda node: [node.form],
    "lemma": lambda node: [node.lemma],
    "upos": lambda node: [node.upos],
    "deprel": lambda node: [node.deprel, node.relation],
    "class": lambda node: node.classes,
    "prep": lambda node: [node.preposition],
    "passive": lambda node: [node.passive or "no"],
    "reflexive": lambda node: ["yes" if node.is_reflexive else "no"],
    "dicendi": lambda node: ["yes" if node.is_dicendi else "no"],
    "dative": lambda node: ["yes" if node.is_dative else "no"],
    "locative": lambda node: ["yes" if node.is_locative else "no"],
    "side": lambda node: ["before" if node.head and node.index < node.head.index else "after"],
}
_VALUES = {
    "upos": UD_CATEGORIES,
    "class": CLASSES,
    "passive": ("ser", "estar", "bare", "no"),
    **dict.fromkeys(("reflexive", "dicendi", "dative", "locative"), ("yes", "no")),
    "side": ("before", "after"),
}
_DEEPEST = 50
_TOKEN = re.compile(r'"[^"]*"|!=|[\w$:-]+|\S')


def parse_condition(text: str, variables: Collection[str] = ()) -> Condition:
    """Raises ValueError, saying what is wrong."""
    parser = _Parser(text, variables)
    condition = parser.condition()
    if parser.tokens:
        raise ValueError(f"unexpected {parser.tokens[-1]!r} in the condition")
    return condition


def check_known(kind: str, word: str, known: Collection[str]) -> None:
    if word not in known:
        near = difflib.get_close_matches(word, known, n=1)
        hint = f"did you mean {near[0]!r}?" if near else f"known: {', '.join(known)}"
        raise ValueError(f"unknown {kind} {word!r} ({hint})")


def _reach(node: Node, steps: Collection[str]) -> list[Node]:
    reached = [
        child
        for child in node.children
        if child.relation in steps or child.deprel in steps or "any" in steps
    ]
    if "self" in steps:
        reached.append(node)
    if "head" in steps and node.head:
        reached.append(node.head)
    return reached


class _Parser:
    def __init__(self, text: str, variables: Collection[str]) -> None:
        self.tokens: list[str] = _TOKEN.findall(text)[::-1]
        self.variables = variables
        self.depth = 0

    def condition(self) -> Condition:
        terms = self._several(self._term, "or")
        return lambda node, bound: any(term(node, bound) for term in terms)

    def _term(self) -> Condition:
        factors = self._several(self._nested_factor, "and")
        return lambda node, bound: all(factor(node, bound) for factor in factors)

    def _nested_factor(self) -> Condition:
        self.depth += 1
        if self.depth > _DEEPEST:
            raise ValueError("the condition is nested too deeply")
        factor = self._factor()
        self.depth -= 1
        return factor

    def _factor(self) -> Condition:
        if self._accept("not"):
            negated = self._nested_factor()
            return lambda node, bound: not negated(node, bound)
        if self._accept("("):
            grouped = self.condition()
            self._expect(")")
            return grouped
        steps = frozenset(self._several(self._step, "|"))
        tests = []
        if self._accept("["):
            tests = self._several(self._test, ",")
            self._expect("]")
        if self._accept("{"):
            tests.append(self.condition())
            self._expect("}")
        return lambda node, bound: any(
            all(test(other, bound) for test in tests) for other in _reach(node, steps)
        )

    def _step(self) -> str:
        step = self._word("a relation")
        check_known("relation", step.partition(":")[0], ("self", "head", "any", *_RELATIONS))
        return step

    def _test(self) -> Condition:
        key = self._word("a test such as lemma=de")
        if not key[0].isupper():
            check_known("test", key, _KEYS)
        read = _KEYS.get(key, lambda node: (node.feats.get(key) or "").split(","))
        wanted = not self._accept("!=")
        if wanted:
            self._expect("=")
        values = self._several(lambda: self._value(key), "|")

        def test(node: Node, bound: Bindings) -> bool:
            found = read(node)
            return wanted == any(bound.get(value, value) in found for value in values)

        return test

    def _value(self, key: str) -> str:
        value = self._word(f"a value for {key}")
        if value.startswith("$"):
            if value not in self.variables:
                raise ValueError(f"{value} gets no value from 'keep has'")
        elif key in _VALUES:
            check_known(f"{key} value", value, _VALUES[key])
        elif key in ("form", "lemma", "prep"):
            return value.lower()
        return value

    def _several(self, parse: Callable[[], T], separator: str) -> list[T]:
        items = [parse()]
        while self._accept(separator):
            items.append(parse())
        return items

    def _accept(self, token: str) -> bool:
        found = self.tokens[-1:] == [token]
        if found:
            self.tokens.pop()
        return found

    def _expect(self, token: str) -> None:
        if not self._accept(token):
            raise self._missing(repr(token))

    def _word(self, description: str) -> str:
        if not self.tokens or not re.match(r'[\w$]|"[^"]', self.tokens[-1]):
            raise self._missing(description)
        return self.tokens.pop().strip('"')

    def _missing(self, description: str) -> ValueError:
        found = repr(self.tokens[-1]) if self.tokens else "the end of the condition"
        return ValueError(f"expected {description}, found {found}")
