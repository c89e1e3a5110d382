"""A corpus's ambiguity profile, after chapter 3 of Pinto (2016)."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any

from flexao.evaluation.groups import verb_readings
from flexao.evaluation.pronouns import PROBLEMS
from flexao.evaluation.scores import all_forms, all_readings, percent
from flexao.evaluation.tables import Table
from flexao.lexicon import Lexicon
from flexao.words import VERBS, Reading, Sentence
from flexao.words.normal import normal_form

_Aspect = Callable[[Reading], Hashable]
_VERB_FEATURES: dict[str, _Aspect] = {
    # As in the STRING tag, the infinitives, gerund and participle are moods.
    "mood": lambda reading: reading.tag[2],
    "tense": lambda reading: reading.feats.get("Tense"),
    "person": lambda reading: reading.feats.get("Person"),
    "number": lambda reading: reading.feats.get("Number"),
    "gender": lambda reading: reading.feats.get("Gender"),
}
_SHARE = ("words", "percent", "forms")


def _values(readings: Sequence[Reading], aspect: _Aspect) -> int:
    return len({aspect(reading) for reading in readings} - {None})


def _share(forms: Counter[str], total: int) -> dict[str, Any]:
    return {"words": forms.total(), "percent": percent(forms.total(), total), "forms": len(forms)}


def _word_profile(
    forms: Sequence[str], gold: Sequence[Reading], lexicon: Lexicon, top: int
) -> dict[str, Any]:
    ambiguous: dict[str, Counter[str]] = {"reading": Counter(), "category": Counter()}
    sizes: Counter[int] = Counter()
    for form, count in Counter(forms).items():
        readings = lexicon.analyse(form)
        sizes[len(readings)] += count
        if len(readings) > 1:
            ambiguous["reading"][form.lower()] += count
        if _values(readings, lambda reading: reading.upos) > 1:
            ambiguous["category"][form.lower()] += count
    attested: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for form, reading in zip(forms, gold, strict=True):
        attested[form.lower()][reading.upos] += 1
    # Ranked by the errors that always choosing the commonest category would make.
    lost = Counter({form: seen.total() - max(seen.values()) for form, seen in attested.items()})
    return {
        "mean_readings": round(sum(size * n for size, n in sizes.items()) / len(forms), 2),
        "readings": {str(size): sizes[size] for size in sorted(sizes)},
        "ambiguous": {name: _share(found, len(forms)) for name, found in ambiguous.items()},
        "hardest": [
            {
                "form": form,
                "words": attested[form].total(),
                "gold": dict(attested[form].most_common()),
            }
            for form, _ in (+lost).most_common(top)
        ],
    }


def _verb_profile(forms: Sequence[str], gold: Sequence[Reading], top: int) -> dict[str, Any]:
    lemmas: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for form, reading in zip(forms, gold, strict=True):
        if reading.upos in VERBS:
            lemmas[form.lower()][reading.lemma] += 1
    counts = Counter({form: found.total() for form, found in lemmas.items()})

    def ambiguous_in(aspect: _Aspect) -> Counter[str]:
        return Counter({f: n for f, n in counts.items() if _values(verb_readings(f), aspect) > 1})

    def described(form: str) -> dict[str, Any]:
        tags: defaultdict[str, list[str]] = defaultdict(list)
        for reading in verb_readings(form):
            tags[reading.lemma].append(reading.tag)
        gold_lemmas = dict(lemmas[form].most_common())
        return {"form": form, "words": counts[form], "tags": dict(tags), "gold": gold_lemmas}

    kinds = {
        "inflection": ambiguous_in(lambda reading: reading.feats),
        "lemma": ambiguous_in(lambda reading: reading.lemma),
    }
    kinds["both"] = kinds["inflection"] & kinds["lemma"]
    features = {}
    for name, aspect in _VERB_FEATURES.items():
        found = ambiguous_in(aspect)
        instances = sum(n * _values(verb_readings(form), aspect) for form, n in found.items())
        features[name] = {**_share(found, counts.total()), "instances": instances}
    return {
        **_share(counts, len(forms)),
        "ambiguous": {name: _share(found, counts.total()) for name, found in kinds.items()},
        "features": features,
        "commonest": {
            name: [described(form) for form, _ in found.most_common(top)]
            for name, found in kinds.items()
        },
    }


def ambiguity_profile(
    sentences: Sequence[Sentence], lexicon: Lexicon, top: int = 10
) -> dict[str, Any]:
    forms, gold = [normal_form(form) for form in all_forms(sentences)], all_readings(sentences)
    cases = Counter((form.lower(), r.case) for form, r in zip(forms, gold, strict=True) if r.case)
    return {
        "sentences": len(sentences),
        "words": len(forms),
        "forms": len({form.lower() for form in forms}),
        "categories": dict(Counter(reading.upos for reading in gold).most_common()),
        **_word_profile(forms, gold, lexicon, top),
        "verbs": _verb_profile(forms, gold, top),
        "pronouns": {
            name: {
                case: {form: cases[form, case] for form in problem.ambiguous_forms}
                for case in problem.cases
            }
            for name, problem in PROBLEMS.items()
        },
    }


def _counts(counts: dict[str, int]) -> str:
    return ", ".join(f"{name} {count:,}" for name, count in counts.items())


def _shares(title: str, shares: dict[str, Any], *more: str, note: str = "") -> Table:
    names = (*_SHARE, *more)
    rows = [[kind, *(share[name] for name in names)] for kind, share in shares.items()]
    return Table(title, ("ambiguous in", *names), rows, note)


def _verb_tables(verbs: dict[str, Any]) -> Iterator[Table]:
    yield Table("Verbs", _SHARE, [[verbs[name] for name in _SHARE]])
    yield _shares("Ambiguous verbs", verbs["ambiguous"])
    yield _shares(
        "Ambiguous verbs, by feature",
        verbs["features"],
        "instances",
        note="instances: each ambiguous word counts once for every value that it admits.",
    )
    for kind, entries in verbs["commonest"].items():
        rows = [
            [
                entry["form"],
                entry["words"],
                _counts(entry["gold"]),
                "; ".join(f"{lemma} {' '.join(tags)}" for lemma, tags in entry["tags"].items()),
            ]
            for entry in entries
        ]
        title = f"Commonest verb forms ambiguous in {kind.replace('both', 'lemma and inflection')}"
        yield Table(title, ("form", "words", "gold lemmas", "admissible"), rows)


def profile_tables(profile: dict[str, Any]) -> Iterator[Table]:
    sizes = [profile[name] for name in ("sentences", "words", "forms", "mean_readings")]
    yield Table("Corpus", ("sentences", "words", "forms", "readings a word"), [sizes])
    yield Table(
        "Categories",
        ("category", "words", "percent"),
        [[name, n, percent(n, profile["words"])] for name, n in profile["categories"].items()],
    )
    yield _shares("Ambiguous words", profile["ambiguous"])
    yield Table(
        "Forms most often outside their commonest category",
        ("form", "words", "gold categories"),
        [[entry["form"], entry["words"], _counts(entry["gold"])] for entry in profile["hardest"]],
    )
    if profile["verbs"]["words"]:
        yield from _verb_tables(profile["verbs"])
    for problem, cases in profile["pronouns"].items():
        rows = [[case, *forms.values(), sum(forms.values())] for case, forms in cases.items()]
        if any(row[-1] for row in rows):
            header = ("case", *next(iter(cases.values())), "total")
            yield Table(f"Pronouns: {problem}", header, rows, "Case is derived from the tree.")
