"""`flexao analyse`."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from flexao.lexicon import Lexicon
    from flexao.words import Reading

_HEADINGS = ("Lemma", "Category", "Inflection", "Tag", "Source")


def _analyses(lexicon: Lexicon, forms: Iterable[str]) -> Iterator[tuple[str, list[Reading]]]:
    from flexao.formats.writer import visible
    from flexao.lexicon.joined import token_readings
    from flexao.segmenter.multiwords import split_words
    from flexao.words.normal import normal_form

    for typed in forms:
        if typed := " ".join(typed.split()):
            form = normal_form(visible(typed))
            yield visible(typed), token_readings(lexicon, form, split_words(form))


def _print_lines(analyses: Iterable[tuple[str, list[Reading]]]) -> None:
    from flexao.streaming.output import encode, open_output

    with open_output(None) as output:
        for form, readings in analyses:
            rows = [(form, r.lemma, r.upos, r.tag, r.feats or "_", r.source) for r in readings]
            output.write(encode("".join("\t".join(row) + "\n" for row in rows)))


def _print_tables(analyses: Iterable[tuple[str, list[Reading]]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    from flexao.formats.plain_words import category_of, inflection_name
    from flexao.formats.writer import visible
    from flexao.streaming.output import encode

    def plain(text: str) -> Text:
        return Text(encode(visible(text)).decode())

    console = Console()
    for form, readings in analyses:
        columns = [Column(name, overflow="fold", no_wrap=name == "Tag") for name in _HEADINGS]
        table = Table(*columns, box=box.SIMPLE_HEAD)
        for r in readings:
            table.add_row(
                *map(plain, (r.lemma, category_of(r), inflection_name(r), r.tag, r.source))
            )
        console.print(plain(form), style="bold")
        console.print(table)


def command(
    forms: Annotated[
        list[str] | None,
        typer.Argument(metavar="[FORM]...", help="Without any, a form a line on standard input."),
    ] = None,
    lexicon: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Your own lexicon, on top of ours. May be repeated."),
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(help="Of standard input. Default: detected.")
    ] = None,
) -> None:
    """Every reading of a word, out of context.

    A table on a terminal. Into a pipe, one reading a line: FORM LEMMA UPOS TAG FEATS SOURCE,
    tab-separated. A contraction, or a verb with clitics, gets the readings of each word in it.

    \b
    Examples:
      flexao analyse foram casinhas
      flexao analyse dir-lhe-emos
      flexao analyse --lexicon terms.tsv < words.txt > readings.tsv
    """
    from flexao.formats.decoding import read_lines
    from flexao.formats.writer import visible
    from flexao.lexicon.public import shipped_lexicon

    chosen = shipped_lexicon().with_files(lexicon or ())
    for file in chosen.files:
        if file.report.skipped:
            print(visible(f"flexao: {file.report}", keep_layout=True), file=sys.stderr)
    analyses = _analyses(chosen, forms or read_lines(None, encoding))
    (_print_tables if sys.stdout.isatty() else _print_lines)(analyses)
