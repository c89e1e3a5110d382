"""Limits well above real use, which keep time and memory bounded on any input."""

from os import PathLike

from flexao.errors import FlexaoError

Source = str | PathLike[str] | None
"""What to call the input in an error."""

MAX_TOKEN = 10_000
"""Characters without white space; more are refused."""
MAX_SENTENCE = 1_000
"""Words in a sentence of running text; a longer one is cut."""
MAX_LINE = 10_000
"""Words in a line that must stay one sentence; more are refused."""


def token_too_long(source: Source, line: int) -> FlexaoError:
    cause = f"more than {MAX_TOKEN:,} characters without white space; is this text?"
    return FlexaoError(cause, source, line) if source else FlexaoError(f"line {line}: {cause}")


def line_too_long(source: Source, line: int) -> FlexaoError:
    cause = f"more than {MAX_LINE:,} words in one sentence; for running text, use --input text"
    return FlexaoError(cause, source, line) if source else FlexaoError(f"line {line}: {cause}")
