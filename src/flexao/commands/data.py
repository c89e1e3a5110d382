"""`flexao data`."""

from typing import Annotated

import typer

command = typer.Typer(no_args_is_help=True, rich_markup_mode=None)


@command.callback()
def _group() -> None:
    """Get the corpus that the configs train on.

    \b
    Example:
      flexao data fetch
    """


@command.command()
def fetch(
    base_url: Annotated[
        str | None, typer.Option(metavar="URL", help="A mirror's folder, in place of GitHub.")
    ] = None,
) -> None:
    """Download UD Portuguese-Bosque, check its hashes and show its licence.

    It goes into $FLEXAO_DATA/bosque, or else into the user's cache.

    \b
    Examples:
      flexao data fetch
      FLEXAO_DATA=~/corpora flexao data fetch --base-url https://example.org/bosque
    """
    from flexao.integrations import bosque
    from flexao.locations import data_folder

    folder = data_folder() / "bosque"
    print(bosque.LICENCE, end="\n\n", flush=True)
    for file in bosque.FILES:
        outcome = bosque.fetch(file, folder, bosque.BASE_URL if base_url is None else base_url)
        print(f"{file.name}: {outcome}", flush=True)
    print(f"Bosque is in {folder}")
