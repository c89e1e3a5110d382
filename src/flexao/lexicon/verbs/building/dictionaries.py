"""The rarer verbs, from the Hunspell dictionaries."""

import re
from collections.abc import Iterable
from pathlib import Path

from flexao.errors import FlexaoError
from flexao.formats.decoding import read_lines
from flexao.lexicon.verbs.analysis import could_be_verb
from flexao.lexicon.verbs.building.frequencies import TELLING_CELLS, Frequencies, forms_of
from flexao.lexicon.verbs.data_files import read_words
from flexao.lexicon.verbs.grammar import grammar

_TRACE_CELLS = ("infinitive:1", *TELLING_CELLS, "participle:4")
_EUROPEAN_VERB = re.compile(r"([^/\s]+)\S*\s\[CAT=v,T=inf")
_EUROPEAN_PREFIXES = {
    "re": re.compile(r"([^/\s]+)/\S*R\S*\s\[CAT=v,T=inf"),
    "des": re.compile(r"([^/\s]+)/\S*S\S*\s\[CAT=v,T=inf"),
}
_BRAZILIAN_VERB = re.compile(r"([^/\s]+)/\S*[acdefgh]")  # the flags of its conjugations
_COMMON_WORD = 5e-7


def _infinitives(path: Path, entry: re.Pattern[str]) -> set[str]:
    matches = (entry.match(line) for line in read_lines(path))
    return {match[1] for match in matches if match and could_be_verb(match[1])}


def _prefixed(prefix: str, verb: str) -> str:
    if prefix == "re":
        return ("res" if verb[0] == "s" else "rer" if verb[0] == "r" else "re") + verb
    return prefix + verb.removeprefix("h")


def _traces(lemma: str, words: Frequencies, explained: set[str]) -> int:
    return sum(form in words and form not in explained for form in forms_of(lemma, _TRACE_CELLS))


def _is_noise(lemma: str, words: Frequencies, explained: set[str], trusted: bool) -> bool:
    """Whether a verb shows no trace of its own, and would only give common words false readings."""
    if _traces(lemma, words, explained) >= (1 if trusted else 2):
        return False
    common = [form for form in forms_of(lemma) if words.get(form, 0) > _COMMON_WORD]
    return not explained.isdisjoint(common) if trusted else bool(common)


def _relatives(verbs: set[str], words: Frequencies, explained: set[str]) -> set[str]:
    """Prefixed verbs that are in use. The dictionaries leave out many."""
    rules = grammar()
    candidates = {
        lemma
        for word in words
        if word.endswith(("r", "ou", "eu", "iu", "ndo")) and rules.bases(word)
        for lemma, _, _ in rules.splits(word)
        if lemma not in verbs
        and any(len(base) > 4 and base in verbs for base in rules.bases(lemma))
    }
    return {
        lemma
        for lemma in candidates
        if could_be_verb(lemma) and _traces(lemma, words, explained) >= 2
    }


def dictionary_verbs(folder: Path, words: Frequencies, attested: Iterable[str]) -> set[str]:
    european = _infinitives(folder / "pt_PT.dic", _EUROPEAN_VERB)
    brazilian = _infinitives(folder / "pt_BR.dic", _BRAZILIAN_VERB)
    for name, found in (("pt_PT.dic", european), ("pt_BR.dic", brazilian)):
        if not found:
            raise FlexaoError("no verb found: not the dictionary of that name", folder / name)
    for prefix, entry in _EUROPEAN_PREFIXES.items():
        european |= {_prefixed(prefix, verb) for verb in _infinitives(folder / "pt_PT.dic", entry)}
    explained = {form for verb in attested for form in forms_of(verb) if form in words}
    # The Brazilian dictionary has twice the verbs, many of them obscure: lugar, possar.
    verbs = {v for v in european | brazilian if not _is_noise(v, words, explained, v in european)}
    verbs |= _relatives(verbs.union(attested), words, explained)
    return verbs - {verb[1:] for verb in read_words("listed.txt") if verb[0] == "!"}
