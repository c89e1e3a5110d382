"""Hashes of files and of the package itself, which tell whether a cached result still holds."""

import hashlib
from functools import cache
from pathlib import Path


def content_digest(path: Path, skipped: tuple[str, ...] = ()) -> str:
    """Of a file, or of all below a folder but its `skipped` members."""
    digest = hashlib.sha256()
    for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
        parts = file.relative_to(path).parts
        if file.is_file() and "__pycache__" not in parts and not set(parts[:1]) & set(skipped):
            with file.open("rb") as stream:
                digest.update(repr(parts).encode() + hashlib.file_digest(stream, "sha256").digest())
    return digest.hexdigest()


@cache
def code_digest() -> str:
    """Of the source and its data files, without the parts that shape no trained system."""
    bystanders = ("checkpoints", "configs", "commands", "integrations", "streaming")
    return content_digest(Path(__file__).parent, bystanders)


def digest_of(*values: object) -> str:
    """Of values whose `repr` says all about them."""
    return hashlib.sha256(repr(values).encode()).hexdigest()[:16]
