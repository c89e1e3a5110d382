"""Downloading UD Portuguese-Bosque at the commit that the shipped model was trained on."""

import gzip
import hashlib
import lzma
import zlib
from collections.abc import Callable
from http import HTTPStatus
from http.client import HTTPException
from itertools import count
from pathlib import Path
from typing import IO, Any, NamedTuple
from urllib.error import HTTPError
from urllib.request import urlopen

from flexao.atomic import atomic_file
from flexao.errors import FlexaoError

COMMIT = "5de7ac34028ff6d1718031a4b0ae895717ed8dbe"
BASE_URL = f"https://raw.githubusercontent.com/UniversalDependencies/UD_Portuguese-Bosque/{COMMIT}"
LICENCE = (
    "UD Portuguese-Bosque, by Rademaker, Freitas, de Souza, Bick and others, from Linguateca's\n"
    "Floresta. Licence: CC BY-SA 4.0 (https://creativecommons.org/licenses/by-sa/4.0/).\n"
    "Credit its authors, and share what you derive from it under the same licence."
)
_TIMEOUT_SECONDS = 30
_OPENERS: dict[str, Callable[..., Any]] = {"": open, ".gz": gzip.open, ".xz": lzma.open}
_BROKEN_STREAM = (OSError, EOFError, zlib.error, lzma.LZMAError)


class Pinned(NamedTuple):
    """Size and hash are those of the uncompressed file."""

    name: str
    size: int
    sha256: str

    def read_from(self, stream: IO[bytes]) -> bytes | None:
        """The content, if it is the right one. No more is read than the right one takes."""
        content = stream.read(self.size + 1)
        return content if hashlib.sha256(content).hexdigest() == self.sha256 else None


FILES = (
    Pinned(
        "pt_bosque-ud-train.conllu",
        11_291_250,
        "b56d7124af821e2968302c38298904ec67af342304a33ae8a9dc4fa57df89648",
    ),
    Pinned(
        "pt_bosque-ud-dev.conllu",
        1_873_903,
        "f8a67abae12fbab85a3995204a6459d1958c11065062d4ea5349d6b914e78f81",
    ),
    Pinned(
        "pt_bosque-ud-test.conllu",
        1_819_980,
        "9a824650b7a02cf411f6e09b39e8fb423c85e1a5fb3a55b87e7f4c0c2ea5b3bb",
    ),
)


def _is_in(folder: Path, file: Pinned) -> bool:
    """Whether the spelling that a `data:` path would resolve to has the right content."""
    for suffix, opener in _OPENERS.items():
        if (path := folder / f"{file.name}{suffix}").exists():
            try:
                with opener(path, "rb") as stream:
                    return file.read_from(stream) is not None
            except _BROKEN_STREAM:
                return False
    return False


def _request(file: Pinned, url: str) -> bytes | None:
    try:
        with urlopen(url, timeout=_TIMEOUT_SECONDS) as response:
            return file.read_from(response)
    except HTTPError as error:
        error.close()
        if error.code != HTTPStatus.NOT_FOUND:
            raise
    # A mirror may be a copy of a data folder, whose files may be compressed.
    with urlopen(f"{url}.gz", timeout=_TIMEOUT_SECONDS) as response, gzip.open(response) as stream:
        return file.read_from(stream)  # type: ignore[arg-type]


def _download(file: Pinned, base_url: str, folder: Path) -> bytes:
    url = f"{base_url.rstrip('/')}/{file.name}"
    try:
        content = _request(file, url)
    except (*_BROKEN_STREAM, HTTPException, ValueError) as error:
        cause = error if isinstance(error, HTTPError) else getattr(error, "reason", error)
        names = ", ".join(pinned.name for pinned in FILES)
        raise FlexaoError(
            f"cannot download it ({cause}). Without a connection, get {names} from {BASE_URL}/ "
            f"on another machine and put them in {folder}",
            url,
        ) from None
    if content is None:
        cause = f"incomplete or changed: its SHA-256 hash is not {file.sha256}, so it was not saved"
        raise FlexaoError(cause, url)
    return content


def fetch(file: Pinned, folder: Path, base_url: str = BASE_URL) -> str:
    """Make sure that `file` is in `folder`, and say what that took."""
    if not base_url.lower().startswith(("http://", "https://")):
        raise FlexaoError(f"the base URL must start with https:// or http://, unlike {base_url!r}")
    if _is_in(folder, file):
        return "already there, hash checked"
    content, path = _download(file, base_url, folder), folder / file.name
    outcome = "downloaded, hash checked"
    if path.exists():
        # The difference may be someone's corrections.
        spare = next(p for n in count(1) if not (p := Path(f"{path}.changed-{n}")).exists())
        path.rename(spare)
        outcome += f"; the different file that was there is now {spare.name}"
    with atomic_file(path) as draft:
        draft.write_bytes(content)
    return outcome
