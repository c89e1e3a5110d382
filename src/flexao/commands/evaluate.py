"""`flexao evaluate`."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from flexao.commands.corpus_options import Columns, Encoding, Format, Json, print_json, split_names
from flexao.commands.tagging_options import KeptColumn
from flexao.errors import FlexaoError

if TYPE_CHECKING:
    from flexao.lexicon import Lexicon


def _shipped_lexicon() -> "Lexicon | None":
    from flexao.lexicon import Lexicon
    from flexao.systems.checkpoint import find_checkpoint

    folder = find_checkpoint(None)
    return Lexicon.load(folder) if folder.is_dir() else None


def _refuse_together(name: str, others: Mapping[str, object]) -> None:
    for other, given in others.items():
        if given:
            raise FlexaoError(f"{name} cannot be used with {other}")


def command(
    gold: Annotated[str, typer.Argument(help="A gold corpus, genre labels, or a file of cases.")],
    model: Annotated[
        str | None, typer.Option(metavar="NAME|DIR", help="The shipped model by default.")
    ] = None,
    predicted: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Score this file in place of a model.")
    ] = None,
    keep: Annotated[
        KeptColumn | None, typer.Option(help="Give the model the gold category.")
    ] = None,
    raw: Annotated[
        bool, typer.Option("--raw", help="Tag the sentences' text, joined by spaces.")
    ] = False,
    parse: Annotated[bool, typer.Option("--parse", help="Also score trees: UAS and LAS.")] = False,
    lexicon: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Add or override readings.")
    ] = None,
    threads: Annotated[int, typer.Option(min=1, help="Threads for the network.")] = 1,
    device: Annotated[str, typer.Option(metavar="cpu|cuda|auto", help="Where it runs.")] = "cpu",
    format: Format = "auto",
    encoding: Encoding = None,
    columns: Columns = "",
    json: Json = False,
    errors: Annotated[
        bool, typer.Option("--errors", help="With genre labels, list the wrong words.")
    ] = False,
) -> None:
    """Score a model, or a file of predictions, against a gold corpus.

    \b
    Examples:
      flexao evaluate data:bosque/pt_bosque-ud-dev.conllu
      flexao evaluate gold.conllu --model runs/mff --keep upos
      flexao evaluate gold.conllu --raw --parse
      flexao evaluate gold.conllu --predicted other-tagger.conllu --json
      flexao evaluate cases.tsv
      flexao evaluate data:genres/dev.tsv --errors
    """
    from flexao.evaluation import cases, genre_labels, genres, gold_corpus, report
    from flexao.evaluation.tables import print_tables
    from flexao.locations import find_corpus
    from flexao.tagger import load

    if predicted:
        unused = {"--model": model, "--keep": keep, "--raw": raw, "--lexicon": lexicon}
        _refuse_together("--predicted", unused)
    if raw:
        _refuse_together("--raw", {"--keep": keep})
    reader = gold_corpus.CorpusReader(format, encoding, split_names(columns))
    load_tagger = partial(load, model, lexicon=lexicon, threads=threads, device=device, parse=parse)
    path = Path(find_corpus(gold))
    if format == "auto" and genre_labels.holds_genre_labels(path, encoding):
        format = "genres"
    elif format == "auto" and cases.holds_cases(path, encoding):
        format = "cases"
    if errors and format not in ("genres", "cases"):
        raise FlexaoError("--errors needs genre labels; `flexao compare` lists a corpus's errors")

    if format == "genres":
        _refuse_together("genre labels", {"--keep": keep, "--parse": parse})
        if predicted:
            system = gold_corpus.CorpusReader(encoding=encoding).predictions(predicted)
            result = genres.score_predicted_genres(path, system, encoding)
        else:
            result = genres.score_genres(path, load_tagger(), encoding)
        tables = list(genres.genre_tables(result, errors))
        if not errors:
            del result["errors"]
    elif format == "cases":
        others = {"--predicted": predicted, "--keep": keep, "--parse": parse}
        _refuse_together("a file of cases", others)
        result = cases.score_cases(cases.read_cases(path, encoding), load_tagger())
        tables = cases.case_tables(result)
    else:
        sentences = reader.gold(gold, "test")
        if parse:
            gold_corpus.require_trees(sentences, path)
        if predicted:
            system = reader.predictions(predicted)
            if parse:
                gold_corpus.require_trees(system, predicted)
            trees = parse or gold_corpus.has_own_trees(sentences, system)
            known = None if gold_corpus.Labels.of(sentences).own_tagset else _shipped_lexicon()
            try:
                result = report.evaluate_predictions(sentences, system, known, trees)
            except FlexaoError as error:
                raise FlexaoError(str(error), predicted) from None
        else:
            result = report.evaluate_tagger(sentences, load_tagger(), bool(keep), raw)
        tables = list(report.report_tables(result))

    if json:
        print_json(result)
    else:
        print_tables(tables)
