"""flexao search"""

import sys
from enum import StrEnum
from typing import Annotated

import typer

from flexao.commands import tagging_options as options
from flexao.commands.tag import Carry, carried_names


class OutputFormat(StrEnum):
    table = "table"
    tsv = "tsv"
    csv = "csv"
    xlsx = "xlsx"
    parquet = "parquet"
    jsonl = "jsonl"
    html = "html"


Shortest = Annotated[
    bool, typer.Option("--shortest", help="From each word, the shortest match, not the longest.")
]


def command(
    query: Annotated[str, typer.Argument(metavar="QUERY", help="In CQL.", show_default=False)],
    files: options.Files = None,
    output: Annotated[
        OutputFormat | None, typer.Option(help="Default: by the ending of --out, else table.")
    ] = None,
    out: options.Out = None,
    context: Annotated[
        int, typer.Option(metavar="N", min=0, help="Words on each side, within the sentence.")
    ] = 20,
    limit: Annotated[
        int | None, typer.Option("--limit", "-n", metavar="N", min=1, help="Stop at so many.")
    ] = None,
    shortest: Shortest = False,
    kind: options.Input = None,
    column: options.Column = None,
    carry: Carry = None,
    encoding: options.Encoding = None,
    model: options.ModelName = None,
    lexicons: options.Lexicons = None,
    rules: options.Rules = None,
    parse: options.Parse = False,
    language: options.Language = options.LanguageName.en,
    threads: options.Threads = 1,
    device: options.Device = options.DeviceName.cpu,
) -> None:
    """Show every match of a query in its context.

    Tagged CoNLL-U is searched as it stands; other input is tagged first. A word is
    [attribute="regular expression"], where the attribute is word, lemma, upos, tag, case,
    deprel, head, norm, base or a UD feature; head.lemma and the like ask it of the word's head.
    Join tests with & | ! and repeat words with ? * + {0,2}.

    \b
    Examples:
      flexao search '[Mood="Sub" & Tense="Fut"]' conto.txt
      flexao search '[lemma="ter"] []{0,2} [VerbForm="Part"]' corpus.conllu.gz
      flexao search '[deprel="obj" & head.lemma="comer"]' conto.txt --parse
      flexao search '"nao"%cd [upos="VERB"]' posts.csv --column texto -o matches.xlsx
    """
    from flexao.formats.sheets import check_sheet
    from flexao.search.concordance import Concordance, Search
    from flexao.search.query import parse_query
    from flexao.search.reading import ask
    from flexao.streaming.output import choose_format, open_output
    from flexao.streaming.run import Model

    parse_query(query)
    name = choose_format(output, out, OutputFormat, "table")
    inputs = options.find_inputs(files, kind, encoding, column, out)
    chosen = Model(model, lexicons or (), rules, threads=threads, device=device.value, parse=parse)
    search = Search(query, context, shortest, carried_names(carry), parse)
    with open_output(out) as sink:
        check_sheet(name, sink)
        with Concordance(search, limit, name, sink, language.value) as concordance:
            ask(concordance, inputs, chosen, query, show_progress=not sink.width)
    if sys.stderr.isatty() and concordance.matches != limit:
        print(f"matches: {concordance.matches:,} in {concordance.words:,} words", file=sys.stderr)
    inputs.finish()
