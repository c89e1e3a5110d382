"""Agreement inside the noun phrase, which settles uniform words: a/FS ermita/FS humilde/FS."""

from collections.abc import Sequence

from flexao.baselines.featuriser.inflection import NOMINALS, OPEN, completed
from flexao.baselines.featuriser.rule_files import Pattern


def _blocked(forms: Sequence[str], categories: Sequence[str], index: int, pattern: Pattern) -> bool:
    """Whether the pattern puts a boundary just before word `index`."""
    start = index - len(pattern.before)
    if start < 0 or index + len(pattern.after) > len(forms):
        return False
    return all(
        categories[at] in slot or forms[at].lower() in slot
        for at, slot in enumerate(pattern.before + pattern.after, start)
    )


def propagate(
    forms: Sequence[str],
    categories: Sequence[str],
    inflections: Sequence[str],
    patterns: Sequence[Pattern],
    backward: bool = False,
) -> list[str]:
    """Fill in what nouns and adjectives leave open from the words before them in their phrase."""
    result, carried, opens_phrase = list(inflections), OPEN, []
    for index in range(len(forms)):
        opens_phrase.append(any(_blocked(forms, categories, index, each) for each in patterns))
        carried = completed(result[index], OPEN if opens_phrase[index] else carried)
        if categories[index] in NOMINALS:
            result[index] = carried
    for index in range(len(forms) - 1, 0, -1) if backward else ():
        in_phrase = not opens_phrase[index] and categories[index] in NOMINALS
        if in_phrase and categories[index - 1] in NOMINALS:
            result[index - 1] = completed(result[index - 1], result[index])
    return result
