"""Documents into text. Each module here reads one format, and is imported only for it."""

from collections.abc import Callable
from importlib import import_module

from flexao.errors import FlexaoError
from flexao.formats.documents.flow import Flow
from flexao.formats.text import Text


def read_document(
    format: str, content: bytes | str, source: str, warn: Callable[[str], None]
) -> Text:
    """`format` names the module whose `read(content, flow)` does the work."""
    flow = Flow(source, warn)
    try:
        import_module(f"flexao.formats.documents.{format}").read(content, flow)
        return flow.text()
    except RecursionError:
        raise FlexaoError("the document is nested too deep", source) from None
