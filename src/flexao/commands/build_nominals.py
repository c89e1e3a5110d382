"""`flexao build nominals`."""

from pathlib import Path
from typing import Annotated

import typer

from flexao.errors import require_extra


def command(
    out: Annotated[
        Path | None, typer.Option(help="Folder to write to. Default: the package's own data.")
    ] = None,
) -> None:
    """Rebuild the noun and adjective inventory and the accent table from wordfreq.

    \b
    Examples:
      flexao build nominals
      flexao build nominals --out drafts
    """
    require_extra("train", "building the inventory", "wordfreq")
    from wordfreq import get_frequency_dict

    from flexao.lexicon.nominals.compile import compile_nominals
    from flexao.lexicon.tables import DATA

    folder = out or DATA
    for name, size in compile_nominals(get_frequency_dict("pt", "large"), folder).items():
        print(f"{folder / name}: {size:,} entries")
