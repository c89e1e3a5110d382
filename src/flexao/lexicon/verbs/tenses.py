"""The rows of a paradigm, and the features of their cells in Bosque's conventions."""

from typing import NamedTuple

from flexao.words.features import Features


class InflectedForm(NamedTuple):
    form: str
    feats: Features
    note: str = ""
    """Marks a variant ("European", "before 1990", "before a clitic"); empty for the plain form."""


def _by_person(**shared: str) -> tuple[Features, ...]:
    return tuple(
        Features.of({**shared, "Number": number, "Person": person})
        for number in ("Sing", "Plur")
        for person in "123"
    )


def _finite(mood: str, tense: str = "") -> tuple[Features, ...]:
    return _by_person(Mood=mood, Tense=tense, VerbForm="Fin")


NEGATIVE = "negative"
TENSES: dict[str, tuple[Features, ...]] = {
    "infinitive": (Features("VerbForm=Inf"),),
    "gerund": (Features("VerbForm=Ger"),),
    "participle": tuple(
        Features(f"Gender={gender}|Number={number}|VerbForm=Part")
        for number in ("Sing", "Plur")
        for gender in ("Masc", "Fem")
    ),
    "compound-participle": (Features("VerbForm=Part"),),
    "present": _finite("Ind", "Pres"),
    "past": _finite("Ind", "Past"),
    "imperfect": _finite("Ind", "Imp"),
    "pluperfect": _finite("Ind", "Pqp"),
    "future": _finite("Ind", "Fut"),
    "conditional": _finite("Cnd"),
    "subjunctive": _finite("Sub", "Pres"),
    "imperfect-subjunctive": _finite("Sub", "Imp"),
    "future-subjunctive": _finite("Sub", "Fut"),
    "imperative": _finite("Imp"),
    "negative-imperative": _finite("Imp"),
    "inflected-infinitive": _by_person(VerbForm="Inf"),
}


def join_notes(first: str, second: str) -> str:
    return f"{first}, {second}" if first and second else first or second
