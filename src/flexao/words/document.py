"""Where pickles written by release 0.1 look for `flexao.Document`."""

from pkgutil import resolve_name
from typing import Any


def __getattr__(name: str) -> Any:
    if name != "Document":
        raise AttributeError(name)
    return resolve_name("flexao:Document")
