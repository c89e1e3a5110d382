"""flexao build"""

import typer

from flexao.commands import (
    build_forms,
    build_nominals,
    build_segmenter,
    build_valency,
    build_verbs,
    build_words,
)

command = typer.Typer(help="Rebuild the data that ships with flexao.", no_args_is_help=True)
command.command("verbs")(build_verbs.command)
command.command("nominals")(build_nominals.command)
command.command("words")(build_words.command)
command.command("segmenter")(build_segmenter.command)
command.command("forms")(build_forms.command)
command.command("valency")(build_valency.command)
