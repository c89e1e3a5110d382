"""EPUB books, in the order of their spine."""

import posixpath
from collections.abc import Iterator
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from flexao.errors import FlexaoError
from flexao.formats.documents import html
from flexao.formats.documents.containers import Archive
from flexao.formats.documents.flow import Flow

_ENCRYPTION = "META-INF/encryption.xml"


def read(archive: Archive, flow: Flow) -> None:
    root = archive.xml("META-INF/container.xml").find(".//rootfile")
    if root is None:
        raise FlexaoError("the book is damaged: it names no package", flow.source)
    home = root.get("full-path", "")
    package = archive.xml(home)
    items = {item.get("id"): item for item in package.iter("item")}
    titles: dict[str, str] = {}
    for item in items.values():
        for name, title in _contents(archive, _resolve(home, item.get("href")), item):
            titles.setdefault(name, title)
    locked = archive.xml(_ENCRYPTION).iter("CipherReference") if _ENCRYPTION in archive else ()
    encrypted = {_resolve("", each.get("URI")) for each in locked}
    for reference in package.iter("itemref"):
        page = items.get(reference.get("idref"))
        if page is None or _is_navigation(page) or "html" not in page.get("media-type", "html"):
            continue
        name = _resolve(home, page.get("href"))
        if name in encrypted:
            raise FlexaoError("the book is locked by DRM", flow.source)
        if name in titles:
            flow.mark(chapter=titles[name])
        html.read(archive.text(name), flow)


def _resolve(base: str, link: str | None) -> str:
    name = unquote((link or "").partition("#")[0])
    return posixpath.normpath(posixpath.join(posixpath.dirname(base), name)).lstrip("/")


def _is_navigation(item: Element) -> bool:
    return "nav" in item.get("properties", "").split()


def _contents(archive: Archive, name: str, item: Element) -> Iterator[tuple[str, str]]:
    """The files that a table of contents lists, with their titles."""
    if not (_is_navigation(item) or "dtbncx" in item.get("media-type", "")):
        return
    try:
        root = archive.xml(name)
    except FlexaoError:  # The text is whole without it.
        return
    for link in root.findall(".//nav[@type='toc']//a"):
        yield _resolve(name, link.get("href")), "".join(link.itertext())
    for point in root.iter("navPoint"):
        for content in point.findall("content"):
            yield _resolve(name, content.get("src")), point.findtext("navLabel/text", "")
