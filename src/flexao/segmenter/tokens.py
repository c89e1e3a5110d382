"""The tokens of a stretch of text without white space."""

import re

from flexao.segmenter.tables import LISTS

_LETTER = r"[^\W\d_]"
# `\w` leaves out combining marks, which NFC cannot always merge into their letter.
_ALNUM = r"(?:[^\W_]|[\u0300-\u036f\u05b0-\u05bd\u064b-\u065f\u0900-\u0963])"
_URL_TAIL = r"""(?:[^<>«»"“”()]|\([^()]{0,80}\))*(?<![.,;:!?'’\]…*])"""
_SUFFIXES = "com|org|net|gov|edu|info|io|pt|br|ly|pdf|txt|docx?|xlsx?|html?|csv|jpe?g|png|exe|zip"
_EMOJI_TAIL = r"[\ufe0e\ufe0f\u20e3\u0300-\u036f\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]*"

# A repeat that can fail far from its start is bounded, so that time stays linear.
_TOKEN = re.compile(
    rf"""
      (?i:https?://|ftp://|www\.)\w{_URL_TAIL}
    | \w[\w.+-]{{0,63}}@[\w-]{{1,63}}(?:\.[\w-]+)+                  # e-mail address
    | (?:\w[\w-]{{0,62}}\.){{1,4}}(?:{_SUFFIXES})\b(?:/{_URL_TAIL})?  # site or file name
    | [#*0-9]\ufe0f?\u20e3                                          # keycap emoji
    | (?<!\w)(?:[@#]\w+|\$[A-Z]{{3,}}\d*)                           # mention, hashtag, ticker
    | [A-Z][A-Za-z]{{0,2}}\$                                        # R$, US$
    | {_LETTER}(?:\.{_LETTER}(?!\w))+(?:\.(?!\.\.))?                # E.U.A., a.C.
    | {_ALNUM}+
      (?: (?: [-'’´_] | (?<=\d)[.,:/$](?=\d) | (?<=[A-Z])&(?=[A-Z]) | \.(?=[ºª]) ) {_ALNUM}+ )*
      (?: (?<=\d)\.?°(?![CF]) | \((?:s|as?|es|os?)\) )?             # 1°, aluno(a)
    | °[CF]\b | \.{{2,}} | -{{2,}} | _+ | \*{{2,}} | ={{2,}}
    | [\U0001f1e6-\U0001f1ff]{{2}}                                  # flag
    | .{_EMOJI_TAIL}(?:\u200d\W?{_EMOJI_TAIL})*                     # any sign; an emoji sequence
    """,
    re.VERBOSE | re.DOTALL,
)
ABBREVIATIONS = LISTS["leading"] | LISTS["closing"]
_WHOLE = LISTS["whole"] | ABBREVIATIONS
_EMOTICONS = LISTS["emoticon"]


def split_tokens(text: str) -> list[str]:
    """Tokens that, end to end, give `text` back."""
    if text.lower() in _EMOTICONS:
        return [text]
    tokens = _TOKEN.findall(text)
    return _rejoin(tokens) if "." in text or "/" in text or "+" in text or "#" in text else tokens


def is_initial(token: str) -> bool:
    return len(token) == 2 and token[1] == "." and "A" <= token[0] <= "Z"


def _rejoin(tokens: list[str]) -> list[str]:
    """Give abbreviations their full stop, and put `e/ou` and its like back together."""
    joined, index = [], 0
    while index < len(tokens):
        size = 1
        if tokens[index][0].isalpha():
            size = next((n for n in (4, 3, 2) if _is_one_token(tokens[index : index + n], n)), 1)
        joined.append("".join(tokens[index : index + size]))
        index += size
    return joined


def _is_one_token(parts: list[str], size: int) -> bool:
    if len(parts) < size:
        return False
    token = "".join(parts)
    return token.lower() in _WHOLE or is_initial(token) or token[-2:] in ("º.", "ª.")
