"""Tagged sentences into output: rendered by workers, numbered and written in order."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from flexao.formats.writer import NUMBER, Origin, Writer
from flexao.streaming.output import Output, encode
from flexao.streaming.passages import Passage
from flexao.streaming.run import Tagged, Task

_NUMBER = NUMBER.encode()


class Rendering:
    def __init__(self, writer: Writer, output: Output) -> None:
        self._writer, self._output = writer, output
        self._started, self._count = False, 0

    def task(self, first: Origin) -> Task:
        self._writer = replace(self._writer, first=first)
        return partial(_render, self._writer)

    def deliver(self, result: list[bytes]) -> None:
        for index, text in enumerate(result):
            if _NUMBER in text:
                self._count += 1
                result[index] = text.replace(_NUMBER, b"%d" % self._count)
        if result and not self._started:
            result.insert(0, encode(self._writer.head()))
            self._started = True
        self._output.write(b"".join(result))

    def finish(self) -> None:
        if self._started:
            self._output.write(encode(self._writer.foot()))


def _render(writer: Writer, passages: Iterator[tuple[Passage, Tagged]]) -> list[bytes]:
    texts = []
    for passage, tagged in passages:
        origin, opens = passage.origin, passage.opens
        if opens and not tagged and origin.record is not None:
            texts.append(writer.empty_record(origin))
        for _, sentence in tagged:
            texts.append((writer.first_sentence if opens else writer.sentence)(sentence, origin))
            opens = False
    return list(map(encode, map(writer.harmless, texts) if writer.width else texts))
