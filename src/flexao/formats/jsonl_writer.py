"""JSON Lines out: a sentence a line."""

import json
import re
from typing import Any

from flexao.formats.conllu_writer import spell_out, token_rows
from flexao.formats.reading_cache import per_reading
from flexao.formats.writer import NUMBER, Origin, Writer
from flexao.words import Reading, Sentence

_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
_UNSAFE = re.compile("[\x7f-\x9f\u2028\u2029]")  # Legal in JSON, but some readers end lines there.


def json_line(value: Any) -> str:
    return _UNSAFE.sub(lambda match: f"\\u{ord(match[0]):04x}", _encode(value)) + "\n"


@per_reading
def reading_fields(reading: Reading) -> dict[str, Any]:
    return {
        "lemma": reading.lemma,
        "upos": reading.upos,
        "tag": reading.tag,
        "feats": dict(reading.feats.items()),
        "case": reading.case,
    }


def origin_fields(origin: Origin) -> dict[str, Any]:
    fields: dict[str, Any] = {} if origin.file is None else {"file": origin.file}
    if origin.record is not None:
        fields |= {"record": origin.record, "fields": origin.fields}
    return fields


class JsonlWriter(Writer):
    def sentence(self, sentence: Sentence, origin: Origin) -> str:
        words, views = [], sentence.words
        for token, first, end, _ in token_rows(sentence):
            for word in views[first:end]:
                fields = {"form": word.form, **reading_fields(word.reading), "token": token}
                fields |= {"start": word.start, "end": word.end}
                fields["confidence"] = round(float(word.confidence), 4)
                words.append(fields | {"sense": word.sense} if self.senses else fields)
        given_id = sentence.comment("sent_id")
        line = json_line(
            {
                **origin_fields(origin),
                "text": sentence.text or spell_out(sentence),
                "start": views[0].start,
                "end": views[-1].end,
                "words": words,
            }
        )
        sent_id = json_line(given_id)[:-1] if given_id else f'"{NUMBER}"'
        return f'{{"sent_id":{sent_id},{line[1:]}'

    def empty_record(self, origin: Origin) -> str:
        nothing: dict[str, Any] = {"text": "", "start": None, "end": None, "words": []}
        return json_line({"sent_id": None, **origin_fields(origin), **nothing})
