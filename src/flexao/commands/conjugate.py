"""flexao conjugate"""

import sys
from enum import StrEnum
from typing import Annotated

import typer

from flexao.errors import FlexaoError


class Output(StrEnum):
    table = "table"
    tsv = "tsv"


def _hint(word: str) -> str:
    from flexao.lexicon.verbs import analyse_verb

    spellings = (word, "pôr") if word == "por" else (word,)
    lemmas = dict.fromkeys(r.lemma for spelling in spellings for r in analyse_verb(spelling))
    return f" (did you mean {' or '.join(lemmas)}?)" if lemmas else ""


def command(
    lemma: Annotated[str, typer.Argument(help="An infinitive.", show_default=False)],
    output: Annotated[
        Output | None, typer.Option(help="Default: table on a terminal, else tsv.")
    ] = None,
) -> None:
    """Show every form of a verb.

    Into a pipe, a form a line, tab-separated: FORM LEMMA UPOS TAG FEATS SOURCE NOTE.

    \b
    Examples:
      flexao conjugate pôr
      flexao conjugate fazer | grep Mood=Sub
    """
    from flexao.lexicon.verbs import paradigm, verb_zipf
    from flexao.words.normal import normal_form
    from flexao.words.reading import Reading

    lemma = normal_form(lemma).strip().lower().removesuffix("-se")
    try:
        forms = paradigm(lemma)
    except FlexaoError as error:
        raise FlexaoError(f"{error}{_hint(lemma)}") from None
    source = "verb" if verb_zipf(lemma) else "guessed"
    if source == "guessed":
        warning = f"{lemma!r} is not a known verb; its forms are guessed by analogy{_hint(lemma)}"
        print(f"flexao: {warning}", file=sys.stderr)
    if output is Output.table or (output is None and sys.stdout.isatty()):
        from flexao.commands.conjugation_table import print_conjugation

        print_conjugation(lemma, forms, guessed=source == "guessed")
        return
    for form, feats, note in forms:
        tag = Reading(lemma, "VERB", feats, source=source).tag
        line = "\t".join((form, lemma, "VERB", tag, feats, source, note or "_"))
        sys.stdout.buffer.write(f"{line}\n".encode())
