"""The chunks between two blank lines, and the lines they stand on."""

from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass, field

from flexao.segmenter.chunks import Chunk, Chunks


@dataclass(slots=True)
class Paragraph:
    chunks: list[Chunk]
    first: int = 0
    """How many chunks of the block come before these."""
    firsts: list[int] = field(default_factory=list)
    """The index of each line's first chunk."""
    edges: list[int] = field(default_factory=list)
    """The position just before each line, and that of the last one's end."""

    def line_around(self, index: int) -> tuple[int, int, int]:
        """The edges of a chunk's line, and the index of the first chunk after that line."""
        line = bisect(self.firsts, index)
        following = self.firsts[line] if line < len(self.firsts) else len(self.chunks)
        return self.edges[line - 1], self.edges[line], following


def paragraphs(text: str, position: int, known: Chunks) -> Iterator[Paragraph]:
    """`position` is that of `text` in its block."""
    paragraph = Paragraph([])
    for line in (*text.split("\n"), ""):
        if found := known.look_up(line.split()):
            paragraph.firsts.append(len(paragraph.chunks))
            paragraph.edges.append(position - 1)
            paragraph.chunks += found
        elif paragraph.chunks:
            paragraph.edges.append(position - 1)
            yield paragraph
            paragraph = Paragraph([], paragraph.first + len(paragraph.chunks))
        position += len(line) + 1
