"""flexao build verbs"""

from pathlib import Path
from typing import Annotated

import typer

from flexao.errors import FlexaoError, require_extra


def command(
    dictionaries: Annotated[
        Path, typer.Option(help="The folder of the Hunspell pt_PT.dic and pt_BR.dic.")
    ] = Path("/usr/share/hunspell"),
    out: Annotated[
        Path | None, typer.Option(help="A folder for the lists. Default: the package's own.")
    ] = None,
) -> None:
    """Rebuild the inventory of verbs, with their frequencies.

    \b
    Examples:
      flexao build verbs
      flexao build verbs --dictionaries hunspell --out lists
    """
    require_extra("train", "building the verb inventory", "wordfreq")
    for path in (dictionaries / "pt_PT.dic", dictionaries / "pt_BR.dic"):
        if not path.is_file():
            remedy = "install hunspell-pt-pt and hunspell-pt-br, or use --dictionaries"
            raise FlexaoError(f"no such file: {remedy}", path)

    from wordfreq import get_frequency_dict

    from flexao.lexicon.verbs.building import build_inventory
    from flexao.lexicon.verbs.data_files import DATA

    folder = out or DATA
    counts = build_inventory(get_frequency_dict("pt", "large"), dictionaries, folder)
    for name, count in counts.items():
        print(f"{folder / name}: {count:,} verbs")
