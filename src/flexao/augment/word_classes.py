"""The classes of words in `word_classes.toml`."""

import tomllib
from functools import cache
from pathlib import Path


@cache
def word_class(name: str) -> tuple[str, ...]:
    text = Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")
    return tuple(tomllib.loads(text)[name].split())
