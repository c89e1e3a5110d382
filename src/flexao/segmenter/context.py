"""Forms that may or may not be contractions, decided from their neighbours."""

from collections.abc import Sequence

DOUBTFUL = {"nos", "consigo", "mo", "ma", "mos"}
WINDOW = 3


def is_contraction(tokens: Sequence[str], index: int) -> bool:
    following = tokens[index + 1] if index + 1 < len(tokens) else ""
    return tokens[index].lower() == "nos" and (following.endswith("s") or not following.islower())
