"""Tagged sentences into output: rendered by workers, numbered and written in order.

A record's other columns travel once, beside its words, and are repeated only as they are written.
"""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from flexao.errors import FlexaoError
from flexao.formats.writer import CARRIED, NUMBER, Origin, Output, Writer, encode
from flexao.streaming.passages import Passage
from flexao.streaming.run import Tagged, Task

if TYPE_CHECKING:
    from flexao.formats.sheets import Sheet

_NUMBER, _CARRIED = NUMBER.encode(), CARRIED.encode()
_MOST_BYTES_HELD = 1 << 22
Carry = Sequence[str] | None
"""The names of the columns to carry; None for all."""
_Passages = Iterator[tuple[Passage, Tagged]]
_WordRows = list[tuple[list[Any], list[Any]]]


def check_carried(first: Origin, carry: Carry) -> Origin:
    """The first origin, with only the chosen columns, all of which it must have."""
    origin = only_carried(first, carry)
    if carry and len(origin.fields) < len(set(map(_folded, carry))):
        found = set(map(_folded, origin.fields))
        missing = next(name for name in carry if _folded(name) not in found)
        names = ", ".join(map(repr, first.fields)) or "none (see --column)"
        raise FlexaoError(f"no column {missing!r} to carry: the other columns are {names}")
    return origin


def only_carried(origin: Origin, carry: Carry) -> Origin:
    if carry is None:
        return origin
    wanted = set(map(_folded, carry))
    return origin._replace(fields={k: v for k, v in origin.fields.items() if _folded(k) in wanted})


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


class Rendering:
    def __init__(self, writer: Writer, output: Output, carry: Carry = None) -> None:
        self._writer, self._output, self._carry = writer, output, carry
        self._started, self._count = False, 0

    def task(self, first: Origin) -> Task:
        self._writer = replace(self._writer, first=check_carried(first, self._carry))
        return partial(_render, self._writer, self._carry)

    def deliver(self, result: list[tuple[bytes, bytes]]) -> None:
        held = bytearray()
        for text, carried in result:
            if not self._started:
                held += encode(self._writer.head())
                text, self._started = text.removeprefix(encode(self._writer.separator)), True
            before, number, after = text.partition(_NUMBER)
            if number and after.find(_NUMBER) < 0:  # The usual case, and thrice as fast.
                self._count += 1
                held += b"%b%d%b" % (before, self._count, after)
                continue
            first, *rest = parts = text.split(_CARRIED)
            if any(_NUMBER in part for part in parts):
                self._count += 1
                first, *rest = [part.replace(_NUMBER, b"%d" % self._count) for part in parts]
            held += first
            for part in rest:
                held += carried
                held += part
                if len(held) > _MOST_BYTES_HELD:
                    self._output.write(bytes(held))
                    held.clear()
        self._output.write(bytes(held))

    def finish(self) -> None:
        self._output.write(encode(self._writer.foot() if self._started else self._writer.nothing))


def _render(writer: Writer, carry: Carry, passages: _Passages) -> list[tuple[bytes, bytes]]:
    def encoded(text: str) -> bytes:
        return encode(writer.harmless(text) if writer.width else text)

    result, given, origin, carried = [], None, Origin(), b""
    for passage, tagged in passages:
        if passage.origin is not given:
            given, origin = passage.origin, only_carried(passage.origin, carry)
            carried = encoded(writer.carried(origin))
        opens = passage.opens
        if opens and not tagged and origin.record is not None:
            text = writer.empty_record(origin)
            result += [(encoded(text), carried)] if text else []
        for _, sentence in tagged:
            text = (writer.first_sentence if opens else writer.sentence)(sentence, origin)
            result.append((encoded(text), carried))
            opens = False
    return result


class SheetRendering:
    """For the formats that only one process can write: workers send it rows."""

    def __init__(
        self,
        name: str,
        output: Output,
        stack: ExitStack,
        senses: bool,
        carry: Carry,
        parse: bool = False,
    ) -> None:
        self._name, self._output, self._stack = name, output, stack
        self._senses, self._carry, self._count = senses, carry, 0
        self._parse = parse
        self._sheet: Sheet | None = None

    def task(self, first: Origin) -> Task:
        self._open(check_carried(first, self._carry))
        return partial(_rows, self._senses, self._parse, self._carry)

    def deliver(self, result: list[tuple[Origin, str | None, _WordRows]]) -> None:
        assert self._sheet is not None
        for origin, given_id, rows in result:
            carried, layout = self._layout.carried(origin), self._layout
            self._count += bool(rows)
            sent_id = given_id or str(self._count)
            self._sheet.add([sent_id, *cells, *carried, *last] for cells, last in rows)
            if not rows:
                self._sheet.add([[*[None] * len(layout.own), *carried, *[None] * len(layout.last)]])

    def finish(self) -> None:
        if self._sheet is None:  # An empty file would not open.
            self._open(Origin())

    def _open(self, first: Origin) -> None:
        from flexao.formats.sheets import open_sheet
        from flexao.formats.word_rows import word_layout

        self._layout = word_layout(first, self._senses, self._parse)
        sheet = open_sheet(self._name, self._output, self._layout.columns())
        self._sheet = self._stack.enter_context(sheet)


def _rows(
    senses: bool, parse: bool, carry: Carry, passages: _Passages
) -> list[tuple[Origin, str | None, _WordRows]]:
    from flexao.formats.word_rows import word_rows

    result: list[tuple[Origin, str | None, _WordRows]] = []
    for passage, tagged in passages:
        origin = only_carried(passage.origin, carry)
        if passage.opens and not tagged and origin.record is not None:
            result.append((origin, None, []))
        result += [
            (origin, s.comment("sent_id"), list(word_rows(s, senses, parse))) for _, s in tagged
        ]
    return result
