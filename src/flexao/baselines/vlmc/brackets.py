"""Unlabelled brackets from dependency trees, and the scores of a parser against them."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate

from flexao.baselines.vlmc.ccm import PUNCTUATION, Span, random_splits
from flexao.words import Sentence

_LENGTHS = (10, 40)


def heads_of(sentence: Sentence) -> list[int] | None:
    """The index of each word's head, -1 for the root; None without a tree."""
    columns, size = sentence.columns or [], len(sentence.forms)
    if not columns or not all(c.head.isdecimal() and int(c.head) <= size for c in columns):
        return None
    return [int(column.head) - 1 for column in columns]


def derive_brackets(heads: Sequence[int], kept: Sequence[bool]) -> set[Span]:
    """Each word with all that depends on it, if unbroken, counting only the words `kept`.

    Single words and the whole sentence are left out, as every tree has them.
    """
    places = list(accumulate(kept, initial=0))
    below: list[set[int]] = [set() for _ in heads]
    for word in (word for word in range(len(heads)) if kept[word]):
        above = word
        while above >= 0 and places[word] not in below[above]:  # a damaged tree may hold a cycle
            below[above].add(places[word])
            above = heads[above]
    return {
        (min(words), max(words) + 1)
        for words in below
        if 1 < len(words) < places[-1] and max(words) - min(words) < len(words)
    }


def bracket_counts(
    gold: Sequence[Sentence],
    tagged: Sequence[Sentence],
    parse: Callable[[Sequence[str]], set[Span]],
) -> dict[str, tuple[int, int]]:
    """Numerators and denominators of the scores of binary trees over the categories in `tagged`."""
    totals: dict[int, Counter[str]] = {longest: Counter() for longest in _LENGTHS}
    for truth, sentence in zip(gold, tagged, strict=True):
        kept = [reading.upos != PUNCTUATION for reading in truth.readings]
        heads, size = heads_of(truth), sum(kept)
        if heads is None or not 2 < size <= max(_LENGTHS):
            continue
        wanted, chances = derive_brackets(heads, kept), random_splits(size)[0]
        tags = [r.upos for r, keep in zip(sentence.readings, kept, strict=True) if keep]
        counts = {
            "proposed": size - 2,
            "wanted": len(wanted),
            "CCM": len(wanted & parse(tags)),
            "right-branching": sum(end == size for _, end in wanted),
            "left-branching": sum(start == 0 for start, _ in wanted),
            "random splits": sum(chances[start, end - start] for start, end in wanted),
            # Unbroken subtrees never cross, so some binary tree holds them all.
            "best binary tree": len(wanted),
        }
        for longest in _LENGTHS:
            if size <= longest:
                totals[longest].update(counts)
    ratios = {}
    for longest, total in totals.items():
        if proposed := total.pop("proposed", 0):
            name, needed = f"brackets, up to {longest} words", total.pop("wanted")
            ratios[f"{name}: precision, CCM"] = total["CCM"], proposed
            ratios[f"{name}: recall, CCM"] = total["CCM"], needed
            for parser, right in total.items():
                ratios[f"{name}: F, {parser}"] = round(2 * right), proposed + needed
    return ratios
