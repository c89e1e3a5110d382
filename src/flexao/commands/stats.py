"""`flexao stats`."""

from typing import Annotated

import typer

from flexao.commands.corpus_options import Columns, Encoding, Format, Json, print_json, split_names


def command(
    corpora: Annotated[
        list[str], typer.Argument(metavar="CORPUS...", help="Tagged corpora, counted together.")
    ],
    top: Annotated[int, typer.Option(min=0, help="How many forms each list shows.")] = 10,
    format: Format = "auto",
    encoding: Encoding = None,
    columns: Columns = "",
    json: Json = False,
) -> None:
    """Show how ambiguous a corpus's words, verbs and pronouns are.

    \b
    Examples:
      flexao stats data:bosque/pt_bosque-ud-train.conllu
      flexao stats corpus.conllu --top 30 --json
    """
    from flexao.evaluation.ambiguity import ambiguity_profile, profile_tables
    from flexao.evaluation.gold_corpus import CorpusReader
    from flexao.evaluation.tables import print_tables
    from flexao.lexicon import Lexicon

    reader = CorpusReader(format, encoding, split_names(columns))
    sentences = [s for corpus in corpora for s in reader.gold(corpus)]
    profile = ambiguity_profile(sentences, Lexicon.learn(sentences), top)
    if json:
        print_json(profile)
    else:
        print_tables(profile_tables(profile))
