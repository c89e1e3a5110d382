"""What the encoder is told about how a word is written. Checkpoints store these names."""

import re

_DIGITS = re.compile(r"\d")
_SHAPES = re.compile(r"([^\W\d_]+)|(\d+)")
# The treebank's way of writing each mark, so that the others need no examples of their own.
PLAIN_PUNCTUATION = {
    "“": "«", "”": "»", "„": "«", "‘": "'", "’": "'", "—": "--", "–": "--", "―": "--", "…": "...",
}  # fmt: skip


def _shape(form: str) -> str:
    if form.isalpha():
        if form.islower():
            return "x"
        return "Xx" if form.istitle() and len(form) > 1 else "X" * min(len(form), 5)
    return _SHAPES.sub(_run_shape, form[:24])[:6]


def _run_shape(run: re.Match[str]) -> str:
    return "0" if run[2] else "X" if run[0][0].isupper() else "x"


def spelling_features(form: str) -> tuple[str, ...]:
    """Always nine names; the first two identify the word."""
    if not form.isalpha():
        form = _DIGITS.sub("0", PLAIN_PUNCTUATION.get(form, form))
    lower = form.lower()
    shape, size = _shape(form), len(lower)
    return (
        "w:" + lower,
        "" if shape == "x" else "W:" + form,
        "h:" + shape,
        "s:" + lower[-1:],
        "s:" + lower[-2:] if size > 2 else "",
        "s:" + lower[-3:] if size > 3 else "",
        "s:" + lower[-4:] if size > 4 else "",
        "s:" + lower[-5:] if size > 6 else "",
        "p:" + lower[:3] if size > 4 else "",
    )
