"""OpenDocument texts, as they read with every tracked change accepted."""

from functools import partial
from xml.etree.ElementTree import Element

from flexao.errors import FlexaoError
from flexao.formats.documents.containers import Archive
from flexao.formats.documents.flow import Flow

_NOT_TEXT = {
    "tracked-changes", "annotation", "note-citation", "table-of-content", "alphabetical-index",
    "illustration-index", "table-index", "desc", "binary-data", "object", "forms", "number",
    "ruby-text", "script", "hidden-text",
}  # fmt: skip
_ASIDES = {"note-body", "frame", "custom-shape"}
_MANIFEST = "META-INF/manifest.xml"


def read(archive: Archive, flow: Flow) -> None:
    if _MANIFEST in archive and b"encryption-data" in archive.read(_MANIFEST):
        raise FlexaoError("it is protected by a password", flow.source)
    read_tree(archive.xml("content.xml"), flow)


def read_tree(root: Element, flow: Flow) -> None:
    raised = {
        style.get("name")
        for style in root.iter("style")
        for properties in style.iter("text-properties")
        if properties.get("text-position", "").startswith(("super", "33%"))
    }

    def walk(parent: Element) -> None:
        flow.write(parent.text, parent.tag == "span" and parent.get("style-name") in raised)
        for element in parent:
            tag = element.tag
            if tag in ("s", "tab"):
                flow.space()
            elif tag == "line-break":
                flow.line_break()
            elif tag in _ASIDES:
                flow.aside(partial(walk, element))
            elif tag == "h":
                flow.open_heading()
                walk(element)
                level = element.get("outline-level", "1")[:2]
                flow.close_heading(int(level) if level.isdecimal() else 1)
            elif tag == "note":
                for body in element.findall("note-body"):
                    flow.aside(partial(walk, body))
            elif tag not in _NOT_TEXT and (tag, parent.tag) != ("title", "frame"):
                walk(element)
                if tag == "p":
                    flow.end()
            flow.write(element.tail)

    for body in root.findall("body"):
        walk(body)
