"""CQL, the query language of CQP and Sketch Engine, into patterns.

query     = chain {"|" chain} ["within s"] [";"]
chain     = {unit [repetition]}
unit      = "[" [condition] "]" | value | "(" chain {"|" chain} ")" | "<s>" | "</s>"
condition = tests joined by "&" and "|", with "!" and parentheses
test      = attribute ("=" | "!=") value
value     = a quoted regular expression ["%" flags]
"""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache, reduce
from operator import and_, or_
from unicodedata import normalize

from flexao.errors import FlexaoError
from flexao.formats.writer import Remembered, visible
from flexao.search.attributes import (
    ABSENT,
    ATTRIBUTES,
    OF_HEAD,
    Words,
    complaint_about,
    without_accents,
)
from flexao.search.expressions import matcher
from flexao.search.patterns import Chain, Edge, Either, Item, Pattern, Repeat, bits

_Condition = Callable[[Words], int]
_DEEPEST = 40
_REPETITIONS = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_SPACE = re.compile(r"\s*")
_QUOTED = r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'"""


@lru_cache(maxsize=4)
def parse_query(text: str) -> Pattern:
    """Workers are sent the text, and each keeps what its pattern has learnt."""
    return _Parser(normalize("NFC", text)).query()


class _Parser:
    def __init__(self, text: str) -> None:
        self._text, self._depth = text, 0
        self._at = len(text) - len(text.lstrip())

    def query(self) -> Pattern:
        pattern = self._either()
        self._take(r"within\s+(s\b|<s\s*/>)")
        self._take(";")
        if self._at < len(self._text):
            raise self._unexpected('another word, such as [upos="NOUN"], or the end')
        if not pattern.shortest:
            raise self._mistake("all of it is optional, so it would match no word at all", 0)
        return pattern

    def _either(self) -> Pattern:
        options = [self._chain()]
        while self._take(r"\|"):
            options.append(self._chain())
        return Either(options) if len(options) > 1 else options[0]

    def _chain(self) -> Pattern:
        parts = []
        while unit := self._unit():
            parts.append(self._repeated(unit))
        if not parts:
            raise self._unexpected('a word, such as "casa" or [lemma="casa"]')
        return Chain(parts) if len(parts) > 1 else parts[0]

    def _unit(self) -> Pattern | None:
        if self._take(r"\[\s*\]"):
            return Item(lambda words: -1)
        if self._take(r"\["):
            condition = self._condition()
            self._expect(r"\]", "], & or |")
            return Item(condition)
        if self._take(r"\("):
            with self._nested():
                pattern = self._either()
            self._expect(r"\)", ")")
            return pattern
        if edge := self._take("</?s>"):
            return Edge(last="/" in edge[0])
        return Item(self._value("word")) if self._text.startswith(('"', "'"), self._at) else None

    def _repeated(self, unit: Pattern) -> Pattern:
        at = self._at
        if sign := self._take("[?*+]"):
            return Repeat(unit, *_REPETITIONS[sign[0]])
        if not self._text.startswith("{", at):
            return unit
        counts = self._expect(
            r"\{\s*(?=,?\s*\d)(\d{0,9})\s*(,?)\s*(\d{0,9})(?<!\d\s\d)\s*\}", "{2}, {0,3} or {1,}"
        )
        least = int(counts[1] or 0)
        most = int(counts[3]) if counts[3] else None if counts[2] else least
        if most is not None and most < least:
            raise self._mistake("the smaller number comes first", at)
        return Repeat(unit, least, most)

    def _condition(self) -> _Condition:
        return self._joined(r"\|", or_, lambda: self._joined("&", and_, self._test))

    def _joined(
        self, sign: str, join: Callable[[int, int], int], read: Callable[[], _Condition]
    ) -> _Condition:
        parts = [read()]
        while self._take(sign):
            parts.append(read())
        if len(parts) == 1:
            return parts[0]
        return lambda words: reduce(join, [part(words) for part in parts])

    def _test(self) -> _Condition:
        if self._take("!"):
            with self._nested():
                return _negated(self._test())
        if self._take(r"\("):
            with self._nested():
                condition = self._condition()
            self._expect(r"\)", "), & or |")
            return condition
        name = self._expect(r"(head\.)?\w+(\[[a-z]+\])?", 'an attribute, as in lemma="casa"')
        if complaint := complaint_about(name[0]):
            raise self._mistake(complaint, name.start())
        sign = self._expect("!?=", "= or !=")
        return self._value(name[0]) if sign[0] == "=" else _negated(self._value(name[0]))

    def _value(self, attribute: str) -> _Condition:
        at = self._at
        if not (quoted := self._take(_QUOTED)):
            if self._text.startswith(('"', "'"), at):
                raise self._mistake("this quote is never closed", at)
            raise self._unexpected("a value in quotes (did the shell take them?)")
        flags = self._take(r"%(\w*)") or ("", "")
        if flags[0] and not re.fullmatch("[cdl]+", flags[1]):
            cause = "the flags are %c (any case), %d (any accents) and %l (no regular expression)"
            raise self._mistake(cause, self._text.index("%", quoted.end()))
        try:
            passes = _value_test(quoted[0][1:-1], flags[1], attribute)
        except re.error as error:
            cause = f"in the regular expression, {error.msg} (%l takes the value literally)"
            raise self._mistake(cause, at + 1 + (error.pos or 0)) from None
        digit = Remembered[str, str](lambda value: "1" if passes(value) else "0").__getitem__
        # A plain value that is nowhere in a sentence's lines needs no look at its words.
        literal = quoted[0][1:-1]
        if not literal.isalnum() or flags[0] or attribute in ("tag", "case"):
            literal = ""
        return lambda words: (
            bits("".join(map(digit, words.column(attribute)))) if literal in words.block else 0
        )

    def _take(self, expression: str) -> re.Match[str] | None:
        if found := re.compile(expression).match(self._text, self._at):
            self._at = _SPACE.match(self._text, found.end()).end()  # type: ignore[union-attr]
        return found

    def _expect(self, expression: str, wanted: str) -> re.Match[str]:
        if found := self._take(expression):
            return found
        raise self._unexpected(wanted)

    @contextmanager
    def _nested(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise self._mistake(f"nested more than {_DEEPEST} deep", self._at)
        yield
        self._depth -= 1

    def _unexpected(self, wanted: str) -> FlexaoError:
        if self._text.startswith(tuple("“”‘’«»"), self._at):
            return self._mistake('these quotes are curly: type straight ones (")', self._at)
        return self._mistake(f"expected {wanted}", self._at)

    def _mistake(self, cause: str, at: int) -> FlexaoError:
        from rich.cells import cell_len

        text = re.sub(r"\s", " ", self._text)
        error = FlexaoError(f"in the query, {cause}")
        error.add_note(f"  {visible(text)}\n  {' ' * cell_len(visible(text[:at]))}^")
        return error


def _negated(condition: _Condition) -> _Condition:
    return lambda words: ~condition(words)


def _value_test(expression: str, flags: str, attribute: str) -> Callable[[str], object]:
    if "l" in flags:
        expression = re.escape(re.sub(r"""\\(["'\\])""", r"\1", expression))
    fold = without_accents if "d" in flags else str
    matches = matcher(fold(expression), ignore_case="c" in flags)
    is_feature = attribute.removeprefix(OF_HEAD) not in ATTRIBUTES
    optional = is_feature or attribute.startswith(("case", "deprel", "feats", "head"))

    def passes(value: str) -> object:
        if optional and value == ABSENT:  # So that Mood=".*" asks for a word that has a mood.
            return expression in ("", ABSENT)
        values = [value, *value.split(",")] if is_feature else [fold(value)]
        return any(map(matches, values))

    return passes
