"""`flexao compare`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from flexao.commands.corpus_options import Json, print_json
from flexao.errors import FlexaoError

_Corpus = Annotated[str | None, typer.Option(metavar="FILE", help="In place of the config's.")]


def command(
    config: Annotated[
        Path, typer.Argument(help="A TOML file of data and systems, or a shipped one's name.")
    ],
    train: _Corpus = None,
    dev: _Corpus = None,
    test: _Corpus = None,
    folds: Annotated[
        int | None, typer.Option(help="Cross-validate on the training corpus; 0 for the split.")
    ] = None,
    only: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this system; may be repeated.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Where the reports go; runs/CONFIG by default."),
    ] = None,
    fresh: Annotated[bool, typer.Option("--fresh", help="Do not reuse finished runs.")] = False,
    markdown: Annotated[
        bool, typer.Option("--markdown", help="Print the tables as Markdown.")
    ] = False,
    json: Json = False,
) -> None:
    """Train and score several systems on the same data.

    Writes comparison.html, comparison.json and comparison.md. Finished runs are cached.

    \b
    Examples:
      flexao compare compare-classical
      flexao compare compare --only mff --only hmm --markdown
      flexao compare mine.toml --train my-corpus.conllu --folds 10
    """
    from dataclasses import replace
    from json import dumps

    from flexao.atomic import write_text
    from flexao.comparison.page import html_report
    from flexao.comparison.plan import read_plan
    from flexao.comparison.summary import describe, summary_tables
    from flexao.comparison.taggers import compare
    from flexao.evaluation import tables
    from flexao.locations import find_config

    if json and markdown:
        raise FlexaoError("--json cannot be used with --markdown")
    config = find_config(config)
    plan = read_plan(config)
    try:
        plan = plan.with_corpora(train, dev, test)
        plan = plan if folds is None else replace(plan, folds=folds)
        plan = plan.only(only) if only else plan
        plan.require_data()
    except ValueError as error:
        raise FlexaoError(str(error), config) from None
    if test and plan.folds:
        raise FlexaoError("--test is for the fixed split: add --folds 0")
    folder = out or Path(plan.out or f"runs/{config.stem}")
    if folder.exists() and not folder.is_dir():
        raise FlexaoError("is a file, not a folder for the reports", folder)

    result = compare(plan, fresh)
    summary = summary_tables(result)
    page = tables.markdown(summary, describe(result))
    write_text(folder / "comparison.json", dumps(result, indent=1, ensure_ascii=False) + "\n")
    write_text(folder / "comparison.html", html_report(result))
    write_text(folder / "comparison.md", page)
    if json:
        print_json(result)
    elif markdown:
        tables.print_text(page)
    else:
        tables.print_text(f"{tables.shown(describe(result))}\n\n")
        tables.print_tables(summary)
    print(f"Report: {folder / 'comparison.html'}", file=sys.stderr)
