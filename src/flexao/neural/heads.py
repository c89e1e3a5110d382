"""A reading split into the parts that the heads score. Its score is their sum.

Checkpoints store these names, so changing one needs a new checkpoint format.
"""

from functools import lru_cache
from os.path import commonprefix

from flexao.words import VERBS, Features, Reading

HEADS = ("category", "mood-tense-number", "person", "gender", "case", "rest", "joint", "lemma")
_OWN_HEAD = {"VerbForm", "Mood", "Tense", "Number", "Person", "Gender", "Case"}


@lru_cache(maxsize=8192)
def tag_parts(upos: str, feats: Features, case: str | None, degree: str | None) -> tuple[str, ...]:
    """A name for each head but the lemma's. `joint` learns what the other parts leave over."""
    mood_tense_number = [feats.get(name, "") for name in ("VerbForm", "Mood", "Tense", "Number")]
    rest = [f"{name}={value}" for name, value in feats.items() if name not in _OWN_HEAD]
    values = (
        upos,
        ".".join(map(str, mood_tense_number)),
        feats.get("Person", ""),
        feats.get("Gender", ""),
        f"{case or ''}.{feats.get('Case', '')}",
        "|".join(rest),
        f"{upos} {feats} {case or ''} {degree or ''}",
    )
    return tuple(f"{head}:{value}" for head, value in zip(HEADS, values, strict=False))


def lemma_part(form: str, reading: Reading, rival_verbs: bool) -> str:
    """The verb itself where verbs share the form (ser, ir); otherwise, how to get the lemma."""
    lemma = reading.lemma
    if reading.upos in VERBS:
        return f"lemma:verb {lemma}" if rival_verbs else "lemma:verb"
    return "lemma:same" if lemma == form else _edit(form, lemma)


@lru_cache(maxsize=64)
def _edit(form: str, lemma: str) -> str:
    casing = "lower" if lemma.islower() else "upper" if lemma.isupper() else "title"
    form, lemma = form.lower(), lemma.lower()
    shared = len(commonprefix([form, lemma]))
    return f"lemma:{casing} -{form[shared:]} +{lemma[shared:]}"
