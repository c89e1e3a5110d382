"""PDF: lines with their positions, put back into paragraphs that run on from page to page."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from statistics import median, median_low
from typing import Any, NamedTuple

from flexao.errors import FlexaoError, require_extra
from flexao.formats.copied import attach_accents
from flexao.formats.detection import has_detached_accents
from flexao.formats.documents.flow import Flow

# PDFium writes one of these for a hyphen at a line's end, and no line end after it.
# After the typographic hyphen that browsers print, it may write only a space.
_LINE = re.compile("(?:(?!(?<=[a-zà-ú]‐) )[^\r\n\x02\ufffe])+[\x02\ufffe]?")
_PAGE_NUMBER = re.compile(
    r"[-–—\[(| ]*(?:(?i:p[áa]g(?:ina|e|\.)?|p\.|fls?\.) ?)?(?:\d{1,4}|[ivx]{1,6})"
    r"(?: ?(?:de|of|/) ?\d{1,4})?[-–—\])| ]*"
)
_UNFINISHED = re.compile(
    r"(?:,|\w[-\xad]|\b(?:[aoe]|[ao]s|[dn][ao]s?|de|em|por|para|com|que|um|uma))$"
)
_FINISHED = re.compile(r"""[.?!…:]["'”’»)]*$""")
_BULLET = re.compile("[•◦▪‣\uf0b7\uf0a7] ?")
_WORD = re.compile(r"\w+(?:-\w+)*")
_EDGE_LINES = 3
_MARGIN = 0.08
"""Of a page's height: the strip at its top and foot where body text does not reach."""


class _Line(NamedTuple):
    text: str
    page: int
    left: float
    right: float
    y: float
    size: float
    in_margin: bool


