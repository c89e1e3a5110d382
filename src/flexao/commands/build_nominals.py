"""`flexao build nominals`."""

from pathlib import Path
from typing import Annotated

import typer

from flexao.errors import FlexaoError, require_extra


def command(
    dictionaries: Annotated[
        Path, typer.Option(help="The folder of the Hunspell pt_PT.dic and pt_BR.dic.")
    ] = Path("/usr/share/hunspell"),
    out: Annotated[
        Path | None, typer.Option(help="Folder to write to. Default: the package's own data.")
    ] = None,
) -> None:
    """Rebuild the inventory of nouns and adjectives, their frequencies and the accent table.

    \b
    Examples:
      flexao build nominals
      flexao build nominals --out drafts
    """
    require_extra("train", "building the inventory", "wordfreq")
    for path in (dictionaries / "pt_PT.dic", dictionaries / "pt_BR.dic"):
        if not path.is_file():
            remedy = "install hunspell-pt-pt and hunspell-pt-br, or use --dictionaries"
            raise FlexaoError(f"no such file: {remedy}", path)

    from wordfreq import get_frequency_dict

    from flexao.lexicon.building_nominals import compile_nominals
    from flexao.lexicon.tables import DATA

    folder = out or DATA / "generated"
    for name, size in compile_nominals(
        get_frequency_dict("pt", "large"), dictionaries, folder
    ).items():
        print(f"{folder / name}: {size:,} entries")
