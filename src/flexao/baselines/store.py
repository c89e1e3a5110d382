"""A classical model's file: versioned, gzipped JSON whose bytes depend on its content alone."""

import gzip
import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from flexao.errors import FlexaoError

_VERSION = 1
_DAMAGE = (
    gzip.BadGzipFile, zlib.error, EOFError, ValueError, LookupError, TypeError, AttributeError,
    ArithmeticError,
)  # fmt: skip


def write_model(path: Path, content: dict[str, Any]) -> None:
    text = json.dumps({"version": _VERSION, **content}, separators=(",", ":"))
    path.write_bytes(gzip.compress(text.encode(), mtime=0))


@contextmanager
def read_model(path: Path) -> Iterator[dict[str, Any]]:
    """Yield the content. A block that finds it misshapen fails as a damaged file."""
    try:
        content = json.loads(gzip.decompress(path.read_bytes()))
        if content["version"] > _VERSION:
            raise FlexaoError(f"format {content['version']} needs a newer flexao", path)
        yield content
    except FileNotFoundError:
        raise FlexaoError("missing from the checkpoint", path) from None
    except _DAMAGE as error:
        raise FlexaoError(f"damaged model file ({type(error).__name__}: {error})", path) from None
