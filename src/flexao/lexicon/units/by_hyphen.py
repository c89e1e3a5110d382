"""Compounds and prefixed words, from the parts that inflect."""

from functools import cache

from flexao.lexicon.nominals.inventory import (
    AGREEMENT,
    Parse,
    likeliest_singular,
    parse_by_ending,
    parse_known,
    parse_singular,
)
from flexao.lexicon.tables import rows
from flexao.lexicon.units import by_lookup
from flexao.lexicon.verbs import analyse_whole_verb, guess_whole_verb
from flexao.words.reading import Reading

# Before a participle these make an adjective: there is no verb recém-criar.
_ADVERBS = ("bem", "mal", "recém", "não", "ex", "semi")
_SHORTEST_PREFIX, _SHORTEST_BASE = 3, 5


@cache
def _prefixes() -> frozenset[str]:
    return frozenset(prefix for (line,) in rows("prefixes.tsv", 1) for prefix in line.split())


def _nominal(part: str) -> list[Parse]:
    listed = [r[:3] for r in by_lookup.analyse(part) if r.upos in ("NOUN", "ADJ")]
    return parse_known(part) + listed or parse_by_ending(part)


def _headed_by_last(start: str, last: str) -> list[Parse]:
    """ex-ministros, luso-brasileiras"""
    return [(f"{start}-{lemma}", upos, feats) for lemma, upos, feats in _nominal(last)]


def _listed_plural(parts: list[str]) -> list[Parse]:
    """A known compound whose first part inflects: meias-finais, pores-do-sol, anos-luz."""
    first, *rest = parts
    if (singular := likeliest_singular(first)) == first:
        return []
    tails = (rest, [*rest[:-1], likeliest_singular(rest[-1])])
    lemmas = ["-".join([singular, *tail]) for tail in tails]
    return next(filter(None, (parse_singular(lemma, "Plur") for lemma in lemmas)), [])


def _headed_by_first(parts: list[str]) -> list[Parse]:
    """fins-de-semana, palavras-chave, cirurgiões-dentistas"""
    first, *rest = parts
    singular = likeliest_singular(first)
    number = "Sing" if singular == first else "Plur"
    if len(rest) == 1 and number == "Plur":
        rest = [likeliest_singular(rest[0])]
    heads = _nominal(first)
    nouns = [head for head in heads if head[1] == "NOUN"]
    lemma = "-".join([singular, *rest])
    return [(lemma, "NOUN", AGREEMENT[feats["Gender"], number]) for _, _, feats in nouns or heads]


def _of_two(first: str, last: str) -> list[Parse]:
    if likeliest_singular(first) != first:
        nouns = _headed_by_first([first, last])
        # sociais-democratas, surdos-mudos
        adjectives = [p for p in _nominal(last) if p[1] == "ADJ" and _is(first, "ADJ")]
        start = likeliest_singular(first)
        return nouns + [(f"{start}-{lemma}", upos, feats) for lemma, upos, feats in adjectives]
    word, plural = f"{first}-{last}", likeliest_singular(last) != last
    if _is(first, "ADJ") and first[-1] != "a" and any(p[1] == "ADJ" for p in _nominal(last)):
        # político-partidárias, azul-claro
        return _headed_by_last(first, last)
    if any("Sing|Person=3|Tense=Pres" in verb.feats for verb in analyse_whole_verb(first)):
        # A verb with its object is masculine, and a plural object stays so: o porta-aviões.
        numbers = ("Sing", "Plur") if plural else ("Sing",)
        nouns = [] if plural or not _is(first, "NOUN") else _headed_by_first([first, last])
        return nouns + [(word, "NOUN", AGREEMENT["Masc", number]) for number in numbers]
    if plural:
        return _headed_by_last(first, last)
    by_last = [p for p in _headed_by_last(first, last) if p[1] == "ADJ" or not _is(first, "NOUN")]
    return _headed_by_first([first, last]) + by_last


def _is(part: str, upos: str) -> bool:
    return any(parse[1] == upos for parse in parse_known(part))


def _after_prefix(prefix: str, last: str) -> list[Parse]:
    verbs = analyse_whole_verb(last)
    if prefix not in _ADVERBS:
        usable = [v for v in verbs if not parse_known(last) or "=Fin" not in v.feats]
        verbal = [(f"{prefix}-{verb.lemma}", verb.upos, verb.feats) for verb in usable]
        return _headed_by_last(prefix, last) + verbal
    masculine = f"{prefix}-{last.removesuffix('s')[:-1]}o"
    adjectives: list[Parse] = [
        (masculine, "ADJ", AGREEMENT[verb.feats["Gender"], verb.feats["Number"]])
        for verb in verbs
        if "Gender" in verb.feats and last.endswith(("o", "a", "os", "as"))
    ]
    return adjectives + (
        _headed_by_last(prefix, last) if parse_known(last) or not adjectives else []
    )


def analyse(word: str) -> list[Reading]:
    parts = word.split("-")
    if len(parts) < 2 or not all(parts):
        return []
    if listed := _listed_plural(parts):
        return [Reading(*parse, source="nominal") for parse in listed]
    first, *rest = parts
    if first not in _prefixes():
        parses = _headed_by_first(parts) if rest[1:] else _of_two(*parts)
    elif not rest[1:]:
        parses = _after_prefix(*parts)
    else:
        inner = parse_known("-".join(rest)) or _listed_plural(rest) or _headed_by_first(rest)
        parses = [(f"{first}-{lemma}", upos, feats) for lemma, upos, feats in inner]
        if rest[0] in _prefixes():
            parses = _headed_by_last("-".join(parts[:-1]), parts[-1])
    return [Reading(*parse, source="compound") for parse in parses]


@cache
def _solid_prefixes() -> tuple[str, ...]:
    long = [prefix for prefix in _prefixes() if len(prefix) >= _SHORTEST_PREFIX]
    return tuple(sorted(long, key=lambda prefix: (-len(prefix), prefix)))


def prefixed(word: str) -> list[Reading]:
    """`microrregiões` and `subtotais` inflect as their bases do, and have their gender."""
    if not word.startswith(_solid_prefixes()):
        return []
    for prefix in filter(word.startswith, _solid_prefixes()):
        base = word[len(prefix) :]
        start = prefix + base[0] if base.startswith(("rr", "ss")) else prefix
        if len(base) >= _SHORTEST_BASE and (parses := parse_known(word[len(start) :])):
            found = [Reading(start + p[0], *p[1:], source="compound") for p in parses]
            return [*found, *(guess_whole_verb(word) if analyse_whole_verb(base) else ())]
    return []
