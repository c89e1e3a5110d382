"""Web pages: the text that a browser shows, less menus, code listings and note marks."""

import re
from html.parser import HTMLParser

from flexao.errors import FlexaoError
from flexao.formats.documents.flow import Flow

_BLOCKS = {
    "address", "article", "aside", "blockquote", "body", "caption", "center", "dd", "details",
    "dialog", "div", "dl", "dt", "fieldset", "figcaption", "figure", "footer", "form", "header",
    "hr", "legend", "li", "main", "nav", "ol", "p", "pre", "section", "summary", "table", "td",
    "th", "tr", "ul",
}  # fmt: skip
_NOT_TEXT = {
    "title", "script", "style", "noscript", "template", "svg", "math", "nav", "button", "select",
    "textarea", "iframe", "object", "audio", "video", "canvas", "rt", "rp", "del", "xml",
}  # fmt: skip
_VOID = {
    "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param", "source",
    "track", "wbr",
}  # fmt: skip
_HEADINGS = {f"h{level}": level for level in range(1, 7)}
_CLOSED_BY_ITS_LIKE = {"li", "dd", "dt", "td", "th", "tr", "rt", "rp", "option"}
_FORMATTING = {"a", "b", "big", "em", "font", "i", "small", "span", "strong", "u"}
_HIDING_STYLE = re.compile(r"display\s*:\s*none|mso-list\s*:\s*ignore", re.IGNORECASE)
_HIDDEN_ROLE = re.compile(r"noteref|backlink|pagebreak|navigation|\bpagenum\b|mw-editsection")
_MOST_OPEN = 500
"""Old pages never close their <font>; past this many, the oldest are forgotten."""


def read(text: str, flow: Flow) -> None:
    reader = _Reader(flow)
    # Browsers take Word's `<![if ...]>` for a comment, and Python's parser may stop at it.
    text = re.sub(r"<!\[(?!CDATA\[)[^<>]*>", "", text)
    try:
        reader.feed(text)
        reader.close()
    except (AssertionError, ValueError):
        raise FlexaoError("not valid HTML", flow.source, reader.getpos()[0]) from None
    flow.end()


class _Reader(HTMLParser):
    def __init__(self, flow: Flow) -> None:
        super().__init__()
        self._flow = flow
        self._open: list[str] = []
        self._hidden_from: int | None = None
        """The place in `_open` of the outermost element that is not text."""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        flow, given = self._flow, {name: value or "" for name, value in attrs}
        ends_paragraph = tag in _BLOCKS or tag in _HEADINGS
        if ends_paragraph and "p" in self._open[-1:]:
            self._close("p")
        if tag in _CLOSED_BY_ITS_LIKE and tag in self._open[-1:]:
            self._close(tag)
        if self._hidden_from is None:
            role = " ".join(given.get(name, "") for name in ("epub:type", "role", "class"))
            if "pagebreak" in role and (page := given.get("title") or given.get("aria-label")):
                flow.mark(page=page)
            if tag not in _VOID and self._hides(tag, given, role):
                self._hidden_from = len(self._open)
            elif tag in _HEADINGS:
                flow.open_heading()
            elif ends_paragraph:
                flow.end()
            elif tag == "br":
                flow.line_break()
        if tag not in _VOID:
            self._open.append(tag)
            if len(self._open) > _MOST_OPEN:
                del self._open[0]
                self._hidden_from = self._hidden_from and self._hidden_from - 1

    def _hides(self, tag: str, given: dict[str, str], role: str) -> bool:
        parent = self._open[-1] if self._open else ""
        if tag in ("html", "body"):  # A script would have shown it.
            return False
        is_note_mark = {tag, parent} == {"a", "sup"} and "#" in given.get("href", "#")
        return bool(
            tag in _NOT_TEXT
            or "hidden" in given
            or is_note_mark
            or (tag, parent) == ("code", "pre")
            or _HIDING_STYLE.search(given.get("style", ""))
            or (tag in ("a", "span", "sup") and _HIDDEN_ROLE.search(role))
            or given.get("role") == "navigation"
        )

    def handle_endtag(self, tag: str) -> None:
        is_inline = tag in _FORMATTING and self._hidden_from is None
        if is_inline and tag in self._open:  # It may close inside a later paragraph.
            del self._open[-1 - self._open[::-1].index(tag)]
        elif tag in self._open:
            self._close(tag)
        elif tag == "p" and self._hidden_from is None:
            self._flow.end()

    def _close(self, tag: str) -> None:
        while True:
            closed = self._open.pop()
            if self._hidden_from is None:
                if closed in _HEADINGS:
                    self._flow.close_heading(_HEADINGS[closed])
                elif closed in _BLOCKS:
                    self._flow.end()
            elif len(self._open) <= self._hidden_from:
                self._hidden_from = None
            if closed == tag:
                return

    def handle_data(self, data: str) -> None:
        if self._hidden_from is not None:
            return
        if "pre" in self._open:
            self._flow.write_lines(data + " " * data.endswith("\n"))
        else:
            self._flow.write(data, "sup" in self._open[-2:])
