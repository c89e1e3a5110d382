"""A paradigm laid out for a terminal."""

from rich.console import Console
from rich.table import Table
from rich.text import Text

from flexao.lexicon.verbs.shortening import BEFORE_A_CLITIC
from flexao.lexicon.verbs.tenses import NEGATIVE, TENSES, InflectedForm

_PERSONS = ("eu", "tu", "ele, você", "nós", "vós", "eles, vocês")
_BLOCKS = (
    {"present": "Present", "past": "Preterite", "imperfect": "Imperfect"},
    {"pluperfect": "Pluperfect", "future": "Future", "conditional": "Conditional"},
    {
        "subjunctive": "Present subj.",
        "imperfect-subjunctive": "Imperfect subj.",
        "future-subjunctive": "Future subj.",
    },
    {
        "imperative": "Imperative",
        "negative-imperative": "Negative imper.",
        "inflected-infinitive": "Inflected infinitive",
    },
)
_MARKS = "¹²³⁴⁵⁶⁷⁸⁹"


class _Cells:
    """Writes cells, numbering the notes as it meets them."""

    def __init__(self, forms: list[InflectedForm]) -> None:
        self._forms = [form for form in forms if BEFORE_A_CLITIC not in form.note]
        self.notes: dict[str, str] = {}

    def _mark(self, note: str) -> str:
        return note and self.notes.setdefault(note, _MARKS[len(self.notes) % len(_MARKS)])

    def variants(self, tense: str, index: int) -> list[str]:
        negative = NEGATIVE in tense
        return [
            "não " * negative + form + self._mark(note.removeprefix(NEGATIVE).lstrip(", "))
            for form, feats, note in self._forms
            if feats == TENSES[tense][index] and note.startswith(NEGATIVE) == negative
        ]


def print_conjugation(lemma: str, forms: list[InflectedForm], guessed: bool) -> None:
    console, cells = Console(highlight=False, markup=False), _Cells(forms)
    console.print(Text.assemble((lemma, "bold"), " (guessed by analogy)" * guessed))
    console.print("gerund:", *cells.variants("gerund", 0))
    for genders_and_numbers in zip(
        *(cells.variants("participle", i) for i in range(4)), strict=True
    ):
        console.print("participle:", ", ".join(genders_and_numbers))
    width = max(20, len(lemma) + 9)
    for block in _BLOCKS:
        table = Table(box=None, pad_edge=False)
        table.add_column(style="dim", no_wrap=True)
        for heading in block.values():
            table.add_column(heading, width=width, overflow="fold")
        for index, person in enumerate(_PERSONS):
            table.add_row(person, *(", ".join(cells.variants(t, index)) or "–" for t in block))
        console.print()
        console.print(table)
    console.print()
    short = dict.fromkeys(form for form, _, note in forms if note == BEFORE_A_CLITIC)
    console.print(f"{BEFORE_A_CLITIC}:", ", ".join(f"{form}-" for form in short))
    for note, mark in cells.notes.items():
        console.print(mark, note, style="dim")
