"""What a folder holds besides its texts: system files, backups, and our own earlier output."""

import re
from bisect import bisect_left, insort
from collections.abc import Iterator
from pathlib import Path

from flexao.errors import FlexaoError
from flexao.formats.byte_chunks import read_chunks
from flexao.formats.decoding import decode
from flexao.formats.files import files_below

_BY_NAME = (
    (r"desktop\.ini|thumbs\.db|icon\r|.*\.(lnk|url|webloc)|.*:zone\.identifier", "a system file"),
    (r".*~|~\$.*|#.*#|.*\.(bak|bk|old|orig|swp|tmp|wbk|part|crdownload)", "a backup or a draft"),
    (r".*\.(ini|cfg|toml|ya?ml|css|js|svg|py|ipynb|sh|bat|r)", "code or settings"),
)
_OUR_OUTPUT = (
    r'<!doctype html>\s*<html class="flexao"'
    r"|(\w+[\t,;]){0,4}sent_id([\t,;]\w+){0,6}[\t,;]form[\t,;]"
    r'|(\[\s*)?\{"sent_id": ?.*"upos"'
    r'|<text id="t1"'
    r"|([^\s_]+_[A-Z]{1,5}\S* ){2,}\S+_[A-Z]{1,5}\S*\n"
)
_OUR_CONLLU = r"(?:# newdoc id = (.*)\n)?(?:# .*\n)*?# sent_id = 1\n(?:# .*\n)*?# text = (.*)\n"
_OPENING = 40


def survey(folder: Path, keep_tagged: bool) -> Iterator[tuple[Path, str | None]]:
    """Each file, with the reason to skip it if there is one."""
    reasons: dict[Path, str | None] = {}
    tagged: dict[Path, tuple[str, str]] = {}
    openings: list[str] = []
    for path in files_below(folder, lenient=True):
        if reason := _reason_in_name(path.relative_to(folder)):
            reasons[path] = f"it is {reason}"
            continue
        head = _head(path)
        reasons[path] = "it is flexao's own output" if re.match(_OUR_OUTPUT, head) else None
        if conllu := re.match(_OUR_CONLLU, head):
            tagged[path] = conllu[1] or "", conllu[2]
        elif not reasons[path]:
            insort(openings, " ".join(head[: 10 * _OPENING].split())[:_OPENING])
    # CoNLL-U is input too, unless what it was made from is here and would be counted twice.
    texts = [path for path, reason in reasons.items() if not reason and path not in tagged]
    stems, names = set(map(_stem, texts)), {"_".join(path.name.split()) for path in texts}
    for path, (document, sentence) in () if keep_tagged else tagged.items():
        at = bisect_left(openings, start := sentence[:_OPENING])
        repeats = start and at < len(openings) and openings[at].startswith(start)
        if repeats or _stem(path) in stems or re.split(r"[/\\]", document)[-1] in names:
            reasons[path] = "it is the tagged output of another file here"
    return iter(reasons.items())


def _reason_in_name(path: Path) -> str | None:
    if "__MACOSX" in path.parts:
        return "a system file"
    name = path.name.lower()
    return next((reason for pattern, reason in _BY_NAME if re.fullmatch(pattern, name)), None)


def _stem(path: Path) -> Path:
    name = re.sub(r"(\.[A-Za-z]{2,6}){1,3}$", "", path.name)
    return path.parent / name


def _head(path: Path) -> str:
    """Empty if the file is not text or cannot be read, which the run will tell."""
    try:
        return next(decode(read_chunks(path), str(path)), "")[:4096].replace("\r\n", "\n")
    except (FlexaoError, OSError):
        return ""
