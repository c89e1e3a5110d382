"""Chats that WhatsApp exports on Android and iOS, in Portuguese or English."""

import re
from collections.abc import Iterator

from flexao.formats.documents.flow import Flow

_DATE = r"\d{1,4}[/.-]\d{1,2}[/.-]\d{1,4}"
_TIME = r"\d{1,2}[:.h]\d\d(?:[:.]\d\d)?(?:\s?(?:[APap]\.?\s?[Mm]\.?|da \w+|meio-dia|meia-noite))?"
_STAMP = rf"{_DATE},?\s(?:às\s)?{_TIME}"
_START = re.compile(
    rf"[\u200e\u200f\ufeff]*(?:\[({_STAMP}|{_TIME},\s{_DATE})\]|({_STAMP})\s[-–])\s"
)
_SPEAKER = re.compile(r'([^:"“\n]{1,80}):(?:\s|$)')
_EVENT = re.compile(r" (mudou|alterou|criou|adicionou|removeu|changed|created|added|removed) ")
_NOTICE = re.compile(r"ponta a ponta|ponto a ponto|end-to-end")
_NOT_WRITTEN = re.compile(
    r"<[^<>]*(?:ocult[oa]|omitid[oa]|omitted|não revelado|não incluíd[oa]|editada|edited)>"
    r"|<(?:anexado|anexo|attached): [^<>]*>"
    r"|^.*\((?:arquivo anexado|ficheiro anexado|file attached)\)$"
    r"|^(?:imagem|áudio|vídeo|figurinha|documento|image|audio|video|sticker|GIF|document)"
    r" (?:ocultad[oa]|omitid[oa]|omitted)$"
    r"|^(?:(?:Esta|Essa) mensagem foi (?:apagada|eliminada)|Mensagem (?:apagada|eliminada)"
    r"|(?:Você apagou|Apagou|Eliminou) es[st]a mensagem|This message was deleted"
    r"|You deleted this message|(?:Chamada|Ligação) de (?:voz|vídeo) (?:perdida|não atendida)"
    r"|Missed (?:voice|video) call|Aguardando (?:esta )?mensagem|Waiting for this message|null"
    r"|(?:localização|location): https?://\S+|ENQUETE:|SONDAGEM:|POLL:)\.?$"
    r"|^(?:OPÇÃO|OPTION): |(?<= )\(\d+ vot[oe]s?\)$",
    re.MULTILINE,
)
_STYLED = re.compile(r"(?<![^\s(*_~])([*_~]|```)(?=\w)([^*_~`\n]+)(?<=\S)\1(?!\w)")


def is_chat(head: str, name: str) -> bool:
    """A diary or a log also opens its lines with times, but not with names that take turns."""
    if not _START.match(head.lstrip()):
        return False
    speakers = [speaker for _, speaker, _ in _messages(head)]
    named = list(filter(None, speakers))
    if re.search(r"whatsapp|_chat\.txt", name.lower()) or _NOTICE.search(head[:500]):
        return bool(named)
    capitals = all(not word[0].islower() or len(word) < 4 for n in named for word in n.split())
    takes_turns = len(set(named)) * 2 <= len(named)
    enough = len(named) > 1 or "[" in head[:3]
    return enough and 2 * len(named) > len(speakers) and (capitals or takes_turns)


def read(text: str, flow: Flow) -> None:
    for time, speaker, body in _messages(text):
        # iOS opens whatever the person did not type with a left-to-right mark.
        if speaker is None or (body.startswith("\u200e") and "\n" not in body.strip()):
            continue
        body = re.sub(r"(?m)^.* • .*\u200e.*$|\u200e\w+ (ocultad.|omitid.|omitted)$", "", body)
        body = _NOT_WRITTEN.sub("", body.replace("\u200e", "").strip())
        body = re.sub("[\u2068\u2069]", "", _STYLED.sub(r"\2", _STYLED.sub(r"\2", body)))
        flow.mark(time=time, speaker=speaker.lstrip("~\u202f\xa0 "))
        flow.write_lines(body)
        flow.end()


def _messages(text: str) -> Iterator[tuple[str, str | None, str]]:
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
