"""Words typed without their accents."""

from functools import cache

from flexao.lexicon.tables import Endings, pairs, rows

_PLAIN = str.maketrans("áàâãéêíóôõúüç", "aaaaeeiooouuc")
_UNSTRESSED = str.maketrans("áàâéèêíìïóòôúùü", "aaaeeeiiiooouuu")
# Too rare beside the contraction for the generated table; but one that was not split is suspect.
_BESIDE_CONTRACTIONS = {"da": "dá"}


def without_stress(form: str) -> str:
    """Only the tilde and the cedilla stay."""
    return form if form.isascii() else form.translate(_UNSTRESSED)


def without_accents(form: str) -> str:
    return form if form.isascii() else form.translate(_PLAIN)


@cache
def _spellings() -> dict[str, str]:
    return pairs("accents.tsv") | _BESIDE_CONTRACTIONS


@cache
def _endings() -> Endings[list[str]]:
    return Endings({plain: accented.split() for plain, accented in rows("accent_endings.tsv", 2)})


def accented_spellings(plain: str) -> list[str]:
    """The attested words that `plain` may stand for, commonest first."""
    return _spellings().get(plain, "").split()


def accented_endings(plain: str) -> list[str]:
    """Spellings of `plain` with an accent restored in its ending; most are not words."""
    return [stem + ending for stem, endings in _endings().matches(plain) for ending in endings]
