"""UD features."""

from collections.abc import ItemsView, KeysView, Mapping
from functools import lru_cache
from typing import SupportsIndex


@lru_cache(maxsize=8192)
def _parse(text: str) -> dict[str, str]:
    return dict(pair.split("=", 1) for pair in text.split("|") if "=" in pair)


class Features(str):
    """The FEATS string (`Gender=Fem|Number=Sing`, empty for none), which also answers by name.

    `feats["Number"]`, `feats.get("Tense")`, `dict(feats)` and `"Number=Sing" in feats` all work.
    """

    __slots__ = ()

    @classmethod
    def of(cls, values: Mapping[str, str | None]) -> "Features":
        """In UD's order, without the features whose value is None."""
        names = sorted(values, key=str.lower)
        return cls("|".join(f"{name}={values[name]}" for name in names if values[name]))

    def get(self, name: str, default: str | None = None) -> str | None:
        return _parse(self).get(name, default)

    def keys(self) -> KeysView[str]:
        return _parse(self).keys()

    def items(self) -> ItemsView[str, str]:
        return _parse(self).items()

    def updated(self, **changes: str | None) -> "Features":
        """A copy with features set or, given None, removed."""
        return Features.of({**_parse(self), **changes})

    def __getitem__(self, key: str | SupportsIndex | slice) -> str:
        return _parse(self)[key] if isinstance(key, str) else super().__getitem__(key)


NO_FEATURES = Features("")
