"""JSON out: a sentence a line, bare or in an array."""

import json
import re
from typing import Any

from flexao.formats.conllu_writer import spell_out, token_rows
from flexao.formats.writer import CARRIED, NUMBER, Origin, Writer, per_reading, place_of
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
        norms, bases = sentence.norms, sentence.bases
        for token, first, end, _ in token_rows(sentence):
            for index, word in enumerate(views[first:end], first):
                fields = {"form": word.form, **reading_fields(word.reading), "token": token}
                fields |= {"start": word.start, "end": word.end}
                fields["confidence"] = round(float(word.confidence), 4)
                if self.senses:
                    fields["sense"] = word.sense
                if self.parse:
                    fields["head"], fields["deprel"] = sentence.arc(index)
                fields["norm"] = norms[index]
                fields["base"] = bases[index]
                words.append(fields)
        given_id = sentence.comment("sent_id")
        line = json_line(
            {
                "text": sentence.text or spell_out(sentence),
                "start": views[0].start,
                "end": views[-1].end,
                "words": words,
                **place_of(sentence.comments),
            }
        )
        sent_id = json_line(given_id)[:-1] if given_id else f'"{NUMBER}"'
        return f'{{"sent_id":{sent_id},{CARRIED}{line[1:]}'

    def empty_record(self, origin: Origin) -> str:
        nothing: dict[str, Any] = {"text": "", "start": None, "end": None, "words": []}
        return json_line({"sent_id": None, **origin_fields(origin), **nothing})

    def carried(self, origin: Origin) -> str:
        fields = origin_fields(origin)
        return json_line(fields)[1:-2] + "," if fields else ""


class JsonWriter(JsonlWriter):
    separator, nothing = ",\n", "[]\n"

    def head(self) -> str:
        return "[\n"

    def sentence(self, sentence: Sentence, origin: Origin) -> str:
        return self.separator + super().sentence(sentence, origin)[:-1]

    def empty_record(self, origin: Origin) -> str:
        return self.separator + super().empty_record(origin)[:-1]

    def foot(self) -> str:
        return "\n]\n"
