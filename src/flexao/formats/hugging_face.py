"""Hugging Face data sets: saved folders, Parquet and Arrow files, and names on the hub."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from flexao.errors import FlexaoError, require_extra
from flexao.formats.dataset_rows import parse_rows
from flexao.words import Sentence

_HUB = "hf:"
_SPLIT_NAMES = {"dev": ("dev", "validation", "valid")}


def _place_and_split(name: str) -> tuple[str, str]:
    place, _, split = name.rpartition("#")
    return (place, split) if place and not Path(name).exists() else (name, "")


def _is_saved(folder: Path) -> bool:
    return (folder / "state.json").is_file() or (folder / "dataset_dict.json").is_file()


def is_dataset(name: str) -> bool:
    path = Path(_place_and_split(name)[0])
    if path.is_dir():
        return _is_saved(path) or any(path.rglob("*.parquet"))
    return name.startswith(_HUB) or path.suffix.lower() in (".parquet", ".arrow")


def read_dataset(name: str, columns: Sequence[str], split: str | None) -> Iterator[Sentence]:
    """`name` is a path or `hf:NAME[:CONFIG]`, and may end in `#SPLIT`, which overrides `split`."""
    require_extra("train", "reading a Hugging Face data set", "datasets")
    place, named_split = _place_and_split(name)
    dataset = _open(place)
    if isinstance(dataset, dict):
        dataset = dataset[_choose_split(list(dataset), named_split, split, place)]
    return parse_rows(enumerate(_named_rows(dataset), 1), name, columns)


def _open(place: str) -> Any:
    import datasets

    path = Path(place)
    if not path.exists() and path.suffix.lower() in (".parquet", ".arrow"):
        raise FlexaoError("no such file", place)
    was_quiet, verbosity = datasets.are_progress_bars_disabled(), datasets.logging.get_verbosity()
    datasets.disable_progress_bars()
    datasets.logging.set_verbosity(datasets.logging.CRITICAL)
    try:
        if _is_saved(path):
            return datasets.load_from_disk(place)
        if path.is_file() and path.suffix.lower() == ".arrow":
            return datasets.Dataset.from_file(place)
        if path.is_file():
            return datasets.Dataset.from_parquet(place)
        if path.is_dir():
            return datasets.load_dataset(str(path.resolve()))
        return datasets.load_dataset(*place.removeprefix(_HUB).split(":", 1))
    except Exception as error:  # Arrow, the hub client and `datasets` share no base class.
        reason = str(error.__cause__ or error).strip().partition("\n")[0]
        raise FlexaoError(f"cannot load the data set: {reason}", place) from None
    finally:
        datasets.logging.set_verbosity(verbosity)
        if not was_quiet:
            datasets.enable_progress_bars()


def _choose_split(present: list[str], named: str, preferred: str | None, place: str) -> str:
    wanted = named or preferred or ""
    for name in _SPLIT_NAMES.get(wanted, (wanted,)):
        if name in present:
            return name
    if len(present) == 1 and not named:
        return present[0]
    raise FlexaoError(f"name one of its splits ({', '.join(present)}) as {place}#SPLIT", place)


def _named_rows(dataset: Any) -> Iterator[dict[str, Any]]:
    """Rows with ClassLabel numbers turned into their names."""
    labels = {
        column: dict(enumerate(feature.feature.names))
        for column, feature in dataset.features.items()
        if hasattr(getattr(feature, "feature", None), "names")
    }
    for batch in dataset.with_format("arrow").iter(1000):
        for row in batch.to_pylist():
            for column, names in labels.items():
                row[column] = row[column] and [names.get(number) for number in row[column]]
            yield row
