"""One spelling for words that only differ in how they were typed or saved."""

from unicodedata import normalize

# The soft hyphen, zero-width characters, the byte-order mark and direction marks.
_INVISIBLE = "\u00ad\u200b\u200c\u2060\ufeff\u200e\u200f\u202a\u202b\u202c\u202d\u202e"
_INVISIBLE += "\u2066\u2067\u2068\u2069"
_JOINER = "\u200d"
_LIGATURES = {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"}
_PLAIN = str.maketrans(
    {**dict.fromkeys(_INVISIBLE, ""), "\u2010": "-", "\u2011": "-", **_LIGATURES}
)


def normal_form(form: str) -> str:
    """NFC, with plain hyphens and no ligatures or invisible characters. Never empties a form."""
    if form.isascii():
        return form
    plain = form.translate(_PLAIN)
    if _JOINER in plain and not any(map(_is_pictograph, plain)):
        plain = plain.replace(_JOINER, "")
    return normalize("NFC", plain) or form


def is_visible(form: str) -> bool:
    return bool(form.strip(_INVISIBLE + _JOINER))


def _is_pictograph(character: str) -> bool:
    """The joiner is what makes one emoji of several, so there it stays."""
    return "\u2600" <= character <= "\u2bff" or "\U0001f000" <= character <= "\U0001faff"
