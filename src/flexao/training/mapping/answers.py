"""What a rule says of a word: `upos=VERB,AUX lemma Person Tense=_`."""

from typing import NamedTuple

from flexao.training.mapping.conditions import FEATURE
from flexao.words import Features, Reading
from flexao.words.partial import Constraint
from flexao.words.reading import CASES, UD_CATEGORIES, UNSTATED

_FIELDS = ("upos", "lemma", "case")
_CLOSED = {"upos": UD_CATEGORIES, "case": CASES}


class Answer(NamedTuple):
    copied: tuple[str, ...]
    """What is carried over from the corpus's label, where it has it. `feats` is every feature."""
    stated: dict[str, str]
    """Values, with commas between alternatives."""

    def _values(self, source: Reading) -> dict[str, list[str]]:
        given = {"upos": source.upos, "lemma": source.lemma, "case": source.case or UNSTATED}
        given.update(source.feats.items())
        names = [*self.copied, *(source.feats.keys() if "feats" in self.copied else ())]
        copies = {name: [given[name]] for name in names if given.get(name, UNSTATED) != UNSTATED}
        return copies | {name: values.split(",") for name, values in self.stated.items()}

    def constraint(self, source: Reading) -> Constraint:
        values = self._values(source)
        upos, lemmas, case = (frozenset(values.pop(name, ())) for name in _FIELDS)
        feats = Features.of({name: ",".join(each) for name, each in values.items()})
        return Constraint(upos, feats, lemmas, case)

    def reading(self, source: Reading) -> Reading:
        """With exactly the features named. What else is not named stays."""
        values = {name: each[0] for name, each in self._values(source).items()}
        upos, lemma = values.pop("upos", source.upos), values.pop("lemma", source.lemma)
        case = values.pop("case", source.case)
        feats = Features.of({name: value for name, value in values.items() if value != UNSTATED})
        return source._replace(lemma=lemma, upos=upos, feats=feats, case=case)


def parse_answers(text: str) -> tuple[Answer, ...]:
    """Alternatives stand between ` or `; `?` is none. Raises ValueError."""
    return () if text == "?" else tuple(map(_answer, f" {text} ".split(" or ")))


def _answer(text: str) -> Answer:
    copied, stated = [], {}
    if not text.strip():
        raise ValueError("`or` needs a label on each side")
    for item in text.split():
        name, equals, values = item.partition("=")
        if name in UD_CATEGORIES:
            raise ValueError(f"a category is written upos={name}")
        if not (name in _FIELDS or FEATURE.fullmatch(name) or item == "feats"):
            raise ValueError(f"a label has upos, lemma, case, feats and features, not {item!r}")
        if not equals:
            copied.append(name)
            continue
        for value in values.split(","):
            if name in _CLOSED and value not in _CLOSED[name]:
                raise ValueError(f"unknown {name} {value!r}: use {', '.join(_CLOSED[name])}")
            if not value or "|" in value or "=" in value:
                raise ValueError(f"in {item!r}, put commas between values and spaces between names")
        stated[name] = values
    return Answer(tuple(copied), stated)
