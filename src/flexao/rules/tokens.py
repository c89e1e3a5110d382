"""A rules file cut into tokens that know their line."""

import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from flexao.errors import FlexaoError

_TOKEN = re.compile(
    r"""\s+ | \#.*
    | ["“”](?P<quoted>[^"“”]+)["“”] | '(?P<single>[^']+)'
    | (?P<sign>=>|!=|[=\[\]<>|&?:.$])
    | (?P<bare>[\w-]+)""",
    re.VERBOSE,
)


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
