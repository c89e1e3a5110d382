"""From a form back to its singular and its masculine, and from an ending to a class."""

from functools import cache, lru_cache

from flexao.lexicon.tables import Endings, rows


@cache
def _replacements(name: str) -> Endings[list[str]]:
    table = {old: " ".join(news).split() for old, *news in rows(name, 2, optional=1)}
    return Endings({old: [new.strip("^_") for new in news] for old, news in table.items()})


@cache
def _classes() -> Endings[tuple[str, bool]]:
    return Endings(
        {
            ending: (classes, certainty == "sure")
            for classes, certainty, endings in rows("endings.tsv", 3)
            for ending in endings.split()
        }
    )


# Several units and open rules ask about the same word in turn.
@lru_cache(maxsize=64)
def singulars(form: str) -> list[str]:
    """What `form` could be the plural of, likeliest first."""
    if form[-1:] != "s":
        return []
    matches = _replacements("plurals.tsv").matches(form)
    whole = matches and not matches[0][0]
    found = [
        stem + new for stem, news in matches[: 1 if whole else 2] for new in news if stem or new
    ]
    return list(dict.fromkeys(found))


@lru_cache(maxsize=64)
def masculines(singular: str) -> list[str]:
    """The adjectives that `singular` could be the feminine of, likeliest first."""
    matches = _replacements("feminines.tsv").matches(singular)
    return [stem + new for stem, news in matches[:1] for new in news]


def classes_by_ending(singular: str) -> tuple[str, bool]:
    """The class letters of `endings.tsv`, and whether the ending is sure."""
    matches = _classes().matches(singular)
    return matches[0][1] if matches else ("m", False)
