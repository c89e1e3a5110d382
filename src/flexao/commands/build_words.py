"""`flexao build words`."""

from pathlib import Path
from typing import Annotated

import typer

from flexao.errors import require_extra


def command(
    out: Annotated[
        Path | None, typer.Option(help="Folder to write to. Default: the package's own data.")
    ] = None,
) -> None:
    """Rebuild the list of common words that are never respelt.

    \b
    Examples:
      flexao build words
      flexao build words --out drafts
    """
    require_extra("train", "listing the common words", "wordfreq")

    from wordfreq import iter_wordlist

    from flexao.atomic import write_text
    from flexao.lexicon.common_words import FILE_NAME, table_of
    from flexao.lexicon.tables import DATA

    path = (out or DATA / "generated") / FILE_NAME
    write_text(path, table_of(iter_wordlist("pt")))
    print(path)
