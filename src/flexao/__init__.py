"""Lemma, category and full inflection for every word of a Portuguese text.

The names in `__all__` are the public API. Everything else may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from flexao.document import Document
    from flexao.errors import FlexaoError
    from flexao.formats.text import Text
    from flexao.lexicon import analyse, conjugate
    from flexao.noun_chunks import NounChunk
    from flexao.streaming.reading import read
    from flexao.tagger import Tagger, load
    from flexao.words import Reading, Sentence, Token, Word

__version__ = "0.1.0"
__all__ = [
    "Document",
    "FlexaoError",
    "NounChunk",
    "Reading",
    "Sentence",
    "Tagger",
    "Text",
    "Token",
    "Word",
    "analyse",
    "conjugate",
    "load",
    "read",
]

_HOMES = {
    "Document": "document",
    "FlexaoError": "errors",
    "NounChunk": "noun_chunks",
    "Tagger": "tagger",
    "load": "tagger",
    "read": "streaming.reading",
    "Text": "formats.text",
    "analyse": "lexicon",
    "conjugate": "lexicon",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'flexao' has no attribute {name!r}")
    return getattr(import_module(f"flexao.{_HOMES.get(name, 'words')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
