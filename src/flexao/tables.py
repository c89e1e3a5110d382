"""The one reader of the data files that linguists edit, however their editor saves them."""

import re
from collections.abc import Iterator
from pathlib import Path
from unicodedata import normalize

from flexao.errors import FlexaoError
from flexao.formats.decoding import read_pieces

# A spreadsheet quotes a cell that holds a comma or a quote.
_QUOTED = re.compile(r'(?<![^\t\n])"((?:[^"\t\n]|"")+)"(?![^\t\n])')


def read_text(path: Path) -> str:
    text = "".join(read_pieces(path))
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if '"' in text:
        text = _QUOTED.sub(lambda cell: cell[1].replace('""', '"'), text)
    return normalize("NFC", text)


def numbered_lines(path: Path) -> Iterator[tuple[int, str]]:
    """Without blank lines, lines that begin with `#`, or white space at the end."""
    for number, line in enumerate(read_text(path).split("\n"), 1):
        if (line := line.rstrip()) and not line.startswith("#"):
            yield number, line


def read_rows(path: Path, columns: int, optional: int = 0) -> Iterator[list[str]]:
    """Tab-separated cells. The last `optional` columns may be left out."""
    for number, line in numbered_lines(path):
        cells = [cell.strip() for cell in line.split("\t")]
        if not columns - optional <= len(cells) <= columns:
            cause = f"expected {columns} columns with tabs between them, not {len(cells)}"
            raise FlexaoError(cause, path, number)
        yield cells


def read_mapping(path: Path) -> dict[str, str]:
    """A large file of two columns, read without a loop in Python while it is regular."""
    text = read_text(path)
    body = text[text.find("\n", text.rfind("#")) + 1 :].strip() if "#" in text else text.strip()
    header = text[: text.rfind("#") + 1].split("\n")
    cells = body.replace("\n", "\t").split("\t")
    if len(cells) != 2 * body.count("\n") + 2 or any(line[:1] not in "#" for line in header):
        return {key: value for key, value in read_rows(path, 2)}  # noqa: C416 (typed pairs)
    return dict(zip(cells[::2], cells[1::2], strict=True))
