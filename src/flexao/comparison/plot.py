"""Accuracy against speed, as inline SVG."""

import math
from collections.abc import Iterator, Sequence
from html import escape
from typing import NamedTuple

_WIDTH, _HEIGHT = 1000, 440
_LEFT, _RIGHT, _TOP, _BOTTOM = 60, 985, 15, 390
_LETTER, _LINE = 7.2, 15
_Box = tuple[float, float, float, float]


class Point(NamedTuple):
    name: str
    speed: float
    accuracy: float
    low: float
    high: float


def _overlap(a: _Box, b: _Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def _label_box(x: float, y: float, name: str, taken: Sequence[_Box]) -> _Box:
    """The free place nearest to a point."""
    width = (len(name) + 1) * _LETTER
    offsets = [(gap, step * _LINE) for gap in (9, 40, 80, 130) for step in range(-14, 15)]
    boxes = [
        (left, y + rise - _LINE / 2, left + width, y + rise + _LINE / 2)
        for gap, rise in sorted(offsets, key=lambda offset: math.hypot(*offset))
        for left in (x + gap, x - gap - width)
    ]
    for box in boxes:
        inside = box[0] > _LEFT and box[2] < _RIGHT and box[1] > 0 and box[3] < _BOTTOM
        if inside and not any(_overlap(box, other) for other in taken):
            return box
    return boxes[0]


def _text(x: float, y: float, text: str, kind: str) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" class="{kind}">{escape(text)}</text>'


def _line(x1: float, y1: float, x2: float, y2: float, kind: str) -> str:
    return f'<line x1="{x1:.1f}" y1="{y1:.1f}" x2="{x2:.1f}" y2="{y2:.1f}" class="{kind}"/>'


class _Axes:
    def __init__(self, points: Sequence[Point]) -> None:
        speeds = [math.log10(point.speed) for point in points]
        self.slow, self.fast = min(speeds) - 0.25, max(speeds) + 0.25
        low, high = min(point.low for point in points), max(point.high for point in points)
        self.step = next(s for s in (0.2, 0.5, 1, 2, 5, 10, 20) if (high - low) / s <= 9)
        self.first = math.ceil(low / self.step) - 1
        self.last = max(self.first + 1, math.ceil(high / self.step))

    def x(self, speed: float) -> float:
        return _LEFT + (_RIGHT - _LEFT) * (math.log10(speed) - self.slow) / (self.fast - self.slow)

    def y(self, accuracy: float) -> float:
        share = (accuracy / self.step - self.first) / (self.last - self.first)
        return _BOTTOM - (_BOTTOM - _TOP) * share

    def grid(self) -> Iterator[str]:
        for accuracy in (tick * self.step for tick in range(self.first, self.last + 1)):
            yield _line(_LEFT, self.y(accuracy), _RIGHT, self.y(accuracy), "grid")
            yield _text(_LEFT - 8, self.y(accuracy), f"{accuracy:g}", "tick end")
        for power in range(math.ceil(self.fast)):
            for speed in (10**power, 2 * 10**power, 5 * 10**power):
                if self.slow <= math.log10(speed) <= self.fast:
                    yield _line(self.x(speed), _TOP, self.x(speed), _BOTTOM, "grid")
                    yield _text(self.x(speed), _BOTTOM + 14, f"{speed:,}", "tick middle")


def scatter(points: Sequence[Point], measure: str) -> str:
    axes = _Axes(points)
    places = [(axes.x(point.speed), axes.y(point.accuracy)) for point in points]
    taken: list[_Box] = []
    lines, marks = [], []
    for point, (x, y) in zip(points, places, strict=True):
        # A label keeps well clear of other points, or it would seem to be theirs.
        others = [(a - 18, b - 16, a + 18, b + 16) for a, b in places if (a, b) != (x, y)]
        box = _label_box(x, y, point.name, [*taken, *others])
        taken.append(box)
        middle, on_right = (box[1] + box[3]) / 2, box[0] > x
        edge = box[0] if on_right else box[2]
        lines.append(_line(x, axes.y(point.low), x, axes.y(point.high), "whisker"))
        lines.append(_line(x, y, edge, middle, "leader"))
        tip = escape(f"{point.name}: {point.accuracy:.2f}, {point.speed:,.0f} words/s")
        marks.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="4"><title>{tip}</title></circle>')
        marks.append(_text(edge, middle, point.name, "name" if on_right else "name end"))
    titles = (
        _text((_LEFT + _RIGHT) / 2, _HEIGHT - 12, "words a second (log scale)", "middle"),
        f'<g transform="rotate(-90)">{_text(-(_TOP + _BOTTOM) / 2, 12, measure, "middle")}</g>',
    )
    return (
        f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" '
        f'aria-label="{escape(measure)} against speed">'
        f"{''.join((*axes.grid(), *lines, *marks, *titles))}</svg>"
    )
