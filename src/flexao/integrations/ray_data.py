"""Tagging on many machines with Ray Data. Each worker is an actor that loads the model once."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from flexao.atomic import atomic_file, atomic_folder
from flexao.errors import FlexaoError, require_extra
from flexao.formats.conllu_writer import write_conllu
from flexao.formats.decoding import read_pieces
from flexao.formats.files import files_below
from flexao.integrations.batches import (
    BatchTagger,
    PathName,
    TaggerSpec,
    as_paths,
)

if TYPE_CHECKING:
    import pyarrow
    from ray.data import Dataset

__all__ = ["tag_dataset", "tag_files", "tag_parquet"]
_Paths = PathName | Sequence[PathName]


def _ray_data() -> Any:
    require_extra("ray", "tagging with Ray", "ray", "pyarrow")
    import ray.data

    return ray.data


def _pool(workers: int | None) -> Any:
    strategy = _ray_data().ActorPoolStrategy
    return strategy(min_size=1) if workers is None else strategy(size=workers)


class _TableWorker:
    """Ray makes an actor of a class, and not of an instance."""

    def __init__(self, tag: BatchTagger) -> None:
        self._tag = tag

    def __call__(self, table: pyarrow.Table) -> pyarrow.Table:
        return self._tag(table)


def tag_dataset(
    dataset: Dataset,
    column: str = "text",
    *,
    model: PathName | None = None,
    lexicon: _Paths | None = None,
    prefix: str = "",
    extra: Sequence[str] = (),
    parse: bool = False,
    workers: int | None = None,
    batch_size: int = 1024,
) -> Dataset:
    """Lazily add `BatchTagger`'s columns. Without `workers`, the pool grows with the work."""
    tag = BatchTagger(column, model=model, lexicon=lexicon, prefix=prefix, extra=extra, parse=parse)
    if names := dataset.columns(fetch_if_missing=False):
        tag.check_columns(names)
    return dataset.map_batches(
        _TableWorker,
        fn_constructor_args=(tag,),
        batch_format="pyarrow",
        batch_size=batch_size,
        compute=_pool(workers),
        num_cpus=1,
    )


def tag_parquet(source: _Paths, out: PathName, column: str = "text", **options: Any) -> None:
    """Parquet files or folders into the new folder `out`. `options` are `tag_dataset`'s."""
    folder = Path(out).expanduser()
    if folder.exists() and (folder.is_file() or any(folder.iterdir())):
        raise FlexaoError("is not an empty folder, and Ray would add to what is there", folder)
    dataset = _ray_data().read_parquet(
        [str(path.resolve(strict=True)) for path in as_paths(source)]
    )
    tagged = tag_dataset(dataset, column, **options)
    with atomic_folder(folder) as draft:
        tagged.write_parquet(str(draft))


class _FileWorker:
    def __init__(self, spec: TaggerSpec, encoding: str | None) -> None:
        self._tagger, self._encoding = spec.tagger(), encoding

    def __call__(self, job: Mapping[str, str]) -> dict[str, str]:
        source, tagger = Path(job["source"]), self._tagger
        try:
            sentences = tagger.segmenter.sentences(read_pieces(source, self._encoding), str(source))
            with (
                atomic_file(Path(job["target"])) as draft,
                draft.open("w", encoding="utf-8", newline="\n") as stream,
            ):
                stream.writelines(write_conllu(tagger.tag_sentences(sentences)))
        except (FlexaoError, OSError) as error:
            return {"error": str(error)}
        return {"error": ""}


def _named_files(sources: _Paths) -> Iterator[tuple[Path, Path]]:
    for source in (path.resolve() for path in as_paths(sources)):
        if source.is_dir():
            yield from ((file, file.relative_to(source)) for file in files_below(source))
        elif source.exists():
            yield source, Path(source.name)
        else:
            raise FlexaoError("no such file or folder", source)


def _jobs(sources: _Paths, out: Path) -> dict[Path, Path]:
    """Sources by their targets."""
    if any(out.is_relative_to(source.resolve()) for source in as_paths(sources)):
        raise FlexaoError("is inside the input, so a second run would tag the output", out)
    jobs: dict[Path, Path] = {}
    for file, name in _named_files(sources):
        target = out / f"{name}.conllu"
        if jobs.setdefault(target, file) != file:
            raise FlexaoError(f"both {jobs[target]} and {file} would be written here", target)
    return jobs


def tag_files(
    sources: _Paths,
    out: PathName,
    *,
    model: PathName | None = None,
    lexicon: _Paths | None = None,
    encoding: str | None = None,
    parse: bool = False,
    workers: int | None = None,
) -> list[Path]:
    """Tag text files, or folders of them, into `out/NAME.conllu`, and return those paths.

    A file that cannot be read stops no other: the error comes when the rest are written.
    """
    jobs = _jobs(sources, Path(out).expanduser().resolve())
    spec = TaggerSpec.of(model, lexicon, parse)
    if not jobs:
        return []
    rows = [{"source": str(source), "target": str(target)} for target, source in jobs.items()]
    # Blocks are what Ray hands out, so there must be many more of them than workers.
    dataset = _ray_data().from_items(rows, override_num_blocks=min(len(rows), 2000))
    outcomes = dataset.map(
        _FileWorker, fn_constructor_args=(spec, encoding), compute=_pool(workers), num_cpus=1
    )
    if errors := sorted(row["error"] for row in outcomes.iter_rows() if row["error"]):
        listed = "; ".join(errors[:5])
        raise FlexaoError(f"{len(errors)} of {len(jobs)} files were not tagged: {listed}")
    return list(jobs)
