"""A checkpoint's manifest: what the folder holds, and proof that it is whole."""

import json
import zlib
from dataclasses import asdict, dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from flexao.errors import FlexaoError

FORMAT = 2
MANIFEST = "manifest.json"


@dataclass(frozen=True)
class Manifest:
    system: str
    files: dict[str, dict[str, int]]
    """Size and CRC-32 by relative path: a check against damage, cheap enough for every load."""
    training_data: dict[str, Any] = field(default_factory=dict)
    scores: dict[str, Any] = field(default_factory=dict)
    config: dict[str, Any] = field(default_factory=dict)
    rules: str = "none"
    """The scenario in which the folder's context rules apply."""


def _fingerprint(path: Path) -> dict[str, int]:
    checksum = 0
    with path.open("rb") as stream:
        while block := stream.read(1 << 18):
            checksum = zlib.crc32(block, checksum)
    return {"bytes": path.stat().st_size, "crc32": checksum}


def list_files(folder: Path) -> dict[str, dict[str, int]]:
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): _fingerprint(path) for path in paths}


def write_manifest(folder: Path, manifest: Manifest) -> None:
    text = json.dumps({"format": FORMAT, **asdict(manifest)}, indent=1, ensure_ascii=False)
    (folder / MANIFEST).write_text(text + "\n", encoding="utf-8")


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    if not path.is_file():
        raise FlexaoError(f"not a checkpoint: it has no {MANIFEST}", folder)
    try:
        stored = json.loads(path.read_bytes())
        version = stored.pop("format")
        if version > FORMAT:
            cause = f"checkpoint format {version} is newer than this flexao reads ({FORMAT})"
            raise FlexaoError(f"{cause}: upgrade flexao", path)
        manifest = Manifest(**stored)
        well_typed = isinstance(manifest.system, str) and all(
            {"bytes", "crc32"} <= entry.keys() for entry in manifest.files.values()
        )
        if version < 1 or not well_typed:
            raise ValueError("a field has the wrong kind of value")
    except KeyError:
        raise FlexaoError("damaged checkpoint: the manifest states no format", path) from None
    except (ValueError, TypeError, AttributeError) as error:
        raise FlexaoError(f"damaged checkpoint: unreadable manifest ({error})", path) from None
    return manifest


def verify(folder: Path, manifest: Manifest) -> None:
    """Refuse a checkpoint whose files are missing, changed, or outside its folder."""
    root = folder.resolve()
    for name in manifest.files:
        parts = PurePosixPath(name.replace("\\", "/"))
        if parts.is_absolute() or ".." in parts.parts or ":" in name or "\0" in name:
            raise FlexaoError(f"the manifest names {name!r}, outside the checkpoint", folder)
    for path in folder.rglob("*"):
        if path.is_symlink() and not path.resolve().is_relative_to(root):
            raise FlexaoError("a link to a path outside the checkpoint", path)
    for name, expected in manifest.files.items():
        path = folder / name
        if not path.is_file():
            raise FlexaoError("damaged checkpoint: this file is missing", path)
        size = path.stat().st_size
        if size != expected["bytes"]:
            cause = f"truncated or changed ({size} bytes, not {expected['bytes']})"
            raise FlexaoError(f"damaged checkpoint: {cause}", path)
        if _fingerprint(path)["crc32"] != expected["crc32"]:
            raise FlexaoError("damaged checkpoint: the checksum does not match", path)
