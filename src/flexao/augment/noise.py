"""Surface noise: the same words as headlines, chat and hurried typing spell them."""

from collections.abc import Callable, Sequence
from random import Random
from typing import NamedTuple

_WITHOUT_ACCENTS = str.maketrans("áàâãéêíóôõúüçÁÀÂÃÉÊÍÓÔÕÚÜÇ", "aaaaeeiooouucAAAAEEIOOOUUC")


def unaccented(form: str) -> str:
    return form.translate(_WITHOUT_ACCENTS)


def _title(form: str) -> str:
    return form[:1].upper() + form[1:] if len(form) > 3 else form


class Style(NamedTuple):
    name: str
    casing: Callable[[str], str]
    unaccented: bool
    weight: float


_STYLES = (
    Style("capitals", str.upper, False, 22),
    Style("unaccented capitals", str.upper, True, 5),
    Style("title case", _title, False, 5),
    Style("lower case", str.lower, False, 30),
    Style("unaccented", str, True, 18),
    Style("unaccented lower case", str.lower, True, 20),
)


def choose_style(rng: Random) -> Style:
    return rng.choices(_STYLES, [style.weight for style in _STYLES])[0]


def disturb(forms: Sequence[str], rng: Random) -> list[str]:
    """The same words in one random style: in capitals, in lower case, without accents."""
    style = choose_style(rng)
    return [style.casing(unaccented(form) if style.unaccented else form) for form in forms]
