"""The tokens of a stretch of text without white space."""

import re

from flexao.segmenter.abbreviations import Abbreviations
from flexao.segmenter.tables import LISTS
from flexao.words.notation import ALTERNATIVE, SUPERSCRIPTS

_LETTER = r"[^\W\d_]"
# `\w` leaves out combining marks, which NFC cannot always merge into their letter.
_ALNUM = rf"(?:[^\W_{SUPERSCRIPTS}]|[\u0300-\u036f\u05b0-\u05bd\u064b-\u065f\u0900-\u0963])"
_RAISED = f"[{SUPERSCRIPTS}]"
_URL_TAIL = r"""(?:[^<>«»"“”()]|\([^()]{0,80}\))*(?<![.,;:!?'’\]…*])"""
_SUFFIXES = "com|org|net|gov|edu|info|io|pt|br|ly|pdf|txt|docx?|xlsx?|html?|csv|jpe?g|png|exe|zip"
_EMOJI_TAIL = r"[\ufe0e\ufe0f\u20e3\u0300-\u036f\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]*"

# A repeat that can fail far from its start is bounded, so that time stays linear.
_TOKEN = re.compile(
    rf"""
      (?i:https?://|ftp://|www\.)\w{_URL_TAIL}
    | {_LETTER}[\w-]{{0,30}}@[sS]?(?![\w@-]|\.[a-z\d])                # tod@s
    | \w[\w.+-]{{0,63}}@[\w-]{{1,63}}(?:\.[\w-]+)+                  # e-mail address
    | (?:\w[\w-]{{0,62}}\.){{1,4}}(?:{_SUFFIXES})\b(?:/{_URL_TAIL})?  # site or file name
    | [#*0-9]\ufe0f?\u20e3                                          # keycap emoji
    | (?<!\w)(?:[@#]\w+|\$[A-Z]{{3,}}\d*)                           # mention, hashtag, ticker
    | [nN]\.?°(?![CF])                                              # nº, mistyped
    | [A-Z][A-Za-z]{{0,2}}\$                                        # R$, US$
    | {_LETTER}(?:\.{_LETTER}(?!\w))+(?:\.(?!\.\.))?                # E.U.A., a.C.
    | {_LETTER}{{2,5}}\.\((?:as?|ª|s|es)\)                           # Sr.(a)
    | (?:[kcdmh]?m|[A-Za-z]|mc|pol|sen|cos|K[mM])[²³](?!{_RAISED})  # km², x³
    | (?!\d{{4}}{_RAISED})\d[\d.,]{{0,20}}(?<=\d)(?:[kcdmK]?[mM]|[a-z])?{_RAISED}+  # 10³, 50m²
    | {_RAISED}{{1,3}}[B-DF-NP-Z]\b                                 # ¹⁴C
    | {_RAISED}+ | (?<=\S)\[\d{{1,3}}\]                             # footnote mark
    | {_ALNUM}+
      (?: (?: [-'’´_] | (?<={_LETTER})[‘`](?={_LETTER})
          | (?<=\d)[.,:/$](?=\d) | (?<=[A-Z])&(?=[A-Z]) | \.(?=[ºª]) ) {_ALNUM}+ )*
      (?: (?<=\d)\.?°(?![CF]) | (?<!\d)(?:{ALTERNATIVE}) )?       # 1°, aluno(a)
    | °[CF]\b | \.{{2,}} | -{{2,}} | _+ | \*{{2,}} | ={{2,}}
    | [\U0001f1e6-\U0001f1ff]{{2}}                                  # flag
    | .{_EMOJI_TAIL}(?:\u200d\W?{_EMOJI_TAIL})*                     # any sign; an emoji sequence
    """,
    re.VERBOSE | re.DOTALL,
)
_WHOLE = LISTS["whole"]
_MOST_PARTS = 4
_EMOTICONS = LISTS["emoticon"]


def split_tokens(text: str, abbreviations: Abbreviations) -> list[str]:
    """Tokens that, end to end, give `text` back."""
    if text.lower() in _EMOTICONS:
        return [text]
    tokens = _TOKEN.findall(text)
    if "." in text or "/" in text or "+" in text or "#" in text:
        return _rejoin(tokens, abbreviations)
    return tokens


def is_initial(token: str) -> bool:
    return len(token) == 2 and token[1] == "." and "A" <= token[0] <= "Z"


def _rejoin(tokens: list[str], abbreviations: Abbreviations) -> list[str]:
    """Give abbreviations their full stop, and put `e/ou` and its like back together."""
    joined, index = [], 0
    while index < len(tokens):
        size = 1
        if tokens[index][0].isalpha():
            for count in range(min(_MOST_PARTS, len(tokens) - index), 1, -1):
                if _is_one_token("".join(tokens[index : index + count]), abbreviations):
                    size = count
                    break
        joined.append("".join(tokens[index : index + size]))
        index += size
    return joined


def _is_one_token(token: str, abbreviations: Abbreviations) -> bool:
    if token.lower() in _WHOLE or is_initial(token) or token[-2:] in ("º.", "ª."):
        return True
    return "." in token and abbreviations.leads(token) is not None