def read(data: bytes, flow: Flow) -> None:
    pages = _pages(data, flow.source)
    if not any(pages):
        raise FlexaoError("this PDF has no text: if it is a scan, run OCR on it first", flow.source)
    if blank := [str(number) for number, lines in enumerate(pages, 1) if not lines]:
        flow.warn(f"no text on page {', '.join(blank[:10])}{', …' * (len(blank) > 10)}: a scan?")
    sizes: Counter[float] = Counter()
    for line in (line for lines in pages for line in lines):
        sizes[line.size] += len(line.text)
    size = sizes.most_common(1)[0][0]
    steps = [a.y - b.y for lines in pages for a, b in pairwise(lines)]
    steps = [step for step in steps if size / 2 < step < 2.6 * size]
    leading = sorted(steps)[len(steps) // 4] if steps else 1.2 * size
    pages = _without_running_heads(pages, size, leading)
    _soften_hyphens(pages)
    _write(pages, size, leading, flow)


def _pages(data: bytes, source: str) -> list[list[_Line]]:
    require_extra("documents", f"{source}: reading PDF", "pypdfium2")
    import pypdfium2

    try:
        with pypdfium2.PdfDocument(data) as document:
            pages = []
            for number, page in enumerate(document, 1):
                pages.append(list(_lines(page, number, pypdfium2.raw)))
                page.close()
    except pypdfium2.PdfiumError as error:
        cause = "is protected by a password" if "password" in str(error) else "is damaged"
        raise FlexaoError(f"this PDF {cause}", source) from None
    if has_detached_accents(whole := "\n".join(line.text for lines in pages for line in lines)):
        texts = iter(attach_accents(whole).split("\n"))
        pages = [[line._replace(text=next(texts)) for line in lines] for lines in pages]
    return pages


def _lines(page: Any, number: int, pdfium: Any) -> Iterator[_Line]:
    characters = page.get_textpage()
    # One by one, since only then does a place in the text match the index of a character's box.
    codes = map(
        partial(pdfium.FPDFText_GetUnicode, characters.raw), range(characters.count_chars())
    )
    text = "".join(chr(code) if 0 < code < 0x110000 else " " for code in codes)
    _, foot, _, top = page.get_bbox()
    for match in _LINE.finditer(text):
        inked = [index for index in range(*match.span()) if not text[index].isspace()]
        if not inked:
            continue
        samples = (inked[(len(inked) - 1) * quarter // 4] for quarter in range(5))
        boxes = [characters.get_charbox(index, loose=True) for index in samples]
        y = median(box[1] for box in boxes)
        size = round(median_low(box[3] - box[1] for box in boxes), 1)
        written = re.sub("[\x02\ufffe‐]", "-", match[0].strip())
        written = written.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
        in_margin = min(y - foot, top - y) < _MARGIN * (top - foot)
        yield _Line(written, number, boxes[0][0], boxes[-1][2], y, size, in_margin)


def _without_running_heads(
    pages: Sequence[list[_Line]], size: float, leading: float
) -> list[list[_Line]]:
    """Less what stands apart at an edge, and is a page number or recurs at that height."""
    edges = [edge for lines in pages for edge in _edges(lines, leading)]
    seen: dict[tuple[str, ...], list[_Line]] = defaultdict(list)
    for line in (line for edge in edges for line in edge):
        for key in _keys(line):
            seen[key].append(line)

    def recurs(line: _Line) -> bool:
        others = (other for key in _keys(line) for other in seen[key])
        return any(other.page != line.page and abs(other.y - line.y) < size for other in others)

    dropped = set()
    for edge in edges:
        for line in edge:
            is_prose = not line.in_margin and line.size >= size and _FINISHED.search(line.text)
            is_title = not line.in_margin and line.size > 1.15 * size
            if is_prose or is_title or not (_PAGE_NUMBER.fullmatch(line.text) or recurs(line)):
                if line.in_margin:
                    continue
                break
            dropped.add(line)
    return [[line for line in lines if line not in dropped] for lines in pages]


def _edges(lines: list[_Line], leading: float) -> Iterator[list[_Line]]:
    """From the top down and from the foot up, the few lines that a gap parts from the rest."""
    downwards = sorted(lines, key=lambda line: -line.y)
    for ordered in (downwards, downwards[::-1]):
        near = enumerate(pairwise(ordered[: _EDGE_LINES + 1]), 1)
        gaps = [count for count, (a, b) in near if abs(a.y - b.y) > 1.4 * leading]
        numbered = [
            1 for line in ordered[:1] if line.in_margin and _PAGE_NUMBER.fullmatch(line.text)
        ]
        yield ordered[: max(gaps + numbered, default=0)]


def _keys(line: _Line) -> Iterator[tuple[str, ...]]:
    """Its text, and that text with a number in it counted from the page's."""
    yield (line.text,)
    for number in re.finditer(r"\d{1,4}", line.text[:200]):
        rest = line.text[: number.start()] + line.text[number.end() :]
        yield rest.strip(" |-–—"), str(int(number[0]) - line.page)


def _soften_hyphens(pages: Sequence[list[_Line]]) -> None:
    """The lexicon lacks names and old spellings, but the document may have them whole elsewhere."""
    words = {word for lines in pages for line in lines for word in _WORD.findall(line.text.lower())}
    places = [(lines, index) for lines in pages for index in range(len(lines))]
    for (lines, index), (next_lines, next_index) in pairwise(places):
        line, following = lines[index], next_lines[next_index].text.lower()
        if line.text.endswith("-") and (tail := _WORD.match(following)) and len(tail[0]) > 3:
            head = "".join(_WORD.findall(line.text.lower().split()[-1])[-1:])
            if head and head + tail[0] in words and f"{head}-{tail[0]}" not in words:
                lines[index] = line._replace(text=f"{line.text[:-1]}\xad")


def _write(pages: Sequence[list[_Line]], size: float, leading: float, flow: Flow) -> None:
    before, room = None, 0.0
    for lines in pages:
        body = len(lines)
        while body and lines[body - 1].size < 0.92 * size:
            body -= 1
        if not body or any(line.y > lines[body - 1].y for line in lines[body:]):
            body = len(lines)
        for line in lines[:body]:
            if before and _ends_paragraph(before, line, room, leading):
                flow.end()
            _write_line(line, flow)
            column = (other.right for other in lines if abs(other.left - line.left) < 4 * size)
            before, room = line, max(column, default=line.right) - line.right
        if lines[body:]:
            flow.aside(partial(_write_footnotes, lines[body:], flow))


def _write_line(line: _Line, flow: Flow) -> None:
    bullet = _BULLET.match(line.text)
    flow.mark(page=str(line.page))
    flow.write(line.text[bullet.end() :] if bullet else line.text)
    flow.wrap()


def _write_footnotes(lines: Sequence[_Line], flow: Flow) -> None:
    for line in lines:
        if mark := re.match(r"\d{1,3} ?(?=[A-ZÀ-Ú])", line.text):
            flow.end()
        _write_line(line._replace(text=line.text[mark.end() :]) if mark else line, flow)


def _ends_paragraph(line: _Line, following: _Line, room: float, leading: float) -> bool:
    """`room` is what `line` left unused of its column."""
    if _BULLET.match(following.text):
        return True
    resized = abs(line.size - following.size) > 0.1 * line.size
    goes_on = following.text[0].islower() or _UNFINISHED.search(line.text[-8:])
    if goes_on and not (resized and line.size > following.size and following.text[0].isupper()):
        return False
    step = line.y - following.y if line.page == following.page else 0
    letter = (following.right - following.left) / len(following.text)
    would_fit = room > letter * (1.3 * len(following.text.split()[0]) + 8)
    return resized or would_fit or step > 1.3 * max(leading, line.size)
