"""Words typed without their accents."""

from functools import cache

from flexao.lexicon.nominals.inventory import inventory
from flexao.lexicon.tables import Endings, pairs, rows

_PLAIN = str.maketrans("áàâãéêíóôõúüç", "aaaaeeiooouuc")
_UNSTRESSED = str.maketrans("áàâéèêíìïóòôúùü", "aaaeeeiiiooouuu")
_SHORTEST_STEM = 4
# Too rare beside the contraction for the generated table; but one that was not split is suspect.
_BESIDE_CONTRACTIONS = {"da": "dá"}


def without_stress(form: str) -> str:
    """Only the tilde and the cedilla stay."""
    return form.translate(_UNSTRESSED)


def without_accents(form: str) -> str:
    return form.translate(_PLAIN)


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


@cache
def _stems() -> dict[str, str]:
    stems = [lemma[:-1] for lemma in inventory() if not lemma[:-1].isascii()]
    return dict(zip(without_accents("\n".join(stems)).split("\n"), stems, strict=True))


def accented_stems(plain: str) -> list[str]:
    """Spellings of `plain` with the accents of a noun or adjective that starts as it does."""
    cuts = range(len(plain) - 1, max(len(plain) - 4, _SHORTEST_STEM - 1), -1)
    return [_stems()[plain[:cut]] + plain[cut:] for cut in cuts if plain[:cut] in _stems()]
