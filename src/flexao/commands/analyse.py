"""`flexao analyse`."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from flexao.commands.conjugate import Output
from flexao.commands.tagging_options import Language, LanguageName

if TYPE_CHECKING:
    from flexao.lexicon import Lexicon
    from flexao.words import Reading

_HEADINGS = ("lemma", "category", "inflection", "tag", "source")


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


def _print_tables(analyses: Iterable[tuple[str, list[Reading]]], language: str) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    from flexao.formats.plain_words import category_of, inflection_name, label, translated
    from flexao.formats.writer import visible
    from flexao.streaming.output import encode

    def plain(text: str) -> Text:
        return Text(encode(visible(text)).decode())

    console = Console()
    for form, readings in analyses:
        columns = [
            Column(label(name, language).capitalize(), overflow="fold", no_wrap=name == "tag")
            for name in _HEADINGS
        ]
        table = Table(*columns, box=box.SIMPLE_HEAD)
        for r in readings:
            said = category_of(r, language), inflection_name(r, language)
            source = translated("source", r.source, language)
            table.add_row(*map(plain, (r.lemma, *said, r.tag, source)))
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
    output: Annotated[
        Output | None, typer.Option(help="Default: table on a terminal, else tsv.")
    ] = None,
    language: Language = LanguageName.en,
) -> None:
    """Every reading of a word, out of context.

    A table on a terminal. Into a pipe, one reading a line: FORM LEMMA UPOS TAG FEATS SOURCE,
    tab-separated. A contraction, or a verb with clitics, gets the readings of each word in it.

    \b
    Examples:
      flexao analyse foram casinhas
      flexao analyse dir-lhe-emos --language pt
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
    if output is Output.table or (output is None and sys.stdout.isatty()):
        _print_tables(analyses, language.value)
    else:
        _print_lines(analyses)
