"""flexao doubts"""

from enum import StrEnum
from typing import Annotated

import typer

from flexao.commands import tagging_options as options


class OutputFormat(StrEnum):
    table = "table"
    tsv = "tsv"
    csv = "csv"
    xlsx = "xlsx"
    jsonl = "jsonl"


def command(
    files: options.Files = None,
    limit: Annotated[
        int, typer.Option("--limit", "-n", metavar="N", min=1, help="How many words to list.")
    ] = 50,
    below: Annotated[
        float, typer.Option(metavar="P", min=0, max=1, help="Only words less probable than this.")
    ] = 1.0,
    kind: options.Input = None,
    output: Annotated[
        OutputFormat | None, typer.Option(help="Default: by the ending of --out, else table.")
    ] = None,
    out: options.Out = None,
    column: options.Column = None,
    encoding: options.Encoding = None,
    model: options.ModelName = None,
    lexicons: options.Lexicons = None,
    rules: options.Rules = None,
    keep: options.Keep = None,
    language: options.Language = options.LanguageName.en,
    threads: options.Threads = 1,
    device: options.Device = options.DeviceName.cpu,
) -> None:
    """List the least confident words in context, to edit for `flexao correct`.

    \b
    Examples:
      flexao doubts conto.txt -n 20
      flexao doubts treebank.conllu --below 0.7 -n 1000 -o review.tsv
    """
    inputs = options.find_inputs(files, kind, encoding, column, out)

    from flexao.formats.doubts_writer import SHEET_COLUMNS, doubts_jsonl, doubts_table, sheet_row
    from flexao.formats.sheets import check_sheet, open_sheet
    from flexao.formats.writer import visible
    from flexao.streaming.doubts import Doubts
    from flexao.streaming.output import choose_format, encode, open_output
    from flexao.streaming.run import Model, run

    name = choose_format(output, out, OutputFormat, "table")
    chosen = Model(model, lexicons or (), rules, False, keep is not None, threads, device.value)
    with open_output(out) as sink:
        check_sheet(name, sink)
        doubts = Doubts(limit, below)
        run(inputs, chosen, doubts, show_progress=True)
        found = doubts.result()
        if name == "table":
            sink.write(encode("".join(doubts_table(found, language.value, bool(sink.width)))))
        elif name == "jsonl":
            text = "".join(doubts_jsonl(found))
            sink.write(encode(visible(text, keep_layout=True) if sink.width else text))
        elif found or name != "tsv":  # Scripts take an empty TSV to mean no doubts.
            with open_sheet(name, sink, SHEET_COLUMNS) as sheet:
                sheet.add(map(sheet_row, found))
    inputs.finish()
