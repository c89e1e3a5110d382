"""Rewrites that keep a text's length, so that offsets into it still hold."""

import re

from flexao.segmenter.evidence import is_broken_word

_UNUSUAL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]{0,30}[mK]")
_LINE_ENDS = "\r\v\x85\u2028\u2029"
_HYPHEN_AT_LINE_END = re.compile(
    r"[-\u00ad\u2010\u2011](?<=[\w\u0300-\u036f].)[ \t]{0,9}\n[ \t]{0,40}([-\u2010\u2011]?)(?=\w)"
)
_LAST_WORD = re.compile(r"[\w\u0300-\u036f]*")
_NOTHING = "\u2060"
_LONGEST_WORD = 40


def clean(text: str) -> str:
    """Every line end as `\\n`, control characters as spaces, and nothing UTF-8 cannot hold."""
    if "\r" in text:
        text = text.replace("\r\r\n", "  \n").replace("\r\n", " \n")
    if "\x1b" in text:
        text = _COLOUR_CODE.sub(lambda code: _NOTHING * len(code[0]), text)
    return _UNUSUAL.sub(_stand_in, text)


def _stand_in(match: re.Match[str]) -> str:
    character = match[0]
    return "\n" if character in _LINE_ENDS else "\ufffd" if character >= "\ud800" else " "


def count_lines(text: str) -> int:
    if "\r" in text:
        text = clean(text)
    return sum(map(text.count, "\n" + _LINE_ENDS))


def join_broken_words(text: str) -> str:
    """Fill with invisible characters the line ends that fall inside a word, after a hyphen."""
    return _HYPHEN_AT_LINE_END.sub(_join, text) if "\n" in text else text


def _join(match: re.Match[str]) -> str:
    text, hyphen, size = match.string, match[0][0], len(match[0])
    backwards = text[max(0, match.start() - _LONGEST_WORD) : match.start()][::-1]
    head = _word_at(backwards, 0)[::-1]
    tail = _word_at(text, match.end())
    repeated = bool(match[1])
    if hyphen == "\u00ad":
        keep = repeated
    elif repeated:  # Portuguese repeats a compound's own hyphen on the next line.
        keep = head.isalpha()
        if not keep:
            return match[0]
    elif tail in ("e", "ou"):  # pré- e pós-guerra
        return match[0]
    else:
        keep = backwards[len(head) : len(head) + 1] == "-" or not is_broken_word(head, tail)
    return ("-" if keep else "").ljust(size, _NOTHING)


def _word_at(text: str, start: int) -> str:
    match = _LAST_WORD.match(text, start, start + _LONGEST_WORD)
    return match[0] if match else ""
