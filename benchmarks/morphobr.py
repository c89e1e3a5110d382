"""The verb analyser against MorphoBr, for the verbs of the treebanks' train and dev files.

    FLEXAO_DATA=DIR python benchmarks/morphobr.py [--disagreements FILE]

A reading is a form, a lemma and finite features. Recall is over MorphoBr's readings of those verbs;
precision is over our readings, with those lemmas, of every form that either side gives them.
"""

import argparse
import time
from collections import Counter
from pathlib import Path

from flexao.formats.decoding import read_lines
from flexao.lexicon.verbs import analyse_verb, guess_verb, paradigm, verb_zipf
from flexao.locations import data_folder
from flexao.words.features import Features

TENSES = {
    "PRS": ("Ind", "Pres"), "PRF": ("Ind", "Past"), "IMPF": ("Ind", "Imp"), "PQP": ("Ind", "Pqp"),
    "FUT": ("Ind", "Fut"), "COND": ("Cnd", None), "SBJR": ("Sub", "Pres"), "SBJP": ("Sub", "Imp"),
    "SBJF": ("Sub", "Fut"), "IMP": ("Imp", None),
}  # fmt: skip
FINITE = {
    f"V+{tag}+{person}+{number_tag}": Features.of(
        {"Mood": mood, "Tense": tense, "Person": person, "Number": number, "VerbForm": "Fin"}
    )
    for tag, (mood, tense) in TENSES.items()
    for person in "123"
    for number_tag, number in (("SG", "Sing"), ("PL", "Plur"))
}


def treebank_verbs(data):
    files = [f for part in ("train", "dev") for f in data.glob(f"*/pt_*-ud-{part}.conllu*")]
    rows = (line.split("\t") for file in files for line in read_lines(file))
    return {row[2].lower() for row in rows if len(row) > 3 and row[3] in ("VERB", "AUX")}


def morphobr_readings(path, lemmas):
    readings = set()
    for line in read_lines(path):
        form, _, analysis = line.strip().partition("\t")
        lemma, _, tags = analysis.partition("+")
        if lemma in lemmas and tags in FINITE:
            readings.add((form, lemma, FINITE[tags]))
    return readings


def our_readings(analyse, forms, lemmas):
    return {
        (form, reading.lemma, reading.feats)
        for form in forms
        for reading in analyse(form)
        if reading.lemma in lemmas and "VerbForm=Fin" in reading.feats
    }


def share(part, whole):
    return f"{100 * len(part) / len(whole):.2f}%  ({len(part):,} of {len(whole):,})"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--disagreements", type=Path, help="write them to this file")
    arguments = parser.parse_args()
    data = data_folder()
    theirs = morphobr_readings(data / "morphobr" / "verbs.dict.xz", treebank_verbs(data))
    lemmas = {lemma for _, lemma, _ in theirs}
    known = {lemma for lemma in lemmas if verb_zipf(lemma)}
    notes = {}
    for lemma in known:
        for form, feats, note in paradigm(lemma):
            notes.setdefault((form, lemma, feats), note)
    forms = {form for form, _, _ in (*theirs, *notes)}
    start = time.process_time()
    for form in forms:
        analyse_verb(form)
    microseconds = 1e6 * (time.process_time() - start) / len(forms)
    ours = our_readings(analyse_verb, forms, lemmas)
    guessed = our_readings(guess_verb, {form for form, _, _ in theirs - ours}, lemmas)
    plain = {reading for reading in ours if notes.get(reading) == ""}

    print(f"verbs                    {len(lemmas):,}, of which {len(known):,} in the inventory")
    print(f"recall                   {share(theirs & ours, theirs)}")
    print(f"recall, with guesses     {share(theirs & (ours | guessed), theirs)}")
    print(f"precision                {share(theirs & ours, ours)}")
    print(f"precision, plain forms   {share(theirs & plain, plain)}")
    print(f"analysis                 {microseconds:.1f} µs a form")
    disagreements = sorted(
        [
            ("missing", "verb" * (r[1] not in known) or "form", r[1], r[0], r[2])
            for r in theirs - ours
        ]
        + [("extra", notes.get(r, "other") or "plain", r[1], r[0], r[2]) for r in ours - theirs]
    )
    for (side, kind), count in Counter(row[:2] for row in disagreements).most_common():
        print(f"{count:7,}  {side}: {kind}")
    if arguments.disagreements:
        lines = ("\t".join(row) + "\n" for row in disagreements)
        arguments.disagreements.write_text("".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main()
