"""flexao correct"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from flexao.commands import tagging_options as options
from flexao.errors import FlexaoError


def command(
    corpus: Annotated[
        list[Path],
        typer.Argument(
            metavar="CORPUS...", readable=False, help="The CoNLL-U or text that doubts read."
        ),
    ],
    corrections: Annotated[
        Path, typer.Argument(metavar="CORRECTIONS", readable=False, help="The edited sheet.")
    ],
    kind: options.Input = None,
    out: options.Out = None,
    column: options.Column = None,
    encoding: options.Encoding = None,
    sheet_encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="Of the sheet. Default: detected.")
    ] = None,
    model: options.ModelName = None,
    lexicons: options.Lexicons = None,
    rules: options.Rules = None,
    device: options.Device = options.DeviceName.cpu,
) -> None:
    """Apply an edited sheet of doubts, and write the corrected corpus as CoNLL-U.

    Every row is applied, edited or not: delete those that you have not checked.

    \b
    Examples:
      flexao doubts conto.txt -n 200 -o review.tsv
      flexao correct conto.txt review.tsv -o conto.conllu
    """
    from tempfile import TemporaryFile

    from flexao.formats.corrections import read_sheet
    from flexao.formats.encodings import check_encoding
    from flexao.streaming.correcting import Correcting
    from flexao.streaming.output import choose_format, open_output
    from flexao.streaming.run import Model, run

    try:
        choose_format(None, out, ["conllu"], "conllu")
    except FlexaoError:  # Its message offers --output, which this command has not.
        raise FlexaoError("the corrected corpus is CoNLL-U: end its name in .conllu", out) from None
    if sheet_encoding:
        check_encoding(sheet_encoding)
    try:
        rows = read_sheet(corrections, None, sheet_encoding)
    except FlexaoError as error:
        raise FlexaoError(str(error).replace(" --encoding", " --sheet-encoding")) from None
    if out and out.is_file() and out.samefile(corrections):
        raise FlexaoError("--out would overwrite this input", corrections)
    inputs = options.find_inputs(corpus, kind, encoding, column, out)
    with open_output(out) as sink, TemporaryFile() as draft:
        correcting = Correcting(rows, draft)
        chosen = Model(model, lexicons or (), rules, device=device.value)
        run(inputs, chosen, correcting, show_progress=True)
        changed = correcting.finish(sink.write)
    print(f"flexao: rows applied: {len(rows):,}; words changed: {changed:,}", file=sys.stderr)
    inputs.finish()
