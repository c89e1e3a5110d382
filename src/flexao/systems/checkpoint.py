"""Checkpoint folders, of any system."""

import os
import shutil
from dataclasses import replace
from pathlib import Path

from flexao.atomic import atomic_folder
from flexao.errors import FlexaoError
from flexao.lexicon import Lexicon
from flexao.locations import shipped
from flexao.systems.manifest import MANIFEST, Manifest, list_files, read_manifest, write_manifest
from flexao.systems.protocol import Disambiguator, Runtime
from flexao.systems.registry import system_class

DEFAULT_MODEL = "fast"
RULES_FILE = "context.rules"


def find_checkpoint(model: str | os.PathLike[str] | None) -> Path:
    """The folder given, or else the shipped model of that name."""
    if model is None:
        return shipped(DEFAULT_MODEL)
    path = Path(model).expanduser()
    named = shipped(path.name)
    if str(model) == path.name and not (path / MANIFEST).exists() and (named / MANIFEST).exists():
        return named
    if not path.is_dir():
        raise FlexaoError(
            "no such checkpoint folder (the shipped models are 'fast' and 'accurate')", path
        )
    return path


def workspace_of(folder: Path) -> Path:
    """Where training keeps its logs and resumable state."""
    return folder.resolve().with_name(f"{folder.resolve().name}.work")


def load_system(
    folder: Path, manifest: Manifest, lexicon: Lexicon, runtime: Runtime
) -> Disambiguator:
    try:
        kind = system_class(manifest.system)
    except FlexaoError as error:
        raise FlexaoError(str(error), folder / MANIFEST) from None
    try:
        return kind.load(folder, lexicon, runtime)
    except (ValueError, LookupError, TypeError, EOFError, OSError) as error:
        cause = f"{type(error).__name__}: {error}"
        raise FlexaoError(f"damaged {manifest.system} checkpoint ({cause})", folder) from error


def check_destination(folder: Path) -> None:
    """Only an empty folder or an older checkpoint may be written over."""
    if folder.exists() and not folder.is_dir():
        raise FlexaoError("is a file, not a folder for a checkpoint", folder)
    if folder.exists() and any(folder.iterdir()):
        if not (folder / MANIFEST).exists():
            raise FlexaoError("is not empty and not a checkpoint: choose another --out", folder)
        read_manifest(folder)


def save_checkpoint(
    folder: Path, system: Disambiguator, lexicon: Lexicon, manifest: Manifest, rules: str | None
) -> None:
    """`manifest.files` is filled in here. Files that a user added to the folder are kept."""
    check_destination(folder)
    with atomic_folder(folder) as draft:
        system.save(draft)
        lexicon.save(draft)
        if rules is not None:
            (draft / RULES_FILE).write_text(rules, encoding="utf-8")
        write_manifest(draft, replace(manifest, files=list_files(draft)))
        if (folder / MANIFEST).exists():
            _keep_users_files(folder, draft)


def _keep_users_files(old: Path, new: Path) -> None:
    ours = read_manifest(old).files
    for path in old.rglob("*"):
        name = path.relative_to(old)
        if path.is_file() and name.as_posix() not in ours and not (new / name).exists():
            (new / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(path, new / name)
