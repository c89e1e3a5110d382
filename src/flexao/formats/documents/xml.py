"""TEI, and the text of any other XML."""

from functools import partial
from xml.etree.ElementTree import Element

from flexao.formats.documents import odt
from flexao.formats.documents.containers import parse_xml
from flexao.formats.documents.flow import Flow

_NOT_TEXT = {
    "teiHeader", "facsimile", "standOff", "fw", "del", "figDesc", "desc", "formula", "rdg",
    "rdgGrp", "surplus", "metamark", "index", "interpGrp", "spanGrp", "linkGrp", "fs", "timeline",
    "binaryObject",
}  # fmt: skip
_BLOCKS = {
    "p", "ab", "s", "lg", "u", "sp", "item", "cell", "row", "list", "table", "text", "front",
    "body", "back", "opener", "closer", "dateline", "salute", "signed", "byline", "trailer",
    "epigraph", "argument", "titlePart", "docAuthor", "docImprint", "docEdition", "castItem",
    "addrLine", "postscript",
}  # fmt: skip
_BLOCKS_OR_PHRASES = {"stage", "label", "quote", "q", "said", "cit", "bibl"}
_HOLD_BLOCKS = {"body", "front", "back", "sp", "lg", "list", "div", "div1", "div2", "div3"}
_PREFERRED = ("corr", "expan", "orig")
"""In a <choice>: the editor's correction, but the author's spelling."""


def read(text: str, flow: Flow) -> None:
    root = parse_xml(text, flow.source, advice=": mend it, or tag it as it is with --input text")
    if root.tag.lower().startswith("tei") or root.find("teiHeader") is not None:
        _Tei(flow).walk(root)
    elif "opendocument.text" in root.get("mimetype", ""):
        odt.read_tree(root, flow)
    else:
        _walk_any(root, flow, inline=False)


def _walk_any(parent: Element, flow: Flow, inline: bool) -> None:
    """An element with text of its own is a paragraph, and those inside it are part of that."""
    own = [parent.text, *(element.tail for element in parent)]
    inline = inline or parent.tag in ("p", "s") or any(text and text.strip() for text in own)
    flow.write(parent.text)
    for element in parent:
        is_block = not inline or element.tag in _BLOCKS
        if is_block:
            flow.end()
        elif element.tag in ("br", "lb", "w"):
            flow.space()
        _walk_any(element, flow, not is_block)
        if is_block:
            flow.end()
        flow.write(element.tail)


class _Tei:
    def __init__(self, flow: Flow) -> None:
        self._flow = flow
        self._divisions: list[Element] = []

    def walk(self, parent: Element) -> None:
        self._flow.write(parent.text)
        before = None
        for element in parent:
            if before is not None and before.tag == element.tag == "w" and not before.tail:
                self._flow.space()
            if element.tag not in _NOT_TEXT:
                self._element(element, parent)
            self._flow.write(element.tail)
            before = element

    def _element(self, element: Element, parent: Element) -> None:
        flow, tag = self._flow, element.tag
        if tag in ("lb", "pb", "cb"):
            flow.glue() if element.get("break") == "no" else flow.wrap()
            if tag == "pb":
                flow.mark(page=element.get("n"))
        elif tag in ("note", "figure") or (tag == "stage" and parent.tag not in _HOLD_BLOCKS):
            flow.aside(partial(self.walk, element))
        elif tag == "choice":
            options = [each for name in _PREFERRED for each in element.findall(name)]
            for option in [*options, *element][:1]:
                self.walk(option)
        elif tag == "speaker":
            flow.mark(speaker="".join(element.itertext()).strip().rstrip(".:"))
        elif tag == "head":
            flow.open_heading()
            self.walk(element)
            flow.close_heading(1 if self._names_chapter(element, parent) else None)
        elif tag.rstrip("01234567") == "div":
            self._division(element)
        elif tag in _BLOCKS or (tag in _BLOCKS_OR_PHRASES and parent.tag in _HOLD_BLOCKS):
            self._block(element)
        elif tag in ("l", "space", "gap"):
            flow.space()
            self.walk(element)
            flow.space()
        elif not (tag == "ref" and _is_note_mark(element)):
            self.walk(element)

    def _block(self, element: Element) -> None:
        flow, is_speech = self._flow, element.tag in ("sp", "u")
        flow.end()
        if is_speech:
            flow.mark(speaker=element.get("who", "").replace("#", ""))
        elif element.tag == "text":
            flow.mark(chapter=None, page=None)
        self.walk(element)
        flow.end()
        if is_speech:
            flow.mark(speaker=None)

    def _division(self, division: Element) -> None:
        self._flow.end()
        self._divisions.append(division)
        is_chapter = self._is_chapter(division)
        if is_chapter:
            self._flow.mark(chapter=division.get("n"))
        self.walk(division)
        self._flow.end()
        self._divisions.pop()
        if is_chapter:
            self._flow.mark(chapter=None)

    def _is_chapter(self, division: Element) -> bool:
        """Whether the innermost open division is one: by its type, or else by its depth."""
        typed = [each for each in self._divisions if each.get("type", "").lower() == "chapter"]
        return division is typed[-1] if typed else len(self._divisions) <= 2

    def _names_chapter(self, head: Element, parent: Element) -> bool:
        in_division = parent in self._divisions[-1:]
        return in_division and self._is_chapter(parent) and parent.find("head") is head


def _is_note_mark(reference: Element) -> bool:
    label = "".join(reference.itertext()).strip("[]() ")
    is_mark = label in ("*", "**", "†") or (label.isdigit() and len(label) < 4)
    return is_mark and reference.get("target", "").startswith("#")
