"""The lines of a WhatsApp export: a time, a name, a message."""

import re
from collections.abc import Iterator

_DATE = r"\d{1,4}[/.-]\d{1,2}[/.-]\d{1,4}"
_TIME = r"\d{1,2}[:.h]\d\d(?:[:.]\d\d)?(?:\s?(?:[APap]\.?\s?[Mm]\.?|da \w+|meio-dia|meia-noite))?"
_STAMP = rf"{_DATE},?\s(?:às\s)?{_TIME}"
_START = re.compile(
    rf"[\u200e\u200f\ufeff]*(?:\[({_STAMP}|{_TIME},\s{_DATE})\]|({_STAMP})\s[-–])\s"
)
_SPEAKER = re.compile(r'([^:"“\n]{1,80}):(?:\s|$)')
_EVENT = re.compile(r" (mudou|alterou|criou|adicionou|removeu|changed|created|added|removed) ")
_NOTICE = re.compile(r"ponta a ponta|ponto a ponto|end-to-end")


def is_chat(head: str, name: str) -> bool:
    """A diary or a log also opens its lines with times, but not with names that take turns."""
    if not _START.match(head.lstrip()):
        return False
    speakers = [speaker for _, speaker, _ in messages(head)]
    named = list(filter(None, speakers))
    if re.search(r"whatsapp|_chat\.txt", name.lower()) or _NOTICE.search(head[:500]):
        return bool(named)
    capitals = all(not word[0].islower() or len(word) < 4 for n in named for word in n.split())
    takes_turns = len(set(named)) * 2 <= len(named)
    enough = len(named) > 1 or "[" in head[:3]
    return enough and 2 * len(named) > len(speakers) and (capitals or takes_turns)


def messages(text: str) -> Iterator[tuple[str, str | None, str]]:
    """The time as written, since the order of day and month is the telephone's."""
    time, lines = "", []
    for line in [*re.split(r"\r*\n|\r", text), None]:
        start = None if line is None else _START.match(line)
        if line is not None and not start:
            lines.append(line)
            continue
        if time:
            named = _SPEAKER.match(lines[0])
            if named and not _EVENT.search(named[1]):
                yield time, named[1], "\n".join(lines)[named.end() :]
            else:
                yield time, None, ""
        if start:
            time, lines = start[1] or start[2], [start.string[start.end() :]]
