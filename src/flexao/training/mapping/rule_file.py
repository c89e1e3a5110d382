"""Reads a mapping: a condition and a label a row, and a few directives."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from flexao.errors import FlexaoError
from flexao.tables import numbered_lines
from flexao.training.mapping.answers import Answer, parse_answers
from flexao.training.mapping.conditions import Condition, parse_condition

_SHIPPED = Path(__file__).parent / "data"
_NAME = re.compile(r"(?<![^\s=,\[])@[\w-]+")


class Rule(NamedTuple):
    condition: Condition
    answers: tuple[Answer, ...]
    path: Path
    line: int


@dataclass
class RuleFile:
    rules: list[Rule] = field(default_factory=list)
    marked: dict[str, list[Condition]] = field(
        default_factory=lambda: {"skip": [], "contracted": [], "host": []}
    )
    """The words that each directive names."""
    names: dict[str, str] = field(default_factory=dict)

    def read(self, path: Path, including: tuple[Path, ...] = ()) -> None:
        for number, line in numbered_lines(path):
            cells = [" ".join(cell.split()) for cell in line.split("\t") if cell.strip()]
            if cells[0].startswith("#"):
                continue
            try:
                if len(cells) < 2 or (len(cells) > 2 and not cells[2].startswith("#")):
                    raise ValueError("expected a condition, a tab and a label")
                self._add(cells[0], cells[1], path, number, (*including, path.resolve()))
            except ValueError as error:
                raise FlexaoError(str(error), path, number) from None

    def _add(self, left: str, right: str, path: Path, line: int, opened: tuple[Path, ...]) -> None:
        right = _NAME.sub(self._meaning, right)
        if left == "include":
            other = find_mapping(right, path.parent)
            if other.resolve() in opened:
                raise ValueError(f"{right} includes itself")
            self.read(other, opened)
        elif left == "define":
            name, _, meaning = right.partition(" ")
            if not meaning or not _NAME.fullmatch(f"@{name}"):
                raise ValueError("expected a name without its @, a space, and what it stands for")
            self.names[f"@{name}"] = meaning
        elif left in self.marked:
            self.marked[left].append(parse_condition(right))
        else:
            condition = parse_condition(_NAME.sub(self._meaning, left))
            self.rules.append(Rule(condition, parse_answers(right), path, line))

    def _meaning(self, name: re.Match[str]) -> str:
        if name[0] not in self.names:
            raise ValueError(f"{name[0]} is not defined above this line")
        return self.names[name[0]]


def find_mapping(name: str | Path, folder: Path = Path()) -> Path:
    """The file given, or else the shipped mapping of that name. Raises ValueError."""
    shipped = {path.stem: path for path in sorted(_SHIPPED.glob("*.tsv"))}
    if (path := folder / Path(name).expanduser()).is_file():
        return path
    if str(name) not in shipped:
        raise ValueError(f"{name}: no such file, and no shipped mapping ({', '.join(shipped)})")
    return shipped[str(name)]
