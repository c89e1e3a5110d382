"""A reading in plain English or Portuguese. The wording is in plain_words.toml."""

import tomllib
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path

from flexao.words import Reading, Sentence, Word

LANGUAGES = ("en", "pt")
DOUBTFUL_BELOW = 0.8


@cache
def _wording(language: str) -> dict[str, dict[str, str]]:
    tables = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    side = LANGUAGES.index(language)
    return {name: {key: both[side] for key, both in t.items()} for name, t in tables.items()}


def label(name: str, language: str = "en") -> str:
    return _wording(language)["label"][name]


def place_name(place: Mapping[str, str], language: str = "en") -> str:
    """`page 3 · speaker Ana`"""
    return " · ".join(f"{label(name, language)} {value}" for name, value in place.items())


def translated(kind: str, english: str, language: str) -> str:
    """A source, or a heading or note of a conjugation. One that is not listed stays as it is."""
    return _wording(language)[kind].get(english, english)


def category_name(upos: str, language: str = "en") -> str:
    return _wording(language)["category"].get(upos, upos)


def category_of(reading: Reading, language: str = "en") -> str:
    return reading.upos if reading.own_tagset else category_name(reading.upos, language)


def inflection_name(reading: Reading, language: str = "en") -> str:
    """`pretérito imperfeito do indicativo, 1.ª pessoa do singular`"""
    return _inflection_name(reading._replace(lemma=""), language)


def reading_name(reading: Reading, language: str = "en") -> str:
    said = (category_of(reading, language), inflection_name(reading, language))
    return ", ".join(filter(None, said))


def norm_and_base(word: Word, language: str = "en") -> list[str]:
    """Each only where it adds to the form or the lemma."""
    both = (("norm", word.norm, word.form), ("base", word.base, word.lemma))
    return [f"{label(name, language)}: {value}" for name, value, plain in both if value != plain]


def arc_name(word: Word, sentence: Sentence) -> str:
    """`nsubj ← 3 saiu`: its relation, then its head's number and form."""
    head = f" ← {word.head} {sentence.forms[word.head - 1]}" if word.head else ""
    return f"{word.deprel}{head}"


def percent(probability: float) -> str:
    if probability < 0.005:
        return "<1%"
    return f"{probability:.0%}"


@lru_cache(maxsize=8192)
def _inflection_name(reading: Reading, language: str) -> str:
    wording = _wording(language)
    own = {"upos": reading.upos, "case": reading.case, "degree": reading.degree}
    left = {name: value for name, value in (*reading.feats.items(), *own.items()) if value}
    if reading.case:  # The five-way case says more than FEATS does.
        left.pop("Case", None)
    phrases = []
    for pattern, phrase in wording["features"].items():
        wanted = dict(pair.split("=") for pair in pattern.split("|"))
        if all(name in left and value in (left[name], "*") for name, value in wanted.items()):
            phrases.append(phrase)
            left = {name: value for name, value in left.items() if wanted.get(name) != value}
    if part_of := left.pop("ExtPos", None):
        phrases.append(f"{wording['expression']['ExtPos']} ({category_name(part_of, language)})")
    phrases += [f"{name}={value}" for name, value in left.items() if name != "upos"]
    if reading.source == "guessed":
        phrases.append(label("guessed", language))
    return ", ".join(dict.fromkeys(filter(None, phrases)))
