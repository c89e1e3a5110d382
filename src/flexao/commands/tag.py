"""flexao tag"""

from contextlib import ExitStack
from enum import StrEnum
from typing import Annotated

import typer

from flexao.commands import tagging_options as options


class OutputFormat(StrEnum):
    conllu = "conllu"
    table = "table"
    jsonl = "jsonl"
    tsv = "tsv"
    html = "html"
    csv = "csv"
    xlsx = "xlsx"
    parquet = "parquet"
    json = "json"
    vrt = "vrt"
    tagged = "tagged"


class Label(StrEnum):
    upos = "upos"
    tag = "tag"
    lemma = "lemma"


Carry = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME,...", help="With --column, the other columns to keep, or none. Default: all."
    ),
]


def carried_names(carry: list[str] | None) -> list[str] | None:
    """A name that holds a comma is quoted, as in CSV."""
    if not carry:
        return None
    import csv

    rows = csv.reader([" ".join(given.split()) for given in carry], skipinitialspace=True)
    return [] if carry == ["none"] else [name for row in rows for name in row if name]


def command(
    files: options.Files = None,
    kind: options.Input = None,
    output: Annotated[
        OutputFormat | None,
        typer.Option(help="Default: by the ending of --out; table on a terminal; else conllu."),
    ] = None,
    out: options.Out = None,
    column: options.Column = None,
    carry: Carry = None,
    encoding: options.Encoding = None,
    model: options.ModelName = None,
    lexicons: options.Lexicons = None,
    rules: options.Rules = None,
    keep: options.Keep = None,
    senses: Annotated[bool, typer.Option("--senses", help="Also tell verb senses.")] = False,
    parse: options.Parse = False,
    language: options.Language = options.LanguageName.en,
    label: Annotated[Label, typer.Option(help="The TAG of --output tagged.")] = Label.upos,
    threads: options.Threads = 1,
    device: options.Device = options.DeviceName.cpu,
) -> None:
    """Give every word its lemma, category and inflection.

    \b
    Examples:
      echo "Se virmos o Rui, dir-lhe-emos." | flexao tag
      flexao tag conto.txt -o conto.html --language pt
      flexao tag corpus/ --threads 4 -o corpus.conllu.gz
      flexao tag posts.csv --column texto --carry id,autor -o posts.xlsx
      flexao tag treebank.conllu --keep upos
    """
    inputs = options.find_inputs(files, kind, encoding, column, out)

    from flexao.formats.writer import writer_class
    from flexao.streaming.output import choose_format, open_output
    from flexao.streaming.rendering import Rendering, SheetRendering
    from flexao.streaming.run import Model, run

    chosen = Model(
        model, lexicons or (), rules, senses, keep is not None, threads, device.value, parse
    )
    with open_output(out) as sink, ExitStack() as stack:
        name = choose_format(output, out, OutputFormat, "table" if sink.width else "conllu")
        rendering: Rendering | SheetRendering
        if name in ("xlsx", "parquet"):
            from flexao.formats.sheets import check_sheet

            check_sheet(name, sink)
            rendering = SheetRendering(name, sink, stack, senses, carried_names(carry), parse)
        else:
            writer = writer_class(name)(
                language=language.value,
                senses=senses,
                width=sink.width,
                label=label.value,
                parse=parse,
            )
            rendering = Rendering(writer, sink, carried_names(carry))
        run(inputs, chosen, rendering, show_progress=not sink.width)
        rendering.finish()
    inputs.finish()
