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
    """Rebuild the lists of common words that are never respelt.

    \b
    Examples:
      flexao build words
      flexao build words --out drafts
    """
    require_extra("train", "listing the common words", "wordfreq")

    from wordfreq import iter_wordlist

    from flexao.atomic import write_text
    from flexao.lexicon.common_words import COMMON, FILE_NAME, RARER, RARER_FILE_NAME, table_of
    from flexao.lexicon.tables import DATA

    words, folder = list(filter(str.isalpha, iter_wordlist("pt"))), out or DATA / "generated"
    for name, ranks in ((FILE_NAME, COMMON), (RARER_FILE_NAME, RARER)):
        write_text(folder / name, table_of(words[ranks]))
        print(folder / name)
