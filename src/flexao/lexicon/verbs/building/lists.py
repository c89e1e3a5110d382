"""Writing the two lists of verbs, each under its licence."""

from pathlib import Path

from flexao.atomic import write_text
from flexao.lexicon.verbs.building.attested import attested_verbs
from flexao.lexicon.verbs.building.dictionaries import dictionary_verbs
from flexao.lexicon.verbs.building.frequencies import Frequencies, VerbFrequencies
from flexao.lexicon.verbs.inventory import ATTESTED, FROM_DICTIONARY

_HEADERS = {
    ATTESTED: """\
# Verbs and their Zipf frequencies. Written by `flexao build verbs`; corrections go in listed.txt.
# Derived from the data of wordfreq (Robyn Speer; its README credits the corpora). CC BY-SA 4.0.
""",
    FROM_DICTIONARY: """\
# Further verbs, written by `flexao build verbs`: infinitives from the Hunspell dictionaries
# pt_PT, (c) 2006-2012 José João de Almeida, Rui Vilela and Alberto Simões, and pt_BR (VERO),
# (c) 2006-2013 Raimundo Santos Moura. Both are offered under the Mozilla Public License, and so
# this file, and no other, is subject to its version 2.0: https://mozilla.org/MPL/2.0/.
# flexao works without it.
""",
}


def build_inventory(words: Frequencies, dictionaries: Path, folder: Path) -> dict[str, int]:
    """Write both lists to `folder`; return how many verbs each has."""
    frequencies = VerbFrequencies(words)
    attested = attested_verbs(words, frequencies)
    further = dictionary_verbs(dictionaries, words, attested)
    lists = {
        ATTESTED: attested,
        FROM_DICTIONARY: {verb: frequencies.zipf(verb) for verb in further - attested.keys()},
    }
    for name, verbs in lists.items():
        lines = (f"{verb}\t{zipf:.1f}\n" for verb, zipf in sorted(verbs.items()))
        write_text(folder / name, _HEADERS[name] + "".join(lines))
    return {name: len(verbs) for name, verbs in lists.items()}
