"""flexao count"""

import sys
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from typing import Annotated, Any

import typer

from flexao.commands import tagging_options as options
from flexao.commands.search import Shortest

_WIDEST_COLUMN = 40


class OutputFormat(StrEnum):
    table = "table"
    tsv = "tsv"
    csv = "csv"
    xlsx = "xlsx"
    parquet = "parquet"
    jsonl = "jsonl"


def _table(names: Sequence[str], rows: Iterable[Sequence[Any]], terminal: bool) -> Iterator[str]:
    from rich.cells import cell_len

    from flexao.formats.table_writer import DIM, pad, paint
    from flexao.formats.writer import visible

    lines = [list(map(visible, names))]
    lines += [[*map(visible, keys), f"{count:,}", f"{rate:,.2f}"] for *keys, count, rate in rows]
    widths = [min(max(map(cell_len, c)), _WIDEST_COLUMN) for c in zip(*lines, strict=True)]
    numeric = [False] * (len(names) - 2) + [True] * 2
    for number, cells in enumerate(lines):
        yield paint("  ".join(map(pad, cells, widths, numeric)), "" if number else DIM, terminal)


def command(
    files: options.Files = None,
    by: Annotated[
        str,
        typer.Option(
            metavar="NAME,...",
            help="Attributes as in `search` (word%c ignores case); also file, doc, page, time,"
            " speaker, chapter and meta::COLUMN, each with a list of its own.",
        ),
    ] = "lemma,upos",
    where: Annotated[
        str | None, typer.Option(metavar="QUERY", help="Count only the matches of this CQL query.")
    ] = None,
    per_file: Annotated[bool, typer.Option("--per-file", help="A list for each file.")] = False,
    least: Annotated[
        int, typer.Option("--min", metavar="N", min=0, help="Leave out what is rarer.")
    ] = 0,
    limit: Annotated[
        int | None, typer.Option("--limit", "-n", metavar="N", min=1, help="Rows in each list.")
    ] = None,
    shortest: Shortest = False,
    output: Annotated[
        OutputFormat | None,
        typer.Option(help="Default: by the ending of --out; table on a terminal; else tsv."),
    ] = None,
    out: options.Out = None,
    kind: options.Input = None,
    column: options.Column = None,
    encoding: options.Encoding = None,
    model: options.ModelName = None,
    lexicons: options.Lexicons = None,
    rules: options.Rules = None,
    parse: options.Parse = False,
    threads: options.Threads = 1,
    device: options.Device = options.DeviceName.cpu,
) -> None:
    """List frequencies, the highest first, also per million words.

    Tagged CoNLL-U is counted as it stands; other input is tagged first.

    \b
    Examples:
      flexao count romance.txt -n 30
      flexao count corpus/ --by Mood,Tense --where '[VerbForm="Fin"]' --per-file
      flexao count corpus.conllu --by lemma --where '[upos="NOUN"] [upos="ADJ"]' -o pairs.xlsx
    """
    from flexao.formats.byte_chunks import source_name
    from flexao.formats.sheets import check_sheet, open_sheet
    from flexao.search.frequencies import Frequencies, Keys
    from flexao.search.query import parse_query
    from flexao.search.reading import ask
    from flexao.streaming.output import choose_format, encode, open_output
    from flexao.streaming.run import Model

    keys = Keys.parse(by, per_file)
    if where is not None:
        parse_query(where)
    inputs = options.find_inputs(files, kind, encoding, column, out)
    chosen = Model(model, lexicons or (), rules, threads=threads, device=device.value, parse=parse)
    frequencies = Frequencies(keys, where, shortest, source_name(inputs.paths[0]))
    with open_output(out) as sink:
        name = choose_format(output, out, OutputFormat, "table" if sink.width else "tsv")
        check_sheet(name, sink)
        ask(frequencies, inputs, chosen, f"{by} {where}", show_progress=True)
        rows = frequencies.rows(least, limit)
        if name == "table":
            lines = _table(list(frequencies.columns), rows, sink.width is not None)
            sink.write(encode("\n".join(lines) + "\n"))
        else:
            with open_sheet(name, sink, frequencies.columns) as sheet:
                sheet.add(rows)
    if sys.stderr.isatty():
        print("counted: {:,} in {:,} words".format(*frequencies.totals), file=sys.stderr)
    inputs.finish()
