"""Word documents, as they read with every tracked change accepted."""

import re
from functools import partial
from xml.etree.ElementTree import Element

from flexao.formats.documents.containers import Archive
from flexao.formats.documents.flow import Flow

# `Fallback` repeats a text box for older versions of Word.
_NOT_TEXT = {"del", "moveFrom", "Fallback", "pPr", "rPr", "sdtPr", "oMath", "rt"}
_CHARACTERS = {"tab": " ", "ptab": " ", "noBreakHyphen": "-"}


def read(archive: Archive, flow: Flow) -> None:
    main = min(name for name in archive.names if re.fullmatch(r"word.document\d*\.xml", name))
    _Reader(archive, flow).walk(archive.xml(main.replace("\\", "/")))


class _Reader:
    def __init__(self, archive: Archive, flow: Flow) -> None:
        def parts(name: str, tag: str) -> list[Element]:
            return archive.xml(name).findall(tag) if name in archive else []

        self._flow = flow
        self._styles = {each.get("styleId"): each for each in parts("word/styles.xml", "style")}
        self._notes = {
            (f"{kind}Reference", note.get("id")): note
            for kind in ("footnote", "endnote")
            for note in parts(f"word/{kind}s.xml", kind)
        }

    def walk(self, parent: Element, raised: bool = False) -> None:
        flow, own_mark = self._flow, False
        for element in parent:
            tag = element.tag
            if tag == "t":
                flow.write(None if own_mark else element.text, raised)
            elif tag == "r":
                if not _is_on(element.find("rPr/vanish")):
                    self.walk(element, _value(element, "rPr/vertAlign") == "superscript")
            elif tag == "p":
                self._paragraph(element)
            elif tag in _CHARACTERS:
                flow.write(_CHARACTERS[tag])
            elif tag in ("br", "cr"):
                flow.space() if element.get("type") in ("page", "column") else flow.line_break()
            elif tag == "txbxContent":
                flow.aside(partial(self.walk, element))
            elif (note := self._notes.pop((tag, element.get("id")), None)) is not None:
                flow.aside(partial(self.walk, note))
                own_mark = element.get("customMarkFollows") in ("1", "true")
            elif tag not in _NOT_TEXT and not _is_left_out(element):
                self.walk(element)
                if tag == "tc":
                    flow.end()

    def _paragraph(self, paragraph: Element) -> None:
        style_id = _value(paragraph, "pPr/pStyle")
        style = self._styles.get(style_id, paragraph)
        name = (_value(style, "name") or style_id or "").lower()
        if re.fullmatch(r"toc ?\d", name):
            return
        outline = _value(paragraph, "pPr/outlineLvl") or _value(style, "pPr/outlineLvl") or ""
        heading = re.fullmatch(r"(?:heading|t[ií]?tulo) ?(\d)", name)
        if heading or re.fullmatch("[0-8]", outline):
            self._flow.open_heading()
            self.walk(paragraph)
            self._flow.close_heading(int(heading[1]) if heading else int(outline) + 1)
            return
        self.walk(paragraph)
        # A deleted paragraph mark, or a drop cap's, joins this paragraph to the next.
        joins = ("pPr/rPr/del", "pPr/rPr/moveFrom", "pPr/framePr[@dropCap='drop']")
        if all(paragraph.find(path) is None for path in joins):
            self._flow.end()


def _value(element: Element, path: str) -> str | None:
    found = element.find(path)
    return None if found is None else found.get("val")


def _is_on(switch: Element | None) -> bool:
    return switch is not None and switch.get("val") not in ("0", "false", "off")


def _is_left_out(element: Element) -> bool:
    """A deleted table row, a form field's prompt, or a table of contents."""
    if element.tag == "sdt":
        gallery = _value(element, "sdtPr/docPartObj/docPartGallery")
        return gallery == "Table of Contents" or _is_on(element.find("sdtPr/showingPlcHdr"))
    return element.tag == "tr" and element.find("trPr/del") is not None
