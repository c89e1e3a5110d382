"""Forms that lose their last consonant before a clitic: fazê-lo, fi-lo, vamo-nos."""

from functools import cache

from flexao.lexicon.verbs.data_files import read_pairs
from flexao.words.features import Features

BEFORE_A_CLITIC = "before a clitic"
L_CLITICS = ("lo", "la", "los", "las")


@cache
def _rules() -> list[tuple[str, str, bool]]:
    """Full ending, short ending, and whether it is recognised without its clitic; longest first."""
    rules = read_pairs("shortening.txt").items()
    ordered = sorted(rules, key=lambda rule: -len(rule[0]))
    return [(full, short.strip("?"), "?" not in short) for full, short in ordered]


@cache
def _rules_by_last_letter() -> dict[str, list[tuple[str, str]]]:
    found: dict[str, list[tuple[str, str]]] = {}
    for full, short, alone in _rules():
        if alone:
            found.setdefault(short[-1], []).append((full, short))
    return found


@cache
def takes_enclitic(feats: Features) -> bool:
    """The others have their pronoun before them (se o fizer) or inside (fá-lo-ei)."""
    if "Mood=Sub" in feats:
        return "Tense=Pres" in feats
    return not any(mark in feats for mark in ("Tense=Fut", "Mood=Cnd", "VerbForm=Part"))


def shorten(form: str, clitic: str = "lo") -> str:
    if clitic in L_CLITICS:
        for full, short, _ in _rules():
            if form.endswith(full):
                return form.removesuffix(full) + short
    elif clitic in ("nos", "no") and form.endswith("mos"):
        return form[:-1]
    return form


def full_forms(form: str, clitic_in_sight: bool = False) -> list[str]:
    """The words that would shorten to `form`."""
    if clitic_in_sight:
        rules = [(full, short) for full, short, _ in _rules()]
    elif not (rules := _rules_by_last_letter().get(form[-1:], [])):
        return []
    return [form.removesuffix(short) + full for full, short in rules if form.endswith(short)]
