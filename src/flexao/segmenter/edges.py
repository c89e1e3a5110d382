"""How a chunk begins and ends, in the few classes that sentence boundaries depend on.

An opening is the chunk's leading punctuation, then `A`, `a` or `9` for its first word. An ending is
its trailing punctuation, after a letter if its last word is an abbreviation. Marks that act
alike share a sign, so the style of quotes and dashes changes nothing.
"""

from flexao.segmenter.abbreviations import Abbreviations
from flexao.segmenter.tables import LISTS
from flexao.segmenter.tokens import is_initial
from flexao.words.notation import is_markup

LEADING, CLOSING, INITIAL, EMOJI = "L", "C", "I", "☺"
ABBREVIATED = (LEADING, CLOSING, INITIAL)
QUOTE = '"'
"""A quotation mark that does not show whether it opens or closes."""

_SIGNS = {
    mark: sign
    for sign, marks in {
        ".": ".", "?": "?!", "…": "…", ",": ",", ";": ";", ":": ":", "-": "-–—―", "*": "*•·▪●◦",
        "(": "([{¿¡", ")": ")]}", "«": "«‹„", "»": "»›", QUOTE: "\"'“”‘’`´", "%": "%",
    }.items()
    for mark in marks
}  # fmt: skip
_EMOTICONS = LISTS["emoticon"]


def edges(tokens: list[str], abbreviations: Abbreviations) -> tuple[str, str, str]:
    """The first word in lower case, the opening and the ending."""
    if len(tokens) > 1:
        tokens = [token for token in tokens if token.isalpha() or not is_markup(token)] or tokens
    signs = [_sign(token) for token in tokens]
    if all(signs):
        marks = _shortened("".join(signs))
        if marks != QUOTE:
            marks = marks.replace(QUOTE, "«" if marks[0] == QUOTE and marks[1] in "(…-" else "»")
        return "", marks, marks
    first = signs.index("")
    last = len(signs) - 1 - signs[::-1].index("")
    word = tokens[first]
    case = "A" if word[0].isupper() else "9" if word[0].isdigit() else "a"
    opening = _shortened("".join(signs[:first]).replace(QUOTE, "«"))
    ending = _shortened("".join(signs[last + 1 :]).replace(QUOTE, "»").replace("%", ""))
    return word.lower(), opening + case, _abbreviation(tokens[last], abbreviations) + ending


def _sign(token: str) -> str:
    """The class of a punctuation mark or emoji; empty for a word."""
    first = token[0]
    if first.isalnum():
        return ""
    if token.lower() in _EMOTICONS or first >= "\U0001f000" or "\u2600" <= first <= "\u2bff":
        return EMOJI
    if token.startswith(".."):
        return "…"
    return _SIGNS.get(first) or ("" if token[-1].isalnum() else "%")


def _shortened(signs: str) -> str:
    if len(signs) < 2:
        return signs
    return "".join(sign for sign, before in zip(signs, " " + signs, strict=False) if sign != before)


def _abbreviation(token: str, abbreviations: Abbreviations) -> str:
    if "." not in token:
        return ""
    if is_initial(token):
        return INITIAL
    leads = abbreviations.leads(token)
    if leads:
        return LEADING
    if token[-1] != ".":
        return ""
    return CLOSING if leads is not None or not token.isupper() else INITIAL
