"""The verbs we know, and how common each is."""

from functools import cache

from flexao.lexicon.verbs.data_files import DATA
from flexao.tables import read_mapping

# Two files, because their licences differ.
ATTESTED = "lemmas.tsv"
FROM_DICTIONARY = "dictionary-lemmas.tsv"


@cache
def known_verbs() -> dict[str, str]:
    """Zipf frequencies by lemma, left as text: converting them all would slow start-up."""
    verbs: dict[str, str] = {}
    for path in (DATA / FROM_DICTIONARY, DATA / ATTESTED):
        if path.name == ATTESTED or path.exists():
            verbs.update(read_mapping(path))
    return verbs


def verb_zipf(lemma: str) -> float:
    """log10 of the verb's occurrences, in all its forms, per billion words; 0 when unknown."""
    return float(known_verbs().get(lemma, 0))
