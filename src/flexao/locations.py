"""Where shipped models, data sets and caches live."""

import os
from pathlib import Path

from flexao.errors import FlexaoError


def _packaged(folder: str) -> Path:
    """Inside the package once installed, at the top of a clone."""
    package = Path(__file__).parent
    return (package if (package / "checkpoints").is_dir() else package.parents[1]) / folder


def shipped(name: str) -> Path:
    return _packaged("checkpoints") / name


def find_config(name: str | Path) -> Path:
    """The file given, or else the shipped config of that name: `hmm`, `configs/hmm.toml`."""
    path, folder = Path(name), _packaged("configs")
    if path.is_file() or path.is_fifo() or path.parent not in (Path(), Path("configs")):
        return path
    if (named := folder / f"{path.name.removesuffix('.toml')}.toml").is_file():
        return named
    names = ", ".join(sorted(each.stem for each in folder.glob("*.toml")))
    raise FlexaoError(f"no such file, and no shipped config of that name ({names})", path)


def cache_folder() -> Path:
    if chosen := os.environ.get("FLEXAO_CACHE"):
        return Path(chosen)
    # Release 0.1 used this folder on every platform, and what it holds stays in use.
    earlier = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "flexao"
    if earlier.is_dir():
        return earlier
    from platformdirs import user_cache_path

    return user_cache_path("flexao", appauthor=False)


def data_folder() -> Path:
    return Path(os.environ.get("FLEXAO_DATA") or cache_folder() / "data")


def resolve_data(name: str) -> Path:
    """A path from a config. `data:bosque/x` is in the data folder, and may lack its `.gz`."""
    if not name.startswith("data:"):
        return Path(name).expanduser()
    path = data_folder() / name.removeprefix("data:")
    spellings = (path, Path(f"{path}.gz"), Path(f"{path}.xz"))
    return next((spelling for spelling in spellings if spelling.exists()), path)


def find_corpus(name: str | Path) -> str | Path:
    """The corpus's path. What is not a file's name may be a Hugging Face dataset's, and stays."""
    path = resolve_data(str(name))
    if path.exists():
        return path
    if str(name).startswith("data:"):
        raise FlexaoError("no such file: run `flexao data fetch`, or set FLEXAO_DATA", path)
    return name
