"""flexao train-parser"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer


def command(
    model: Annotated[
        Path,
        typer.Option(metavar="DIR", help="A neural checkpoint. The parser is saved inside it."),
    ],
    config: Annotated[Path, typer.Argument(help="A TOML file, or a shipped config's name.")] = Path(
        "parser"
    ),
    train: Annotated[str | None, typer.Option(metavar="FILE", help="The treebank.")] = None,
    dev: Annotated[str | None, typer.Option(metavar="FILE", help="The dev treebank.")] = None,
    resume: Annotated[bool, typer.Option("--resume", help="Go on from the last epoch.")] = False,
    exclude: Annotated[
        list[str] | None, typer.Option(metavar="CORPUS", help="Add to the config's data.exclude.")
    ] = None,
) -> None:
    """Train a dependency parser on a neural model's encoder, which stays as it is.

    \b
    Examples:
      flexao train-parser --model runs/mine
      flexao train-parser my-parser.toml --model runs/mine --train a.conllu --dev b.conllu
    """
    from flexao.locations import find_config
    from flexao.neural.parser.settings import DataSettings, ParserSettings
    from flexao.neural.parser.stored import PARSER_FILE
    from flexao.settings import fill, read_toml
    from flexao.systems.checkpoint import find_checkpoint
    from flexao.training.parser import train_parser

    path = find_config(config)
    settings = fill(ParserSettings, read_toml(path), path)
    data = replace(settings.data, exclude=(*settings.data.exclude, *(exclude or ())))
    if train is not None:
        data = replace(data, train=train, dev=None if data.dev == DataSettings.dev else data.dev)
    if dev is not None:
        data = replace(data, dev=dev)
    folder = find_checkpoint(model)
    score = train_parser(replace(settings, data=data), folder, resume)
    saved = folder / PARSER_FILE
    on_dev = "" if score is None else f"; on dev: LAS {score:.2f}"
    print(f"saved {saved}, {saved.stat().st_size / 1e6:.1f} MB{on_dev}")
