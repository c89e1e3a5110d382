"""What concordancers read: CQP's vertical format, and lines of word_TAG."""

import re
from collections.abc import Iterable, Mapping
from html import escape
from unicodedata import normalize

from flexao.formats.conllu_writer import token_rows
from flexao.formats.writer import NUMBER, Origin, Writer, field_text, place_of, visible
from flexao.words import Sentence

_CWB_VALUE_BYTES = 4095


def _value(text: str) -> str:
    if text.isalnum() and len(text) < _CWB_VALUE_BYTES // 4:
        return text
    text = visible(" ".join(text.split()))
    if len(data := text.encode("utf-8", "replace")) > _CWB_VALUE_BYTES:
        text = data[: _CWB_VALUE_BYTES - 3].decode("utf-8", "ignore") + "…"
    return escape(text, quote=False)


def _attributes(values: Iterable[tuple[str, str]]) -> str:
    return "".join(f' {name}="{_value(v).replace(chr(34), "&quot;")}"' for name, v in values)


def _about(origin: Origin) -> Mapping[str, str]:
    """A file or record as attributes, named with only what CWB allows."""
    about = {"file": origin.file or "", "record": str(origin.record or "")}
    about = {name: value for name, value in about.items() if value}
    for name, value in origin.fields.items():
        plain = normalize("NFKD", name.lower()).encode("ascii", "ignore").decode()
        name = re.sub("[^a-z0-9]+", "_", plain).strip("_")[:60] or "column"
        while name in about or name == "id" or name[0].isdigit():
            name = f"input_{name}"
        about[name] = field_text(value)
    return about


class VrtWriter(Writer):
    """A text's id is `t` and the number of its first sentence: CQPweb wants a unique handle."""

    separator = "</text>\n"

    def head(self) -> str:
        return "" if self.first.name else '<text id="t1">\n'

    def opening(self, origin: Origin) -> str:
        return f'{self.separator}<text id="t{NUMBER}"{_attributes(_about(origin).items())}>\n'

    def sentence(self, sentence: Sentence, origin: Origin) -> str:
        given = _attributes(
            [("sent_id", sent_id)] if (sent_id := sentence.comment("sent_id")) else []
        )
        lines = [f'<s id="{NUMBER}"{given}{_attributes(place_of(sentence.comments).items())}>']
        words, norms, bases = sentence.words, sentence.norms, sentence.bases
        for token, first, end, _ in token_rows(sentence):
            for index in range(first, end):
                form, reading = words[index].form, words[index].reading
                cells = [
                    form, reading.lemma, reading.upos, reading.tag, reading.feats,
                    reading.case or "", token, norms[index],
                    bases[index], *[words[index].sense or ""] * self.senses,
                ]  # fmt: skip
                if self.parse:
                    cells += map(str, (index + 1, *sentence.arc(index)))
                lines.append("\t".join([_value(cell) or "_" for cell in cells]))
        return "\n".join(lines) + "\n</s>\n"

    def foot(self) -> str:
        return self.separator


class TaggedWriter(Writer):
    """A sentence a line. All else is between angle brackets, which AntConc can hide."""

    def opening(self, origin: Origin) -> str:
        return f"<text{_attributes(_about(origin).items())}>\n"

    empty_record = opening

    def sentence(self, sentence: Sentence, origin: Origin) -> str:
        items = [
            f"{_item(word.form)}_{_item(getattr(word, self.label)).replace('_', '-')}"
            for word in sentence.words
        ]
        if place := place_of(sentence.comments):
            items.insert(0, f"<s{_attributes(place.items())}>")
        return " ".join(items) + "\n"


def _item(text: str) -> str:
    if text.isalnum():
        return text
    return visible("~".join(text.split()) or "~").replace("<", "&lt;").replace(">", "&gt;")
