"""The 11-position STRING tag (Pinto 2016, appendix A), derived from a reading."""

from functools import lru_cache

from flexao.words.features import Features

# Positions 2 to 11 that each category uses.
_FIELDS = {
    "V": {3, 4, 5, 6, 7, 10, 11},
    "N": {2, 6, 7, 8, 10, 11},
    "A": {6, 7, 8, 10, 11},
    "R": {8, 10, 11},
    "P": {2, 5, 6, 7, 9, 10, 11},
    "T": {2, 6, 7, 11},
    "M": {2, 6, 7, 11},
    "S": {6, 7, 10, 11},
    "C": {2, 11},
    "I": {11},
    "O": set(),
    "Y": set(),
}
_CATEGORIES = {
    "VERB": "V=", "AUX": "V=", "NOUN": "Nc", "PROPN": "Np", "X": "N=", "ADJ": "A=", "ADV": "R=",
    "PART": "R=", "ADP": "S=", "CCONJ": "Cc", "SCONJ": "Cs", "INTJ": "I=", "PUNCT": "O=",
    "SYM": "Y=",
}  # fmt: skip
_PRONOUNS = {"Prs": "p", "Dem": "d", "Emp": "d", "Int": "t", "Rel": "r", "Art": "d"}
_NUMERALS = {"Ord": "o", "Frac": "f", "Mult": "m", "Sets": "e"}
_MOODS = {"Ind": "i", "Sub": "s", "Imp": "m", "Cnd": "c", "Inf": "n", "Part": "p", "Ger": "g"}
_TENSES = {"Pres": "p", "Imp": "i", "Fut": "f", "Past": "s", "Pqp": "q"}


def _category(upos: str, feats: Features) -> str | None:
    """Positions 1 and 2."""
    kind = feats.get("PronType") or ""
    if upos == "DET" and kind == "Art":
        return "T" + {"Def": "d", "Ind": "i"}.get(feats.get("Definite") or "", "=")
    if upos in ("DET", "PRON"):
        # Bosque marks possessives as personal determiners.
        if kind == "Prs" and (upos == "DET" or feats.get("Poss")):
            return "Po"
        return "P" + _PRONOUNS.get(kind, "i" if kind else "=")
    if upos == "NUM" or (upos == "ADJ" and feats.get("NumType") == "Ord"):
        return "M" + _NUMERALS.get(feats.get("NumType") or "", "c")
    return _CATEGORIES.get(upos)


def _mood(feats: Features) -> str | None:
    if feats.get("VerbForm") == "Inf" and feats.get("Person"):
        return "f"
    return _MOODS.get(feats.get("Mood") or feats.get("VerbForm") or "")


def _origin(feats: Features, guessed: bool) -> str | None:
    if feats.get("Abbr"):
        return "a"
    if feats.get("Foreign"):
        return "f"
    return "v" if guessed else None


@lru_cache(maxsize=8192)
def string_tag(
    upos: str, feats: Features, case: str | None, degree: str | None, guessed: bool
) -> str:
    category = _category(upos, feats)
    if category is None:
        return upos
    values = {
        2: category[1],
        3: _mood(feats),
        4: _TENSES.get(feats.get("Tense") or ""),
        5: feats.get("Person"),
        6: feats.get("Number"),
        7: feats.get("Gender"),
        8: degree or ("s" if feats.get("Degree") == "Abs" else "n"),
        9: case,
        10: None,
        11: _origin(feats, guessed),
    }
    used = _FIELDS[category[0]]
    return category[0] + "".join(
        (value or "=")[0].lower() if position in used else "." for position, value in values.items()
    )
