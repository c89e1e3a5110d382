"""Telling formats apart by how a file starts."""

import re

_HTML_SUFFIXES = (".html", ".htm", ".xhtml")
_ROW = re.compile(r" *[0-9]+([-.][0-9]+)?[\t ]")
_METADATA = re.compile(r"^# *(sent_id *=|text *=|newdoc|newpar|global\.columns)", re.MULTILINE)
_CONTENT = re.compile(r"(?:^|(?<=\r))[ \t]*[^#\s][^\r\n]*", re.MULTILINE)


def first_content_line(head: str) -> re.Match[str] | None:
    """The first line that is neither blank nor a comment."""
    return _CONTENT.search(head)


def looks_like_conllu(head: str) -> bool:
    """Generous, so that damaged CoNLL-U gets an error instead of passing for text."""
    line = first_content_line(head)
    if not line or not _ROW.match(line[0]):
        return False
    spaced = len(line[0].split()) == 10 and "_" in line[0].split()
    labelled = line[0].count("\t") >= 7 and re.search(r"\t(_|[A-Z]+)\t", line[0])
    return bool(spaced or labelled or _METADATA.search(head, 0, line.start()))


def looks_like_json_lines(head: str) -> bool:
    return bool(re.match(r'\s*\{\s*"[^"\n]*"\s*:', head))


def looks_like_json(head: str) -> bool:
    """An object, or an array of objects. Unlike a quotation in brackets, it has a key."""
    return bool(re.match(r'\s*(\[\s*)?\{\s*"[^"\n]*"\s*:', head))


def binary_format(head: bytes, suffix: str) -> str | None:
    """`zip` may turn out to be a workbook, or no document at all."""
    if head.startswith(b"PK\x03\x04"):
        return "zip"
    if head.lstrip().startswith(b"%PDF-") or (suffix == ".pdf" and b"%PDF-" in head[:1024]):
        return "pdf"
    if head.startswith(b"{\\rtf1"):
        return "rtf"
    if head.startswith(b"PAR1\x15") or (suffix == ".parquet" and head.startswith(b"PAR1")):
        return "parquet"
    return "sheet" if suffix == ".xls" and head.startswith(b"\xd0\xcf\x11\xe0") else None


def markup_format(head: str, suffix: str, name: str) -> str | None:
    """The module of `documents` that reads this text. Prose that quotes markup is still prose."""
    start = head[:4096].lstrip()
    if suffix in (".md", ".markdown"):
        return "markdown"
    if start[:1] == "<" and (found := _angled_format(head, suffix)):
        return found
    if suffix in _HTML_SUFFIXES and re.search(r"<[a-zA-Z][^<>]*>|&#?\w+;", head):
        return "html"
    if "->" in start or start.startswith("WEBVTT"):
        cue = r"\d+:\d\d(:\d\d)?[.,]\d+ *--?> *\d+:\d\d"
        if re.match(rf"(?s)WEBVTT\s*\Z|(WEBVTT\s.*?|\d+\s+)?{cue}", start):
            return "subtitles"
        if suffix in (".srt", ".vtt") and re.search(r"\d:\d\d\S* *--?> *\d+:\d", start):
            return "subtitles"
    if start.lstrip("\u200e\u200f[")[:1].isdigit() and ":" in start[:30]:
        from flexao.formats.chats import is_chat

        if is_chat(head, name):
            return "whatsapp"
    return "markdown" if _looks_like_markdown(head[:8192]) else None


def _angled_format(head: str, suffix: str) -> str | None:
    prologue = re.match(r"(?:\s|<\?[^<>]*>|<!--.*?-->)*+", head, re.DOTALL)
    rest = head[prologue.end() if prologue else 0 :]
    if re.match(r"(?i)<(!doctype\s+html|html[\s>])", rest):
        return "html"
    if re.match(r"<(!DOCTYPE\s+)?(\w+:)?(TEI(\.2)?|teiCorpus)[\s>]", rest):
        return "xml"
    if suffix in _HTML_SUFFIXES:
        return "html"
    if suffix in (".xml", ".tei") or re.match(r"\s*<\?xml\s", head):
        return "xml"
    block = re.match(r"(?i)<(head|body|title|p|div|h[1-6]|article|section|table|ul)[\s>]", rest)
    closed = block and f"</{block[1].lower()}>" in rest.lower()
    return "html" if closed or re.match(r"(?i)<meta\s+(charset|http-equiv|name)=", rest) else None


def _looks_like_markdown(head: str) -> bool:
    """Two kinds of mark, since prose may well hold one."""
    signs = (
        ("# ", r"(?m)^#{1,6} \S.*\r?\n\s*\n"),
        ("](", r"\[[^\[\]\n]+\]\((https?://|[#./]|[\w/-]+\.\w)[^\s()]*[ )]"),
        ("**", r"(?<![\w*])\*\*\w[^*\n]*(?<=\S)\*\*(?![\w*])"),
        ("```", r"(?m)^```\w*\r?$"),
        ("---", r"\A---\r?\n[\w-]+:.*\n(.*\n){0,50}?---\r?\n"),
        ("|", r"(?m)^\| ?:?-{3,}:? ?\|"),
    )
    likely = [pattern for clue, pattern in signs if clue in head]
    return len(likely) > 1 and sum(bool(re.search(pattern, head)) for pattern in likely) > 1


def is_double_encoded(text: str) -> bool:
    """UTF-8 that was read as Windows-1252 and saved again. `IRMÃ»` is no sign of it."""
    if "Ã" not in text and "€" not in text:
        return False
    return bool(re.search("Ã(?:[¡£§©ª³µº¢]|[\xad´][a-z]|[‡ƒ‰])|â€[œ\x9d™“”¦]", text))


def has_detached_accents(text: str) -> bool:
    if "¸" not in text and "˜" not in text and "ı" not in text:
        return False
    return bool(re.search("c¸[a-z˜]|[a-z]¸c|a˜o|o˜e|˜ao|˜oe|´ı", text))


def has_page_breaks(head: str) -> bool:
    """Numbers that count up on lines of their own, among lines that a typesetter wrapped."""
    if "-\n" not in head and "-\r" not in head and "\f" not in head:
        return False
    numbers = list(map(int, re.findall(r"\n\r?\n[ \f]*(\d{1,4}) *(?=\r?\n\f?\r?\n)", head)))
    typeset = numbers and re.search(r"\f|[a-zà-ú]-\r?\n[a-zà-ú]", head)
    return bool(typeset) and any(number + 1 in numbers for number in numbers)
