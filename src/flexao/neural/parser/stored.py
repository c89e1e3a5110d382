"""A parser's file: one .npz of plain arrays, with JSON for the names."""

import json
import zipfile
import zlib
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from flexao.atomic import atomic_file
from flexao.errors import FlexaoError

PARSER_FILE = Path("parser", "parser.npz")
"""Inside the checkpoint's folder."""
FORMAT_VERSION = 1


class StoredParser(NamedTuple):
    encoder_id: str
    features: list[str]
    relations: list[str]
    """The root's comes first."""
    settings: dict[str, Any]
    """How it was trained. Only for the record."""
    graph: bytes
    """ONNX, for one sentence: `states` and `features` in; `arcs`, `below` and `above` out."""
    labeller: np.ndarray
    """A column for each relation. Rows: the bias, then `below`, `above` and their product."""


def write_parser(parser: StoredParser, path: Path) -> None:
    description = {"format_version": FORMAT_VERSION, **parser._asdict()}
    del description["graph"], description["labeller"]
    text = json.dumps(description, ensure_ascii=False, separators=(",", ":"))
    with atomic_file(path) as draft, draft.open("wb") as file:
        np.savez_compressed(
            file,
            description=np.frombuffer(text.encode(), np.uint8),
            graph=np.frombuffer(parser.graph, np.uint8),
            labeller=parser.labeller,
        )


def read_parser(path: Path) -> StoredParser:
    try:
        with path.open("rb") as file, np.lib.npyio.NpzFile(file, allow_pickle=False) as arrays:
            description = json.loads(arrays["description"].tobytes())
            if (version := description.pop("format_version")) > FORMAT_VERSION:
                raise FlexaoError(f"format version {version} needs a newer flexao", path)
            graph, labeller = arrays["graph"].tobytes(), arrays["labeller"]
        return StoredParser(**description, graph=graph, labeller=labeller)
    except (ValueError, LookupError, TypeError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise FlexaoError(f"damaged parser ({error})", path) from None
