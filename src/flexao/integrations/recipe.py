"""A tagger's description, small enough to send to another process, which loads it once."""

import os
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from flexao import __version__
from flexao.locations import shipped
from flexao.systems.checkpoint import find_checkpoint
from flexao.systems.manifest import read_manifest
from flexao.tagger import Tagger, load

PathName = str | os.PathLike[str]


def as_paths(names: PathName | Sequence[PathName] | None) -> list[Path]:
    listed = [names] if isinstance(names, str | os.PathLike) else names or ()
    return [Path(name).expanduser() for name in listed]


class Recipe(NamedTuple):
    model: str
    """A shipped model's name, since each machine has its own copy; otherwise a full path."""
    lexicon: tuple[str, ...]
    version: str
    """Changes with the files, so that no cache of taggers or of results outlives them."""

    @classmethod
    def of(cls, model: PathName | None, lexicon: PathName | Sequence[PathName] | None) -> "Recipe":
        folder = find_checkpoint(model)
        files = [path.resolve() for path in as_paths(lexicon)]
        stamps = [(status.st_size, status.st_mtime_ns) for status in map(Path.stat, files)]
        return cls(
            folder.name if folder == shipped(folder.name) else str(folder.resolve()),
            tuple(map(str, files)),
            repr((__version__, read_manifest(folder).files, stamps)),
        )

    def tagger(self) -> Tagger:
        return _load(self)


@lru_cache(maxsize=4)
def _load(recipe: Recipe) -> Tagger:
    return load(recipe.model, lexicon=recipe.lexicon)
