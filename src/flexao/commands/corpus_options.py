"""Options shared by the commands that read a tagged corpus and report on it."""

from typing import Annotated, Any

import typer

Format = Annotated[str, typer.Option(help="The corpus's format; detected by default.")]
Encoding = Annotated[str | None, typer.Option(help="The text encoding; detected by default.")]
Columns = Annotated[
    str, typer.Option(help="What each column of a vertical file holds, as in form,upos,lemma.")
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]


def split_names(names: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in names.split(",")) if names else ()


def print_json(result: dict[str, Any]) -> None:
    import json

    print(json.dumps(result, indent=1))
