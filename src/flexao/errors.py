"""The one exception users are meant to see."""

from importlib.util import find_spec
from os import PathLike


class FlexaoError(Exception):
    """Bad input, told in one line: `file:line: cause`."""

    def __init__(
        self, cause: str, source: str | PathLike[str] | None = None, line: int | None = None
    ) -> None:
        place = ":".join(str(part) for part in (source, line) if part is not None)
        super().__init__(f"{place}: {cause}" if place else cause)


def require_extra(extra: str, purpose: str, *modules: str) -> None:
    """Fail, naming the extra to install, unless all of `modules` can be imported."""
    missing = [module for module in modules if find_spec(module) is None]
    if missing:
        raise FlexaoError(
            f"{purpose} needs {', '.join(missing)}: install the '{extra}' extra "
            f'(pip install ".[{extra}]" in a clone of flexao)'
        )
