"""Chats that WhatsApp exports on Android and iOS, in Portuguese or English."""

import re

from flexao.formats.chats import messages
from flexao.formats.documents.flow import Flow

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


def read(text: str, flow: Flow) -> None:
    for time, speaker, body in messages(text):
        # iOS opens whatever the person did not type with a left-to-right mark.
        if speaker is None or (body.startswith("\u200e") and "\n" not in body.strip()):
            continue
        body = re.sub(r"(?m)^.* • .*\u200e.*$|\u200e\w+ (ocultad.|omitid.|omitted)$", "", body)
        body = _NOT_WRITTEN.sub("", body.replace("\u200e", "").strip())
        body = re.sub("[\u2068\u2069]", "", _STYLED.sub(r"\2", _STYLED.sub(r"\2", body)))
        flow.mark(time=time, speaker=speaker.lstrip("~\u202f\xa0 "))
        flow.write_lines(body)
        flow.end()
