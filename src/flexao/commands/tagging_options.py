"""The options that `tag` and `doubts` share."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from flexao.errors import FlexaoError

if TYPE_CHECKING:
    from flexao.streaming.sources import Inputs


class InputKind(StrEnum):
    text = "text"
    lines = "lines"
    words = "words"
    conllu = "conllu"


class DeviceName(StrEnum):
    cpu = "cpu"
    cuda = "cuda"
    auto = "auto"


class LanguageName(StrEnum):
    en = "en"
    pt = "pt"


class KeptColumn(StrEnum):
    upos = "upos"


Files = Annotated[
    list[Path] | None,
    typer.Argument(
        metavar="FILE", readable=False, help="Files or folders. Default: standard input."
    ),
]
Input = Annotated[
    InputKind | None,
    typer.Option(
        "--input",
        help="lines: one sentence a line; words: the same, already split at spaces."
        " text: as it is, markup and all. Default: detected.",
    ),
]
Out = Annotated[
    Path | None,
    typer.Option("--out", "-o", metavar="FILE", help="Write this file, whole or not at all."),
]
Column = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="The text column of a table, or a field.path of JSON."),
]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="Of the input. Default: detected.")
]
ModelName = Annotated[
    str | None,
    typer.Option("--model", metavar="NAME|DIR", help="fast (default), accurate, or a checkpoint."),
]
Lexicons = Annotated[
    list[Path] | None,
    typer.Option("--lexicon", metavar="FILE", help="Add or override readings; may be repeated."),
]
Rules = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Context rules, in place of the model's.")
]
Keep = Annotated[
    KeptColumn | None, typer.Option(help="Take the category from CoNLL-U input; decide the rest.")
]
Parse = Annotated[bool, typer.Option("--parse", help="Also find each word's head and relation.")]
Threads = Annotated[int, typer.Option(metavar="N", min=1, max=512, help="Cores to use.")]
Device = Annotated[DeviceName, typer.Option(help="Where the network runs.")]
Language = Annotated[LanguageName, typer.Option(help="Of the plain words for features.")]


def find_inputs(
    files: list[Path] | None,
    kind: InputKind | None,
    encoding: str | None,
    column: str | None,
    out: Path | None,
    keep_tagged: bool = False,
) -> "Inputs":
    """Call its `finish` once the output is whole. `keep_tagged`: all the CoNLL-U of a folder."""
    from flexao.streaming.reading import with_files
    from flexao.streaming.sources import Inputs

    if column is not None and kind is InputKind.conllu:
        raise FlexaoError("--column reads tables and JSON, not --input conllu")
    options = Inputs((), kind=kind.value if kind else None, encoding=encoding, column=column)
    return with_files(options, files or [], out, keep_tagged)
