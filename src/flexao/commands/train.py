"""flexao train"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from flexao.errors import FlexaoError


def command(
    config: Annotated[
        Path, typer.Argument(help="A TOML file, or a shipped config's name, such as neural.")
    ],
    train: Annotated[str | None, typer.Option(metavar="FILE", help="The training corpus.")] = None,
    dev: Annotated[str | None, typer.Option(metavar="FILE", help="The dev corpus.")] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Default: runs/ and the config's name.")
    ] = None,
    resume: Annotated[bool, typer.Option("--resume", help="Go on from the last save.")] = False,
    encoder: Annotated[
        str | None, typer.Option(metavar="NAME|DIR", help="In place of the config's transformer.")
    ] = None,
    exclude: Annotated[
        list[str] | None, typer.Option(metavar="CORPUS", help="Add to the config's data.exclude.")
    ] = None,
) -> None:
    """Train any system from its config, and save a checkpoint.

    \b
    Examples:
      flexao train neural
      flexao train configs/hmm.toml --train mine.conllu --dev mine-dev.conllu --out my-hmm
      torchrun --nproc-per-node 4 train.py configs/bertimbau.toml
    """
    from flexao.locations import find_config
    from flexao.systems.config import DataConfig, read_config
    from flexao.training.pipeline import train_checkpoint

    settings = read_config(find_config(config))
    data = replace(settings.data, exclude=(*settings.data.exclude, *(exclude or ())))
    if train is not None:
        # Bosque's dev says nothing about somebody else's corpus.
        data = replace(data, train=train, dev=None if data.dev == DataConfig.dev else data.dev)
    if dev is not None:
        data = replace(data, dev=dev)
    if encoder is not None:
        if "transformer" not in settings.model.get("network", {}):
            raise FlexaoError("--encoder needs a config with [model.network.transformer]", config)
        settings.model["network"]["transformer"]["name"] = encoder
    folder = out or Path(settings.out or Path("runs") / config.stem)
    scores = train_checkpoint(replace(settings, data=data), folder, resume)
    if scores is not None:
        shown = [f"{name} {value:.2f}" for name, value in scores.items() if value is not None]
        print(f"saved {folder}" + (f"; on dev: {', '.join(shown)}" if shown else ""))
