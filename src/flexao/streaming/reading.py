"""From the names that users give to the inputs of a run, or to texts for Python."""

import os
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from flexao.errors import FlexaoError
from flexao.formats.encodings import check_encoding
from flexao.streaming.sources import Inputs, Source, open_source

if TYPE_CHECKING:
    from flexao.formats.text import Text


def with_files(
    inputs: Inputs, given: Sequence[Path], out: Path | None = None, keep_tagged: bool = False
) -> Inputs:
    """Checks each name before any output is written. `-` is standard input."""
    if inputs.encoding:
        check_encoding(inputs.encoding)
    paths: list[Path | None] = []
    in_folders: set[Path] = set()
    for path in given:
        if str(path) == "-":
            paths.append(None)
        elif path.is_dir():
            found = list(_folder_files(path, inputs, out, keep_tagged))
            if not found and len(given) == 1:
                raise FlexaoError("this folder has no text files", path)
            paths += found
            in_folders.update(found)
        elif not path.exists():
            raise FlexaoError("no such file", path)
        elif _is_output(path, out):
            raise FlexaoError("--out would overwrite this input", path)
        else:
            paths.append(path)
    several = len(given) > 1 or bool(in_folders)
    unnamed = frozenset(in_folders.difference(given))
    return replace(inputs, paths=paths if given else [None], several=several, in_folders=unnamed)


def _is_output(path: Path, out: Path | None) -> bool:
    return out is not None and out.is_file() and path.samefile(out)


def _folder_files(
    folder: Path, inputs: Inputs, out: Path | None, keep_tagged: bool
) -> Iterator[Path]:
    from flexao.streaming.folders import survey

    for path, reason in survey(folder, keep_tagged or inputs.kind == "conllu"):
        if reason := "it is the output" if _is_output(path, out) else reason:
            inputs.skip(str(path), f"{path}: {reason}")
        else:
            yield path


def read(
    path: str | os.PathLike[str], *, column: str | None = None, encoding: str | None = None
) -> "Iterator[Text]":
    """The texts of a file or folder, as `flexao tag` reads them, for `Tagger.pipe`.

    A document is one text, and a table or JSON gives one for each record of its `column`. What the
    command would note is a warning, and a file that cannot be read raises `FlexaoError`.
    """
    options = Inputs((), encoding=encoding, column=column, note=warnings.warn)
    return _all_texts(with_files(options, [Path(path)]))


def _all_texts(inputs: Inputs) -> "Iterator[Text]":
    for path in inputs.paths:
        with inputs.skipping(path):
            yield from _texts(open_source(path, inputs, lambda size: None))


def _texts(source: Source) -> "Iterator[Text]":
    from flexao.formats.conllu_reader import parse_conllu
    from flexao.formats.conllu_writer import spell_out
    from flexao.formats.decoding import plain_lines, split_lines
    from flexao.formats.text import Text

    pieces = filter(None, source.pieces)
    if source.records:
        for number, record in enumerate(source.records(pieces), 1):
            text = Text(record.text)
            text.file, text.record, text.fields = source.name, number, record.fields
            yield text
        return
    if source.kind == "conllu":
        sentences = parse_conllu(plain_lines(split_lines(pieces, source.name)), source.name)
        text = Text("\n\n".join(each.text or spell_out(each) for each in sentences))
    else:
        text = Text("".join(pieces))
    text.file, text.marks = source.name, source.marks
    yield text
