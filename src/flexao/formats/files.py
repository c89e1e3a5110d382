"""From the names that users give to the files they mean."""

import os
from collections.abc import Iterator
from pathlib import Path

_COMPRESSED = (".gz", ".xz", ".bz2")


def format_suffix(path: Path | None) -> str:
    """`.csv` for `Posts.CSV.gz`."""
    if path is None:
        return ""
    return (path.with_suffix("") if path.suffix.lower() in _COMPRESSED else path).suffix.lower()


def files_below(folder: Path, lenient: bool = False) -> Iterator[Path]:
    """In order of name, at any depth, without hidden files or links to folders.

    If `lenient`, a folder that cannot be listed is given as a file, to fail when it is opened.
    """
    try:
        with os.scandir(folder) as listing:
            entries = sorted(listing, key=lambda entry: entry.name)
    except PermissionError:
        if not lenient:
            raise
        yield folder
        return
    for entry in entries:
        if entry.name.startswith("."):
            continue
        if entry.is_dir(follow_symlinks=False):
            yield from files_below(Path(entry.path), lenient)
        elif entry.is_file():
            yield Path(entry.path)
