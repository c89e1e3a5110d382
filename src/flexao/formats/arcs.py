"""A dependency tree as an SVG drawing: the words in a row, and arrows from heads above them."""

from collections.abc import Callable, Sequence

from rich.cells import cell_len

from flexao.words import Sentence, Tree

# In pixels. Widths are estimates, for the type sizes in page.css.
_LETTER, _CAPITAL, _LABEL_LETTER = 8, 11, 6.5
_GAP, _STEP, _CORNER, _ASIDE, _BELOW = 14, 17, 6, 7, 40
_LONGEST_FORM, _LONG_ARC = 24, 320


def tree_svg(sentence: Sentence, tree: Tree, escape: Callable[[str], str]) -> str:
    forms = [f if len(f) <= _LONGEST_FORM else f[: _LONGEST_FORM - 1] + "…" for f in sentence.forms]
    categories = [word.upos for word in sentence.words]
    centres, width = _centres(forms, categories, tree)
    levels = _levels(tree.heads)
    floor = (max(levels) + 1) * _STEP + 4
    groups = []
    for index, (head, deprel) in enumerate(zip(*tree, strict=True)):
        x, top = centres[index], floor - levels[index] * _STEP - 6
        if head in (0, index + 1):
            path, label_x, said = f"M{x} {top}", x, deprel
        else:
            path, label_x = _arc(centres[head - 1], x, top, floor, _label_width(deprel))
            said = f"{deprel}: {forms[head - 1]} → {forms[index]}"
        kind = ' class="fx-faint"' * (deprel == "punct")
        groups.append(
            f"<g{kind}><title>{escape(said)}</title>"
            f'<path d="{path}V{floor}m-3-6l3 6 3-6"/>'
            f'<text class="fx-deprel" x="{label_x}" y="{top + 3}">{escape(deprel)}</text>'
            f'<text x="{x}" y="{floor + 17}">{escape(forms[index])}</text>'
            f'<text class="fx-upos" x="{x}" y="{floor + 32}">{escape(categories[index])}</text></g>'
        )
    # Low arcs come last, so that no line from a higher one is drawn across their labels.
    drawn = "".join(groups[i] for i in sorted(range(len(groups)), key=lambda i: -levels[i]))
    return f'<svg width="{width}" height="{floor + _BELOW}">{drawn}</svg>'


def _label_width(text: str) -> int:
    return round(cell_len(text) * _LABEL_LETTER)


def _centres(forms: Sequence[str], categories: Sequence[str], tree: Tree) -> tuple[list[int], int]:
    """Far enough apart for the words, and for the label of each arc. Also the whole width."""
    labels_ending: list[list[tuple[int, int]]] = [[] for _ in forms]
    for index, (head, deprel) in enumerate(zip(*tree, strict=True)):
        if head and head - 1 != index:
            first, last = sorted((index, head - 1))
            labels_ending[last].append((first, _label_width(deprel) + _ASIDE + 2 * _CORNER))
    centres: list[int] = []
    edge = 0
    for form, category, labels in zip(forms, categories, labels_ending, strict=True):
        letters = cell_len(form) * _LETTER + sum(map(str.isupper, form)) * (_CAPITAL - _LETTER)
        half = (max(letters, _label_width(category)) + _GAP) // 2
        centres.append(max([edge + half, *(centres[first] + room for first, room in labels)]))
        edge = centres[-1] + half
    return centres, edge


def _levels(heads: Sequence[int]) -> list[int]:
    """Each arc goes above the shorter ones that it covers or crosses, so no two share a line."""
    levels, heights = [0] * len(heads), [0] * (len(heads) + 1)  # Of the gap before each word.
    reaches = [abs(head - 1 - index) if head else 0 for index, head in enumerate(heads)]
    for index in sorted(range(len(heads)), key=lambda index: reaches[index] or len(heads)):
        if reaches[index]:
            first = min(index + 1, heads[index])
            end = first + reaches[index]
        else:
            first, end = index, index + 2
        levels[index] = 1 + max(heights[first:end])
        heights[first:end] = [levels[index]] * (end - first)
    return levels


def _arc(head: int, dependent: int, top: int, floor: int, label: int) -> tuple[str, int]:
    """The path up from the head and across to above the dependent, and the middle of its label."""
    way = 1 if dependent > head else -1
    start, turn = head + way * _ASIDE, way * _CORNER
    path = (
        f"M{start} {floor}V{top + _CORNER}q0 {-_CORNER} {turn} {-_CORNER}"
        f"H{dependent - turn}q{turn} 0 {turn} {_CORNER}"
    )
    # The middle of a long arc may be out of sight, so its label stays by the dependent.
    is_long = abs(dependent - start) > _LONG_ARC
    return path, dependent - way * (label // 2 + 2 * _CORNER) if is_long else (
        start + dependent
    ) // 2
