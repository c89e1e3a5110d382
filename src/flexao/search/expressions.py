"""The regular expressions inside a query's quotes.

`re` takes exponential time on `(k+)+s` against a long `kkkk…`, which chat does contain. An
expression that could do so is parsed by `re`, and matched by `patterns`.
"""

import re
import warnings
from collections.abc import Callable
from re import _compiler, _parser  # type: ignore[attr-defined]
from typing import Any

from flexao.search.patterns import Chain, Edge, Either, Item, Pattern, Repeat, Subject, bits

_MOST_CHOICES = 4
_REPEATS = (_parser.MAX_REPEAT, _parser.MIN_REPEAT)
_CHARACTERS = (_parser.LITERAL, _parser.NOT_LITERAL, _parser.IN, _parser.ANY)
_EDGES = (_parser.AT_BEGINNING, _parser.AT_END)


def matcher(expression: str, ignore_case: bool) -> Callable[[str], object]:
    """Whether a whole value matches. Raises `re.error`."""
    flags = re.IGNORECASE if ignore_case else re.NOFLAG
    with warnings.catch_warnings(action="error"):
        try:
            compiled, tree = re.compile(expression, flags), _parser.parse(expression, flags)
            if _choices(tree) <= _MOST_CHOICES:
                return compiled.fullmatch
            pattern = _converted(tree, compiled.flags)
        except (OverflowError, RecursionError):
            raise re.error("too large") from None
        except Warning as warning:
            raise re.error(str(warning).lower()) from None
    return lambda text: pattern.step(Subject(text, len(text)), 1) >> len(text)


def _choices(node: Any) -> int:
    """How many times, one after another, backtracking may have to choose."""
    if isinstance(node, tuple) and node and node[0] is _parser.BRANCH:
        return 1 + max(map(_choices, node[1][1]))
    if isinstance(node, tuple) and node and any(node[0] is kind for kind in _REPEATS):
        least, most, body = node[1]
        return (least != most) + most * _choices(body)
    return sum(map(_choices, node)) if isinstance(node, tuple | list | _parser.SubPattern) else 0


def _converted(tree: Any, flags: int) -> Pattern:
    parts: list[Pattern] = []
    for kind, value in tree:
        if kind in _CHARACTERS:
            parts.append(_character(_parser.SubPattern(_parser.State(), [(kind, value)]), flags))
        elif kind in _REPEATS:
            least, most, body = value
            most = None if most is _parser.MAXREPEAT else most
            parts.append(Repeat(_converted(body, flags), least, most))
        elif kind is _parser.BRANCH:
            parts.append(Either([_converted(option, flags) for option in value[1]]))
        elif kind is _parser.SUBPATTERN:
            _, added, removed, body = value
            parts.append(_converted(body, (flags | added) & ~removed))
        elif kind is _parser.AT and value in _EDGES:
            parts.append(Edge(last=value is _parser.AT_END))
        else:
            raise re.error(
                "so much repetition cannot go with look-around, \\b or \\1: use & and !="
            )
    return Chain(parts)


def _character(tree: Any, flags: int) -> Item:
    matches = _compiler.compile(tree, flags).match
    return Item(lambda text: bits("".join(["1" if matches(c) else "0" for c in text])))
