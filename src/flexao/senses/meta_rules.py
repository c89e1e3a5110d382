"""The meta-rule file: what two senses must differ in, and the condition that tells them apart."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from flexao.errors import FlexaoError
from flexao.formats.decoding import read_lines
from flexao.senses.conditions import Condition, check_known, parse_condition
from flexao.senses.table import check_version
from flexao.senses.tree import DATA

VARIABLE = re.compile(r"\$\w+")
_FIELDS = ("keep has", "keep lacks", "drop has", "drop lacks")
_LINE = re.compile(r"((?:keep|drop)\s+\w+|\S+?)(?::|\s|$)\s*(.*)")
_PROPERTY = re.compile(r"[^\s=$]+(=([^=$]+|\$\w+|<\$\w+>))?")

Requirement = tuple[str, ...]
"""A property, or a pair of them (or more) that must hold together."""


@dataclass(frozen=True, eq=False)
class MetaRule:
    name: str
    source: Path
    line: int
    keep_has: tuple[Requirement, ...]
    keep_lacks: tuple[Requirement, ...]
    drop_has: tuple[Requirement, ...]
    drop_lacks: tuple[Requirement, ...]
    condition: Condition
    condition_text: str

    @property
    def label(self) -> str:
        return f"{self.name} ({self.source.name}:{self.line})"


def read_meta_rules(path: Path | None = None) -> list[MetaRule]:
    """Those of `path`, or the built-in ones."""
    path = path or DATA / "meta-rules.txt"
    rules: dict[str, MetaRule] = {}
    for block in _blocks(path):
        rule = _meta_rule(block, path)
        if rule.name in rules:
            cause = f"rule {rule.name!r} is already on line {rules[rule.name].line}"
            raise FlexaoError(cause, path, rule.line)
        rules[rule.name] = rule
    if not rules:
        raise FlexaoError("holds no meta-rule", path)
    return list(rules.values())


def _blocks(path: Path) -> Iterator[dict[str, tuple[int, str]]]:
    """Each rule's lines, as their number and text by keyword."""
    block: dict[str, tuple[int, str]] = {}
    for number, line in enumerate(read_lines(path), 1):
        check_version(line, "meta-rules", path, number)
        line = re.sub(r"(^|\s)#.*", "", unicodedata.normalize("NFC", line))
        if not (parts := _LINE.match(" ".join(line.split()))):
            continue
        keyword, text = parts[1].lower(), parts[2]
        try:
            check_known("keyword", keyword, ("rule", *_FIELDS, "if"))
            if not text:
                raise ValueError(f"nothing follows {keyword!r}")
            if keyword != "rule" and not block:
                raise ValueError(f"{keyword!r} comes before any 'rule NAME'")
            if keyword != "rule" and keyword in block:
                raise ValueError(f"this rule already has {keyword!r}, on line {block[keyword][0]}")
        except ValueError as error:
            raise FlexaoError(str(error), path, number) from None
        if keyword == "rule" and block:
            yield block
            block = {}
        block[keyword] = number, text
    if block:
        yield block


def _meta_rule(block: dict[str, tuple[int, str]], path: Path) -> MetaRule:
    line, name = block["rule"]
    variables = VARIABLE.findall(block.get("keep has", (0, ""))[1])
    number = line
    try:
        if "if" not in block:
            raise ValueError(f"rule {name!r} has no 'if'")
        if not block.keys() & _FIELDS:
            raise ValueError(f"rule {name!r} needs one of: {', '.join(_FIELDS)}")
        fields = []
        for keyword in _FIELDS:
            number, text = block.get(keyword, (line, ""))
            fields.append(_requirements(text, variables))
        number, text = block["if"]
        condition = parse_condition(text, variables)
    except ValueError as error:
        raise FlexaoError(str(error), path, number) from None
    keep_has, keep_lacks, drop_has, drop_lacks = fields
    return MetaRule(name, path, line, keep_has, keep_lacks, drop_has, drop_lacks, condition, text)


def _requirements(text: str, variables: list[str]) -> tuple[Requirement, ...]:
    if not text:
        return ()
    items = re.sub(r"\s*([=,&])\s*", r"\1", text).split(",")
    requirements = tuple(tuple(item.split("&")) for item in items)
    for requirement in requirements:
        for name in requirement:
            if not _PROPERTY.fullmatch(name):
                raise ValueError(
                    f"{name!r} is not a property: write NAME or NAME=VALUE, "
                    "with ',' between properties and '&' within a pair"
                )
    for variable in VARIABLE.findall(text):
        if variable not in variables:
            raise ValueError(f"{variable} gets no value from 'keep has'")
    return requirements
