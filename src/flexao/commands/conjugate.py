"""flexao conjugate"""

from __future__ import annotations

import sys
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from flexao.commands.tagging_options import Language, LanguageName
from flexao.errors import FlexaoError

if TYPE_CHECKING:
    from flexao.lexicon.verbs.tenses import InflectedForm

_PERSONS = ("eu", "tu", "ele, você", "nós", "vós", "eles, vocês")
_BLOCKS = (
    ("present", "past", "imperfect"),
    ("pluperfect", "future", "conditional"),
    ("subjunctive", "imperfect-subjunctive", "future-subjunctive"),
    ("imperative", "negative-imperative", "inflected-infinitive"),
)
_MARKS = "¹²³⁴⁵⁶⁷⁸⁹"


class Output(StrEnum):
    table = "table"
    tsv = "tsv"


class _Cells:
    """Writes cells, numbering the notes as it meets them."""

    def __init__(self, forms: list[InflectedForm]) -> None:
        from flexao.lexicon.verbs.shortening import BEFORE_A_CLITIC

        self._forms = [form for form in forms if BEFORE_A_CLITIC not in form.note]
        self.notes: dict[str, str] = {}

    def _mark(self, note: str) -> str:
        return note and self.notes.setdefault(note, _MARKS[len(self.notes) % len(_MARKS)])

    def variants(self, tense: str, index: int) -> list[str]:
        from flexao.lexicon.verbs.tenses import NEGATIVE, TENSES

        negative = NEGATIVE in tense
        return [
            "não " * negative + form + self._mark(note.removeprefix(NEGATIVE).lstrip(", "))
            for form, feats, note in self._forms
            if feats == TENSES[tense][index] and note.startswith(NEGATIVE) == negative
        ]


def _print_table(lemma: str, forms: list[InflectedForm], guessed: bool, language: str) -> None:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    from flexao.formats.plain_words import translated
    from flexao.lexicon.verbs.shortening import BEFORE_A_CLITIC

    def say(names: str) -> str:
        return ", ".join(translated("conjugation", name, language) for name in names.split(", "))

    console, cells = Console(highlight=False, markup=False), _Cells(forms)
    console.print(Text.assemble((lemma, "bold"), f" ({say('guessed')})" * guessed))
    console.print(f"{say('gerund')}:", *cells.variants("gerund", 0))
    for genders_and_numbers in zip(
        *(cells.variants("participle", i) for i in range(4)), strict=True
    ):
        console.print(f"{say('participle')}:", ", ".join(genders_and_numbers))
    width = max(20, len(lemma) + 9)
    for block in _BLOCKS:
        table = Table(box=None, pad_edge=False)
        table.add_column(style="dim", no_wrap=True)
        for tense in block:
            table.add_column(say(tense), width=width, overflow="fold")
        for index, person in enumerate(_PERSONS):
            table.add_row(person, *(", ".join(cells.variants(t, index)) or "–" for t in block))
        console.print()
        console.print(table)
    console.print()
    short = dict.fromkeys(form for form, _, note in forms if note == BEFORE_A_CLITIC)
    console.print(f"{say(BEFORE_A_CLITIC)}:", ", ".join(f"{form}-" for form in short))
    for note, mark in cells.notes.items():
        console.print(mark, say(note), style="dim")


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
    language: Language = LanguageName.en,
) -> None:
    """Show every form of a verb.

    Into a pipe, a form a line, tab-separated: FORM LEMMA UPOS TAG FEATS SOURCE NOTE.

    \b
    Examples:
      flexao conjugate pôr --language pt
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
        _print_table(lemma, forms, source == "guessed", language.value)
        return
    for form, feats, note in forms:
        tag = Reading(lemma, "VERB", feats, source=source).tag
        line = "\t".join((form, lemma, "VERB", tag, feats, source, note or "_"))
        sys.stdout.buffer.write(f"{line}\n".encode())
