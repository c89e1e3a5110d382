"""Numbers, addresses, punctuation and symbols: whatever its characters alone identify."""

import re
from functools import cache
from unicodedata import category

from flexao.lexicon.tables import feature_sets
from flexao.words.features import Features
from flexao.words.reading import UNSTATED, Reading

_ORDINAL = "ADJ NumType=Ord|Gender="
_ROMAN = "(?=[MDCLXVI])M{0,3}(?:C[MD]|D?C{0,3})(?:X[CL]|L?X{0,3})(?:I[XV]|V?I{0,3})"
# Pattern, whether the lemma is in lower case, and the tags.
_SHAPES = (
    (r"[-+−±]?[.,]?\d+(?:[-–.,:/ ]\d+)*\.?|\d*[¼-¾⅐-⅞]", False, ["NUM NumType=Card"]),
    (r"\d+\.?[ºo°]", False, [_ORDINAL + "Masc|Number=Sing"]),
    (r"\d+\.?[ªa]", False, [_ORDINAL + "Fem|Number=Sing"]),
    (r"\d+\.?[ºo]s", False, [_ORDINAL + "Masc|Number=Plur"]),
    (r"\d+\.?[ªa]s", False, [_ORDINAL + "Fem|Number=Plur"]),
    (r"\d\d?[hH](?:\d\d(?:m|min)?|s)?", True, ["NOUN Gender=Fem|Number=Plur,Sing"]),
    (r"[-+]?\d[\d.,]*%", False, ["NUM NumType=Card", "SYM _"]),
    (
        r"(?i:[a-z]{2,8}://|www\.)\S+|[\w.+-]+@[\w-]+\.[\w.-]+",
        False,
        ["SYM _", "PROPN Number=Sing"],
    ),
    (r"[\w.-]+\.(?:com|org|net|gov|edu|pt|br)(?:/\S*)?", False, ["SYM _", "PROPN Number=Sing"]),
    (r"(?:[A-ZÀ-Ý]\.)+", False, ["PROPN Abbr=Yes|Number=Sing"]),
    (r"@\w[\w.]*", False, ["PROPN Number=Sing"]),
    (r"[#$]\w+", False, ["X _", "PROPN Number=Sing"]),
    (r"[A-Za-z]{1,3}\$|[:;=]['-]?[()DPpOo3/|*]+|</?3+|[xX]D+|\^_*\^|-_+-", False, ["SYM _"]),
    (r"(?i:k{3,}|(?:rs){2,}|a?(?:ha){2,}h?|(?:he){2,}|rs|lol)", True, ["INTJ _"]),
    (_ROMAN, True, [_ORDINAL + "Masc,Fem|Number=Sing"]),
    (r"[-+]?\d[\d.,]*[^\W\d]+\d?", True, ["NOUN Gender=Masc|Number=Plur,Sing", "NUM NumType=Card"]),
)
_SYMBOLS_AMONG_PUNCTUATION = frozenset("%‰§#@&*/\\")
_NAME = Features("Number=Sing")
_NUMERAL = Features("NumType=Card")
_LAUGHTER = frozenset("krshaeloxKRSHLD")


@cache
def _pattern() -> re.Pattern[str]:
    return re.compile("|".join(f"({pattern})" for pattern, _, _ in _SHAPES))


def is_roman(form: str) -> bool:
    return re.fullmatch(_ROMAN, form) is not None


def name(form: str) -> Reading:
    return Reading(form, "PROPN", _NAME, source="shape")


def _marks(form: str) -> list[str]:
    """The categories of a form without letters or digits."""
    if _SYMBOLS_AMONG_PUNCTUATION.issuperset(form):
        return ["PUNCT", "SYM"] if form[0] in "*/\\" else ["SYM"]
    if all(category(mark)[0] == "P" or mark in "`´" for mark in form):
        return ["PUNCT"]
    return ["SYM", "PUNCT"] if form.isascii() and "$" not in form else ["SYM"]


def analyse(form: str) -> list[Reading]:
    if not form.strip():
        return [Reading(form or UNSTATED, "X", source="shape")]
    if form.isalpha() and not form.isupper() and not _LAUGHTER.issuperset(form):
        return []
    if match := _pattern().fullmatch(form):
        pattern, lowered, tags = _SHAPES[(match.lastindex or 1) - 1]
        readings = [
            Reading(form.lower() if lowered else form, upos, feats, source="shape")
            for upos, features in map(str.split, tags)
            for feats in feature_sets(features)
        ]
        if pattern is _ROMAN:
            readings += [name(form), Reading(form, "NUM", _NUMERAL, source="shape")]
        return readings
    if any(map(str.isalpha, form)):
        return []
    if any(map(str.isdigit, form)) and "\u20e3" not in form:  # A keycap is an emoji.
        return [Reading(form, "NUM", _NUMERAL, source="shape")]
    return [Reading(form, upos, source="shape") for upos in _marks(form)]
