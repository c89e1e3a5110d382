"""flexao ablate"""

from pathlib import Path
from typing import Annotated

import typer


def command(
    config: Annotated[Path, typer.Argument(help="A neural config, such as configs/ablation.toml.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Default: runs/ and the config's name.")
    ] = None,
) -> None:
    """Train a neural config, then again without each of its parts, and score all on dev.

    Finished runs are kept, so the command goes on where it was stopped.

    \b
    Example:
      flexao ablate configs/ablation.toml
    """
    from flexao.atomic import write_text
    from flexao.evaluation.tables import markdown, print_tables
    from flexao.locations import find_config
    from flexao.training.ablation import ablation_table
    from flexao.training.pipeline import is_main_process

    folder = out or Path("runs") / config.stem
    table = ablation_table(find_config(config), folder)
    if is_main_process():
        write_text(folder / "ablation.md", markdown([table]))
        print_tables([table])
