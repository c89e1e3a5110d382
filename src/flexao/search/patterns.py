"""Regular patterns over a sequence, matched without backtracking.

A set of positions is an int with a bit for each, and a pattern takes the positions where it may
start to those where it may end. That takes polynomial time whatever is repeated.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any


def bits(digits: str) -> int:
    """The first digit is the lowest bit."""
    return int(digits[::-1] or "0", 2)


def positions(chosen: int) -> Iterator[int]:
    while chosen:
        lowest = chosen & -chosen
        yield lowest.bit_length() - 1
        chosen ^= lowest


class Subject:
    """One sequence being matched, and what has been worked out about it."""

    __slots__ = ("items", "known", "size")

    def __init__(self, items: Any, size: int) -> None:
        self.items, self.size = items, size
        self.known: dict[Hashable, int] = {}


class Pattern:
    shortest = 0
    """The fewest items that it can match."""
    fixed = True
    """Whether it always matches that many."""

    def step(self, subject: Subject, starts: int, backwards: bool = False) -> int:
        raise NotImplementedError


@dataclass(eq=False)
class Item(Pattern):
    accepted: Callable[[Any], int]
    """Given the items, a bit for each one that passes."""
    shortest = 1

    def step(self, subject: Subject, starts: int, backwards: bool = False) -> int:
        passing = subject.known.get(self)
        if passing is None:
            passing = subject.known[self] = self.accepted(subject.items) & (1 << subject.size) - 1
        return starts >> 1 & passing if backwards else (starts & passing) << 1


@dataclass(eq=False)
class Edge(Pattern):
    last: bool

    def step(self, subject: Subject, starts: int, backwards: bool = False) -> int:
        return starts & 1 << subject.size * self.last


class Chain(Pattern):
    def __init__(self, parts: Sequence[Pattern]) -> None:
        self._parts = parts
        self.shortest = sum(part.shortest for part in parts)
        self.fixed = all(part.fixed for part in parts)

    def step(self, subject: Subject, starts: int, backwards: bool = False) -> int:
        for part in reversed(self._parts) if backwards else self._parts:
            if not (starts := part.step(subject, starts, backwards)):
                break
        return starts


class Either(Pattern):
    def __init__(self, options: Sequence[Pattern]) -> None:
        self._options = options
        self.shortest = min(option.shortest for option in options)
        self.fixed = all(option.fixed and option.shortest == self.shortest for option in options)

    def step(self, subject: Subject, starts: int, backwards: bool = False) -> int:
        ends = 0
        for option in self._options:
            ends |= option.step(subject, starts, backwards)
        return ends


class Repeat(Pattern):
    def __init__(self, body: Pattern, least: int, most: int | None) -> None:
        self._body, self._least, self._most = body, least, most
        self.shortest, self.fixed = body.shortest * least, body.fixed and least == most

    def step(self, subject: Subject, starts: int, backwards: bool = False) -> int:
        # No match goes backwards, so the positions settle within the length, whatever the count.
        for _ in range(self._least):
            before, starts = starts, self._once(subject, starts, backwards)
            if starts == before:
                break
        reached, count = starts, self._least
        while starts and count != self._most:
            starts = self._once(subject, starts, backwards) & ~reached
            reached, count = reached | starts, count + 1
        return reached

    def _once(self, subject: Subject, starts: int, backwards: bool) -> int:
        if self._body.fixed and self._body.shortest:
            return starts and self._body.step(subject, starts, backwards)
        # Tried once at each position, or repetitions inside repetitions would multiply.
        ends = 0
        for position in positions(starts):
            if (key := (self, position, backwards)) not in subject.known:
                subject.known[key] = self._body.step(subject, 1 << position, backwards)
            ends |= subject.known[key]
        return ends


def find(pattern: Pattern, items: Any, size: int, shortest: bool = False) -> list[tuple[int, int]]:
    """The longest (or shortest) match from each start, but none that lies inside an earlier one."""
    subject, found, reach = Subject(items, size), [], 0
    starts = pattern.step(subject, (2 << size) - 1, backwards=True)
    if pattern.fixed:
        return [(start, start + pattern.shortest) for start in positions(starts)]
    for start in positions(starts):
        ends = pattern.step(subject, 1 << start)
        end = (ends & -ends if shortest else ends).bit_length() - 1
        if end > reach:
            found.append((start, end))
            reach = end
        if reach == size:
            break
    return found
