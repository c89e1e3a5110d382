"""flexao tag"""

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


def command(
    files: options.Files = None,
    kind: options.Input = None,
    output: Annotated[
        OutputFormat | None,
        typer.Option(help="Default: by the ending of --out; table on a terminal; else conllu."),
    ] = None,
    out: options.Out = None,
    column: options.Column = None,
    encoding: options.Encoding = None,
    model: options.ModelName = None,
    lexicons: options.Lexicons = None,
    rules: options.Rules = None,
    keep: options.Keep = None,
    senses: Annotated[bool, typer.Option("--senses", help="Also tell verb senses.")] = False,
    language: options.Language = options.LanguageName.en,
    threads: options.Threads = 1,
    device: options.Device = options.DeviceName.cpu,
) -> None:
    """Give every word its lemma, category and inflection.

    \b
    Examples:
      echo "Se virmos o Rui, dir-lhe-emos." | flexao tag
      flexao tag conto.txt -o conto.html --language pt
      flexao tag corpus/ --threads 4 -o corpus.conllu.gz
      flexao tag posts.csv --column texto --output jsonl
      flexao tag treebank.conllu --keep upos
    """
    inputs = options.find_inputs(files, kind, encoding, column, out)

    from flexao.formats.files import format_suffix
    from flexao.formats.writer import writer_class
    from flexao.streaming.output import open_output
    from flexao.streaming.rendering import Rendering
    from flexao.streaming.run import Model, run

    chosen = Model(model, lexicons or (), rules, senses, keep is not None, threads, device.value)
    with open_output(out) as sink:
        by_ending = OutputFormat.__members__.get(format_suffix(out)[1:])
        name = output or by_ending or ("table" if sink.width else "conllu")
        writer = writer_class(name)(language=language.value, senses=senses, width=sink.width)
        rendering = Rendering(writer, sink)
        run(inputs, chosen, rendering, show_progress=not sink.width)
        rendering.finish()
