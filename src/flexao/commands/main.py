"""The `flexao` command."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from flexao import __version__
from flexao.errors import FlexaoError

# Each names a module here whose `command` is a function or, for a group, a Typer.
_COMMANDS = (
    "tag", "search", "count", "doubts", "correct", "analyse", "conjugate", "train", "evaluate",
    "compare", "stats", "distil", "ablate", "train-parser", "senses", "data", "build",
)  # fmt: skip


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"flexao {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Lemma, category and full inflection for every word of a Portuguese text.

    \b
    Examples:
      echo "Se virmos o Rui, dir-lhe-emos." | flexao tag
      flexao search '[Mood="Sub" & Tense="Fut"]' conto.txt
      flexao analyse foram
      flexao conjugate pôr
    """


def _application(arguments: Sequence[str]) -> typer.Typer:
    app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(_options)
    # Importing only the command asked for keeps start-up short.
    for name in [name for name in arguments[:1] if name in _COMMANDS] or _COMMANDS:
        command = import_module(f"flexao.commands.{name.replace('-', '_')}").command
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return app


def _typed_arguments() -> list[str]:
    """On Windows the shell leaves wildcards to the program.

    Typer's own expansion would also rewrite the brackets, `%` and `$` of a query.
    """
    if sys.platform != "win32":
        return sys.argv[1:]
    from glob import glob

    expanded = []
    for argument in sys.argv[1:]:
        pattern = argument.replace("[", "[[]") if "*" in argument or "?" in argument else ""
        expanded += sorted(glob(pattern, recursive=True)) or [argument]  # noqa: PTH207
    return expanded


def main(arguments: Sequence[str] | None = None) -> None:
    arguments = _typed_arguments() if arguments is None else list(arguments)
    # Corpora and caches are millions of objects without cycles: frequent collections only cost.
    gc.set_threshold(1_000_000, 20, 20)
    try:
        try:
            _application(arguments)(arguments, prog_name="flexao")
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes standard output once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
    except KeyboardInterrupt:
        sys.exit(130)
    except FlexaoError as error:
        cause = " ".join(str(error).splitlines())
        sys.exit("\n".join([f"flexao: {cause}", *getattr(error, "__notes__", ())]))
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        sys.exit(f"flexao: {place}{error.strerror or error}")


def script() -> None:
    """`main`, as a process of its own.

    Taking numpy, onnxruntime and the caches apart would add some 7% to the time of a short text.
    """
    tagged = False

    @atexit.register  # First, so that it runs after the handlers of all that the command imports.
    def leave() -> None:
        if tagged:
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(0)

    try:
        main()
    except SystemExit as stop:
        tagged = not stop.code and sys.argv[1:2] == ["tag"]
        raise


# CPython keeps frames in chunks of 16 KB, and maps and frees one for each call across an edge:
# thousands of times, as numpy is imported. A huge frame gets a chunk with room for all below it.
script.__code__ = script.__code__.replace(co_stacksize=1 << 13)
