"""Hyphenated compounds, from the parts that inflect."""

from functools import cache

from flexao.lexicon.nominals.inventory import (
    AGREEMENT,
    Parse,
    likeliest_singular,
    parse_by_ending,
    parse_known,
)
from flexao.lexicon.tables import rows
from flexao.lexicon.units import by_lookup
from flexao.lexicon.verbs import analyse_verb
from flexao.words.reading import Reading


@cache
def _prefixes() -> frozenset[str]:
    return frozenset(prefix for (line,) in rows("prefixes.tsv", 1) for prefix in line.split())


def _nominal(part: str) -> list[Parse]:
    listed = [r[:3] for r in by_lookup.analyse(part) if r.upos in ("NOUN", "ADJ")]
    return parse_known(part) + listed or parse_by_ending(part)


def _headed_by_last(start: str, last: str) -> list[Parse]:
    """ex-ministros, luso-brasileiras"""
    return [(f"{start}-{lemma}", upos, feats) for lemma, upos, feats in _nominal(last)]


def _headed_by_first(parts: list[str]) -> list[Parse]:
    """fins-de-semana, segundas-feiras, and a verb with its object: guarda-chuvas"""
    first, *rest = parts
    singular = likeliest_singular(first)
    plural = singular != first
    if len(rest) == 1 and plural:
        rest = [likeliest_singular(rest[0])]
    lemma = "-".join([singular, *rest])
    genders = [feats["Gender"] for _, _, feats in _nominal(first)]
    parses = [(lemma, "NOUN", AGREEMENT[g, "Plur" if plural else "Sing"]) for g in genders]
    if len(rest) == 1 and not plural:
        last = likeliest_singular(rest[0])
        if last != rest[0]:
            parses = []
        if any("Person=3|Tense=Pres" in verb.feats for verb in analyse_verb(first)):
            parses.append((lemma, "NOUN", AGREEMENT["Masc", "Sing"]))
            if last != rest[0]:
                parses.append((f"{first}-{last}", "NOUN", AGREEMENT["Masc", "Plur"]))
    return parses


def analyse(word: str) -> list[Reading]:
    parts = word.split("-")
    if len(parts) < 2 or not all(parts):
        return []
    start, _, last = word.rpartition("-")
    if parts[0] not in _prefixes():
        parses = _headed_by_first(parts)
        if len(parts) == 2:
            # After a plural the last part only agrees, so it names no lemma of its own.
            agreeing = likeliest_singular(start) != start
            parses += [] if agreeing else _headed_by_last(start, last)
    elif len(parts) > 2:
        parses = [(f"{parts[0]}-{lemma}", *tag) for lemma, *tag in _headed_by_first(parts[1:])]  # type: ignore[misc]
        parses += _headed_by_last(start, last)
    else:
        parses = _headed_by_last(start, last)
        verbs = [v for v in analyse_verb(last) if not parse_known(last) or "=Fin" not in v.feats]
        parses += [(f"{start}-{verb.lemma}", verb.upos, verb.feats) for verb in verbs]
    return [Reading(*parse, source="compound") for parse in parses]
