"""The rules file format, which docs/reference/rules.md describes."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple, cast

from flexao.errors import FlexaoError
from flexao.rules.syntax import (
    ABSENT,
    READING_FIELDS,
    WORD_FIELDS,
    ContextRule,
    Description,
    PatternWord,
    Quantifier,
    Test,
)
from flexao.words.reading import CASES, DEGREES

_TOKEN = re.compile(
    r"""\s+ | \#.*
    | ["“”](?P<quoted>[^"“”]+)["“”] | '(?P<single>[^']+)'
    | (?P<sign>=>|!=|[=\[\]<>|&?:.$])
    | (?P<bare>[\w-]+)""",
    re.VERBOSE,
)
_FORMAT = "1"
_STATEMENTS = ("rule", "verb-rule", "set")
_FEATURES = (
    "Abbr", "Animacy", "Aspect", "Case", "Clusivity", "Definite", "Degree", "Deixis", "Evident",
    "ExtPos", "Foreign", "Gender", "Mood", "NounClass", "NumForm", "NumType", "Number", "Person",
    "Polarity", "Polite", "Poss", "PrepCase", "PronType", "Reflex", "Style", "Tense", "Typo",
    "VerbForm", "Voice",
)  # fmt: skip
_CLOSED_VALUES = {
    "capital": ("yes", "no"),
    "case": (*CASES, ABSENT),
    "degree": (*DEGREES, ABSENT),
    "Mood": ("Ind", "Sub", "Imp", "Cnd", ABSENT),
    "Person": ("0", "1", "2", "3", ABSENT),
    "Tense": ("Pres", "Imp", "Past", "Pqp", "Fut", ABSENT),
    "VerbForm": ("Fin", "Inf", "Ger", "Part", ABSENT),
}


class Token(NamedTuple):
    kind: str
    """`sign`, `bare`, `quoted` or `end`."""
    text: str
    line: int


class Tokens:
    def __init__(self, text: str, source: Path | str) -> None:
        self._source, self._place = source, 0
        self._tokens: list[Token] = []
        for number, line in enumerate(unicodedata.normalize("NFC", text).split("\n"), start=1):
            column = 0
            while column < len(line):
                match = _TOKEN.match(line, column)
                if match is None:
                    sign = line[column]
                    advice = "close the quotation" if sign in "\"'“”" else "put it in quotes"
                    raise FlexaoError(f"unexpected {sign!r}: {advice}", source, number)
                if kind := match.lastgroup:
                    self._tokens.append(
                        Token(kind.replace("single", "quoted"), match[kind], number)
                    )
                column = match.end()
        self._tokens.append(Token("end", "", self._tokens[-1].line if self._tokens else 1))

    @property
    def next(self) -> Token:
        return self._tokens[self._place]

    def at(self, *texts: str) -> bool:
        return self.next.kind != "quoted" and self.next.text in texts

    def accept(self, *texts: str) -> str | None:
        """Take the next token if it is one of `texts`."""
        if not self.at(*texts):
            return None
        self._place += 1
        return self._tokens[self._place - 1].text

    def expect(self, *texts: str) -> str:
        if found := self.accept(*texts):
            return found
        raise self.unexpected(" or ".join(map(repr, texts)))

    def word(self, expected: str) -> Token:
        if self.next.kind not in ("bare", "quoted"):
            raise self.unexpected(expected)
        self._place += 1
        return self._tokens[self._place - 1]

    def unexpected(self, expected: str) -> FlexaoError:
        found = "the end of the file" if self.next.kind == "end" else repr(self.next.text)
        return self.error(f"expected {expected}, found {found}", self.next)

    def error(self, cause: str, token: Token) -> FlexaoError:
        return FlexaoError(cause, self._source, token.line)


def parse_rules(text: str, source: Path | str) -> list[ContextRule]:
    return _Parser(Tokens(text, source)).file()


def _suggestion(wrong: str, known: Iterable[str]) -> str:
    near = difflib.get_close_matches(wrong, list(known), n=1)
    return f" (did you mean {near[0]!r}?)" if near else ""


class _Parser:
    def __init__(self, tokens: Tokens) -> None:
        self._tokens = tokens
        self._sets: dict[str, list[str]] = {}
        self._rules: dict[str, ContextRule] = {}

    def file(self) -> list[ContextRule]:
        tokens = self._tokens
        if tokens.accept("format") and (version := tokens.word("a number")).text != _FORMAT:
            raise tokens.error(f"this flexao reads format {_FORMAT}, not {version.text}", version)
        while tokens.next.kind != "end":
            statement = tokens.expect(*_STATEMENTS)
            name = tokens.word("a name")
            if name.text in (self._sets if statement == "set" else self._rules):
                raise tokens.error(f"{name.text!r} is defined twice", name)
            if statement == "set":
                tokens.expect("=")
                self._sets[name.text] = self._values()
            else:
                tokens.expect(":")
                self._rules[name.text] = self._rule(name.text, statement == "verb-rule")
        return list(self._rules.values())

    def _rule(self, name: str, on_verbs: bool) -> ContextRule:
        tokens = self._tokens
        before = [PatternWord(edge=True)] if tokens.accept("START") else []
        before += self._context()
        if not tokens.accept("<"):
            raise tokens.unexpected("a context word in [ ] or the target in < >")
        target = PatternWord(self._conditions(">"))
        after = self._context()
        if tokens.accept("END"):
            after.append(PatternWord(edge=True))
        tokens.expect("=>")
        keeps = tokens.expect("keep", "remove") == "keep"
        selection = self._description()
        return ContextRule(
            name, on_verbs, tuple(before[::-1]), target, tuple(after), keeps, selection
        )

    def _context(self) -> list[PatternWord]:
        items = []
        while self._tokens.accept("["):
            items.append(
                PatternWord(self._conditions("]"), optional=bool(self._tokens.accept("?")))
            )
        return items

    def _conditions(self, closing: str) -> tuple[tuple[Quantifier, Description], ...]:
        if self._tokens.accept(closing):
            return ()
        conditions = []
        while True:
            quantifier = cast(Quantifier, self._tokens.accept("all", "some", "no") or "all")
            conditions.append((quantifier, self._description()))
            if self._tokens.expect(closing, "&") == closing:
                return tuple(conditions)

    def _description(self) -> Description:
        tokens = self._tokens
        alternatives = [[self._test()]]
        while tokens.next.kind == "bare" and not tokens.at(*_STATEMENTS):
            if tokens.accept("or"):
                alternatives.append([])
            alternatives[-1].append(self._test())
        return Description(tuple(map(tuple, alternatives)))

    def _test(self) -> Test:
        tokens = self._tokens
        field = self._field()
        negated = tokens.expect("=", "!=") == "!="
        first = tokens.next
        values = self._values()
        self._check_values(field, values, first)
        if field in ("form", "ending"):
            values = [value.lower() for value in values]
        return Test(field, frozenset(values), negated)

    def _field(self) -> str:
        tokens = self._tokens
        name = tokens.word("a test such as upos=NOUN")
        if name.text == "feats" and tokens.accept("."):
            return tokens.word("the name of a feature").text
        known = (*WORD_FIELDS, *READING_FIELDS, *_FEATURES)
        if name.text not in known:
            raise tokens.error(f"unknown field {name.text!r}{_suggestion(name.text, known)}", name)
        return name.text

    def _check_values(self, field: str, values: list[str], place: Token) -> None:
        allowed = _CLOSED_VALUES.get(field)
        for value in values:
            if allowed and value not in allowed:
                cause = f"{field} is one of {', '.join(allowed)}, not {value!r}"
                raise self._tokens.error(cause, place)

    def _values(self) -> list[str]:
        tokens = self._tokens
        values: list[str] = []
        while not values or tokens.accept("|"):
            if not tokens.accept("$"):
                values.append(tokens.word("a value").text)
                continue
            name = tokens.word("the name of a set")
            if name.text not in self._sets:
                hint = _suggestion(name.text, self._sets)
                raise tokens.error(f"no set {name.text!r} is defined above{hint}", name)
            values += self._sets[name.text]
        return list(dict.fromkeys(values))
