"""Markdown, by way of the HTML that it stands for."""

import re

from markdown_it import MarkdownIt

from flexao.formats.documents import html
from flexao.formats.documents.flow import Flow

_FRONT_MATTER = re.compile(
    r"\A\s*(---|\+\+\+)[ \t]*\n(?:#.*\n)*[\w-]+ ?[:=].*\n(?:.*\n){0,200}?(?:\1|\.\.\.)[ \t]*$",
    re.MULTILINE,
)
_EXTENSIONS = (
    (r"^ {0,3}\[\^[^\]\s]{1,40}\]:", "\n"),  # A footnote, which becomes a paragraph.
    (r"\[\^[^\]\s]{1,40}\]", ""),
    (r"^([ \t]*[-*+] )\[[ xX]\] ", r"\1"),
    (r"^(#.*)\{#[^{}\n]*\}[ \t]*$", r"\1"),
    (r"\[\[(?:[^\[\]|\n]*\|)?([^\[\]|\n]+)\]\]", r"\1"),
)


def read(text: str, flow: Flow) -> None:
    text = _FRONT_MATTER.sub("", re.sub(r"\r\n?", "\n", text).replace("\xa0", " "))
    for pattern, replacement in _EXTENSIONS:
        text = re.sub(pattern, replacement, text, flags=re.MULTILINE)
    # An indented paragraph is more often prose than code, so only fenced code is left out.
    parser = MarkdownIt("commonmark", {"maxNesting": 100}).enable(["table", "strikethrough"])
    html.read(parser.disable("code").render(text), flow)
