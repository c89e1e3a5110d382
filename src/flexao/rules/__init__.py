"""Context rules, which narrow each word's readings before a disambiguator sees them."""

from pathlib import Path

from flexao.errors import FlexaoError
from flexao.formats.decoding import read_lines
from flexao.rules.engine import Rules
from flexao.rules.parser import parse_rules

__all__ = ["Rules", "load_rules"]

_SCENARIOS = ("none", "no-verbs", "all")
_STARTER = Path(__file__).with_name("starter.rules")


def load_rules(file: Path | None = None, scenario: str = "all") -> Rules:
    """The rules of `file`, or of the starter set, that `scenario` includes."""
    if scenario not in _SCENARIOS:
        raise FlexaoError(f"the rules scenario is one of {', '.join(_SCENARIOS)}, not {scenario!r}")
    path = _STARTER if file is None else Path(file)
    text = "".join(read_lines(path))
    rules = parse_rules(text, path)
    if scenario != "all":
        rules = [rule for rule in rules if scenario == "no-verbs" and not rule.on_verbs]
    return Rules(rules, text)
