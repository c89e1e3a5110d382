"""What writers add to a word without changing it: alternative endings, italics, footnote marks."""

import re

_ENDINGS = "[aoàe]s?|s|is|eis|ns|ões|ães|ãs?|ª|[ae]?m|ão|[dn]as?|[st]uas?"
ALTERNATIVE = (
    rf"(?:\((?i:{_ENDINGS})\)){{1,2}}"
    r"|(?:(?<=[oOr])/[aA]|(?<=[oeOE][sS])/(?:as|AS)|(?<=\w\wa)/o|(?<=\was)/os)(?![\w/-])"
)
"""A pattern for the end of `aluno(a)`, `autor(es)` and `alunos/as`."""
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"

_ALTERNATIVE = re.compile(rf"(?<=[^\W\d]|\.)(?:{ALTERNATIVE})(?=\.?$)")
_NEUTRAL_VOWEL = re.compile(
    r"((?:[^\W\d_]|-)+(?=@)|(?=@s)|[^\W\d_]+[cdghlmnrstv](?=xs))[@x]([sS]?)"
)
_SPACED_NUMBER = re.compile(r"\d{1,3}(?: \d{3})+(?:,\d+)?")
_MARKUP = re.compile(rf"_{{1,3}}|[{SUPERSCRIPTS}]+|\[\d{{1,3}}\]")


def plain_word(form: str) -> str:
    """`aluno` for `aluno(a)`, `todos` for `tod@s`, `12.500` for `12 500`; else the form itself."""
    if "(" in form or "/" in form:
        return form if form.count("/") > 1 else _ALTERNATIVE.sub("", form)
    if " " in form:
        return form.replace(" ", ".") if _SPACED_NUMBER.fullmatch(form) else form
    if ("@" in form or form.endswith("xs")) and (match := _NEUTRAL_VOWEL.fullmatch(form)):
        stem, plural = match.groups()
        if stem.lower() in ("el", "del", "nel", "aquel"):
            return f"{stem}e{plural}"
        return stem + ("O" if len(stem) > 1 and stem.isupper() else "o") + plural
    return form


def is_markup(form: str) -> bool:
    """Whether the token is a mark of italics or of a footnote, and so no part of the syntax."""
    return _MARKUP.fullmatch(form) is not None
