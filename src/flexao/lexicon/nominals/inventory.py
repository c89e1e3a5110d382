"""The known nouns and adjectives, and the readings that their classes give."""

from functools import cache
from itertools import filterfalse

from flexao.lexicon.accents import without_accents
from flexao.lexicon.nominals.endings import classes_by_ending, masculines, singulars
from flexao.lexicon.tables import pairs, rows
from flexao.words.features import Features

Parse = tuple[str, str, Features]
"""Lemma, category, features."""

AGREEMENT = {
    (gender, number): Features(f"Gender={gender}|Number={number}")
    for gender in ("Masc", "Fem")
    for number in ("Sing", "Plur")
}
_FAR_RARER = 1.0
_SHORTEST_STEM = 4
_MEANINGS = {
    "m": [("NOUN", "Masc")],
    "f": [("NOUN", "Fem")],
    "a": [("ADJ", "Masc")],
    "c": [("ADJ", "Masc"), ("ADJ", "Fem")],
}


@cache
def inventory() -> dict[str, str]:
    """By lemma, the class letters that `nominals.tsv` explains."""
    known = pairs("dictionary_nominals.tsv")
    known.update(_inferred())
    known.update(listed_nominals())
    return known


def listed_nominals() -> dict[str, str]:
    listed: dict[str, str] = {}
    for classes, lemmas in rows("nominals.tsv", 2):
        for lemma in lemmas.split():
            listed[lemma] = listed.get(lemma, "") + classes
    return listed


@cache
def _inferred() -> dict[str, str]:
    return pairs("inferred_nominals.tsv")


def has_feminine(lemma: str) -> bool:
    return "n" in inventory().get(lemma, "")


def in_dictionary(lemma: str) -> bool:
    return lemma in inventory() and lemma not in _inferred()


@cache
def _frequencies() -> dict[str, str]:
    return pairs("frequencies.tsv")


def nominal_zipf(lemma: str) -> float:
    return float(_frequencies().get(lemma, 0))


@cache
def _tags(classes: str, number: str) -> list[tuple[str, Features]]:
    numbers = ["Sing", "Plur"] if "i" in classes else ["Plur" if "p" in classes else number]
    meanings = [
        meaning for letter in dict.fromkeys(classes) for meaning in _MEANINGS.get(letter, ())
    ]
    return [(upos, AGREEMENT[gender, each]) for upos, gender in meanings for each in numbers]


def parse_as(lemma: str, classes: str, number: str) -> list[Parse]:
    return [(lemma, upos, feats) for upos, feats in _tags(classes, number)]


def parse_singular(singular: str, number: str) -> list[Parse]:
    """The known lemmas behind a singular, with the features of `number`."""
    known = inventory()
    classes = known.get(singular, "")
    parses = parse_as(singular, classes, number) if classes else []
    for masculine in masculines(singular):
        paired = known.get(masculine, "")
        # As in the treebank, a feminine noun is its own lemma and a feminine adjective is not.
        if "n" in paired and "f" not in classes:
            parses.append((singular, "NOUN", AGREEMENT["Fem", number]))
        if "a" in paired:
            parses.append((masculine, "ADJ", AGREEMENT["Fem", number]))
        if "n" in paired or "a" in paired:
            break
    return parses


def parse_known(form: str) -> list[Parse]:
    parses = parse_singular(form, "Sing")
    if parses and "i" in inventory().get(form, ""):
        return parses
    plurals = [found for each in singulars(form) if (found := parse_singular(each, "Plur"))]
    if len(plurals) > 1:
        # papais is of papai or of papal, but ares is hardly of are.
        plurals.sort(key=lambda found: -nominal_zipf(found[0][0]))
        least = nominal_zipf(plurals[0][0][0]) - _FAR_RARER
        plurals = [found for found in plurals if nominal_zipf(found[0][0]) >= least]
    for found in plurals:
        parses += found
    return parses


@cache
def _attested_singulars() -> dict[str, str]:
    return pairs("singulars.tsv")


def _guessed_singular(form: str, candidates: list[str]) -> str:
    return _attested_singulars().get(form, candidates[0]) if candidates[1:] else candidates[0]


def guess_singular(singular: str, number: str) -> list[Parse]:
    """The readings that the ending alone suggests."""
    classes, sure = classes_by_ending(singular)
    parses = parse_as(singular, classes, number)
    for masculine in () if sure else masculines(singular)[:1]:
        if "a" in classes_by_ending(masculine)[0]:
            parses.append((masculine, "ADJ", AGREEMENT["Fem", number]))
    return parses


def parse_by_ending(form: str) -> list[Parse]:
    if candidates := singulars(form):
        return guess_singular(_guessed_singular(form, candidates), "Plur")
    return guess_singular(form, "Sing")


def likeliest_singular(form: str) -> str:
    if not (candidates := singulars(form)):
        return form
    if known := [singular for singular in candidates if parse_singular(singular, "Sing")]:
        return max(known, key=nominal_zipf) if known[1:] else known[0]
    return form if form in inventory() else _guessed_singular(form, candidates)


def likeliest_masculine(form: str) -> str:
    if form.endswith(("ados", "adas", "idos", "idas")):
        return form[:-2] + "o"  # Even where the plural is a noun of its own: finados.
    singular, known = likeliest_singular(form), inventory()
    candidates = masculines(singular)
    if not candidates or "c" in known.get(singular, "") or singular.endswith("ista"):
        return singular
    return next((masculine for masculine in candidates if masculine in known), candidates[0])


@cache
def _stems() -> dict[str, str]:
    accented = filterfalse(str.isascii, inventory())
    stems = [stem for lemma in accented if not (stem := lemma[:-1]).isascii()]
    return dict(zip(without_accents("\n".join(stems)).split("\n"), stems, strict=True))


def accented_stems(plain: str) -> list[str]:
    """Spellings of `plain` with the accents of a noun or adjective that starts as it does."""
    stems, cuts = _stems(), range(len(plain) - 1, max(len(plain) - 4, _SHORTEST_STEM - 1), -1)
    return [stems[plain[:cut]] + plain[cut:] for cut in cuts if plain[:cut] in stems]
