"""SubRip and WebVTT. A sentence runs on from cue to cue, until another person speaks."""

import re
from collections.abc import Iterator
from html import unescape

from flexao.formats.documents.flow import Flow

_TIMING = re.compile(r"\s*((?:\d+:)?\d+:\d+(?:[.,:]\d+)?)\s*--?>\s*\d+:\d")
_VOICE = re.compile(r"<v(?:\.[^\s<>]*)?\s+([^<>]*)>")
_WORD_TIME = r"<\d+:[\d:.]+>"
_MARKUP = re.compile(
    rf"<rt>[^<]*|</?[a-zA-Z][^<>]*>|{_WORD_TIME}|\{{(?:\\|/?[biu]\b)[^{{}}]*\}}|[♪♫]"
)
_TURN = re.compile(r"(?:-(?![-\d])|>>)\s*")
_SOUND = re.compile(r"\[[^\[\]]*\]")
_ELLIPSES = ("...", "…")


def read(text: str, flow: Flow) -> None:
    # Automatic captions time each word, and show each line again as the next one rolls in.
    rolling = re.search(_WORD_TIME, text) is not None
    lines: list[tuple[str, str | None, str]] = []
    for time, voice, written in _spoken_lines(text):
        line = unescape(_MARKUP.sub("", written)).strip()
        is_repeat = rolling and lines and lines[-1][2] == line
        if not line or is_repeat or _SOUND.fullmatch(line.lstrip("- ")):
            continue
        if lines and line.startswith(_ELLIPSES) and lines[-1][2].endswith(_ELLIPSES):
            # Both only say that the sentence goes on.
            lines[-1] = (*lines[-1][:2], lines[-1][2].rstrip(".…"))
            line = line.lstrip(".… ")
        lines.append((time, voice, line))
    speaker, before = None, ""
    for time, voice, line in lines:
        turn = _TURN.match(line)
        if turn and line[turn.end() :][:1].islower() and not before.endswith((".", "?", "!", "…")):
            turn = None
        if turn or voice != speaker:
            flow.end()
        flow.mark(time=time, speaker=voice)
        flow.write(line[turn.end() :] if turn else line)
        flow.wrap()
        speaker, before = voice, line


def _spoken_lines(text: str) -> Iterator[tuple[str, str | None, str]]:
    """Each with its cue's start and its voice."""
    is_vtt = text.lstrip().startswith("WEBVTT")
    lines = re.split(r"\r*\n|\r", text)
    time, voice, opens_block = None, None, True
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        line = line.lstrip("\ufeff")
        if timing := _TIMING.match(line):
            time, voice = timing[1], None
        elif opens_block and is_vtt and re.match(r"(NOTE|STYLE|REGION|WEBVTT)\b", line):
            time = None
        elif _TIMING.match(following) and (line.strip().isdigit() or (opens_block and is_vtt)):
            pass  # The cue's number or name.
        elif time:
            for index, part in enumerate(_VOICE.split(line)):
                if index % 2:
                    voice = unescape(part).strip()
                else:
                    yield time, voice, part
        opens_block = not line
