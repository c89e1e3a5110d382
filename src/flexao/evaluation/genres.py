"""Wrong words per thousand on labelled sentences, by genre."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from flexao.errors import FlexaoError
from flexao.evaluation.genre_labels import (
    CASE_CODES,
    CLITICS,
    TENSE_CODES,
    Answer,
    LabelledLine,
    read_genre_labels,
    segmented,
    words_at,
)
from flexao.evaluation.tables import Figure, Table
from flexao.evaluation.verdicts import tally
from flexao.formats.word_keys import sentence_hash, solid, solid_spans, text_hash
from flexao.tagger import Tagger
from flexao.words import VERBS, Reading, Sentence

_CODE_OF_CASE = {case: code for code, case in CASE_CODES.items()}
_CODE_OF_TENSE = {tense: code for code, tense in TENSE_CODES.items()}


def score_genres(path: Path, tagger: Tagger, encoding: str | None = None) -> dict[str, Any]:
    """`per_thousand`, `wrong` and `words`, each by genre and for `all`; `case`; `errors`."""
    if tagger.lexicon.own_tagset:
        raise FlexaoError("genre labels need a model with UD categories", path)
    lines = read_genre_labels(path, encoding)
    return _scores(lines, list(tagger.tag_sentences(segmented(lines, tagger.segmenter))))


def score_predicted_genres(
    path: Path, system: Sequence[Sentence], encoding: str | None = None
) -> dict[str, Any]:
    """`system` is another tagger's output, with a sentence for each row."""
    lines = read_genre_labels(path, encoding)
    if len(lines) != len(system):
        raise FlexaoError(f"it has {len(lines)} sentences, and the prediction {len(system)}", path)
    for line, sentence in zip(lines, system, strict=True):
        if sentence_hash(sentence) != text_hash(line.text):
            raise FlexaoError("the prediction's tokens do not spell this text", path, line.line)
        places = [place for place, character in enumerate(line.text) for _ in solid(character)]
        sentence.spans = [
            (places[start], places[end - 1] + 1) if start < end else (0, 0)
            for start, end in solid_spans(sentence)
        ]
        sentence.readings = list(map(_with_stated_case, sentence.readings))
    return _scores(lines, system)


def _with_stated_case(reading: Reading) -> Reading:
    marked = "ref" if reading.feats.get("Reflex") else (reading.feats.get("Case") or "").lower()
    return reading._replace(case=reading.case or CASE_CODES.get(f"C:{marked}"))


def _is_right(answer: Answer, form: str, reading: Reading) -> bool:
    reading = reading._replace(lemma=reading.lemma.lower())
    return any(constraint.admits(reading) for constraint in answer.label(form))


def _scores(lines: Sequence[LabelledLine], system: Sequence[Sentence]) -> dict[str, Any]:
    words: Counter[str] = Counter()
    wrong: Counter[str] = Counter()
    clitics: dict[str, list[bool]] = {}
    errors = []
    for line, sentence in zip(lines, system, strict=True):
        for answer in line.answers:
            indices = words_at(answer, sentence.spans or ())
            found = [(sentence.forms[index], sentence.readings[index]) for index in indices]
            right = any(_is_right(answer, *word) for word in found)
            for name in ("all", line.genre):
                words[name] += 1
                wrong[name] += not right
            if all(cases := [CASE_CODES.get(code, "") for code in sorted(answer.codes.split("|"))]):
                clitics.setdefault(" or ".join(cases), []).append(right)
            if not right:
                errors.append(_error(line, answer, found))
    names = ["all", *sorted(words.keys() - {"all"})]
    by_case = {case: tally(sum(found), len(found)) for case, found in sorted(clitics.items())}
    verdicts = [right for found in clitics.values() for right in found]
    return {
        "per_thousand": {name: round(1000 * wrong[name] / words[name], 1) for name in names},
        "wrong": {name: wrong[name] for name in names},
        "words": {name: words[name] for name in names},
        "case": {**tally(sum(verdicts), len(verdicts)), "cases": by_case},
        "errors": errors,
    }


def _error(
    line: LabelledLine, answer: Answer, found: Sequence[tuple[str, Reading]]
) -> dict[str, Any]:
    return {
        "line": line.line,
        "genre": line.genre,
        "token": line.text[answer.start : answer.end],
        "expected": f"{answer.lemmas} {answer.codes}",
        "found": " ".join(f"{reading.lemma} {_code(form, reading)}" for form, reading in found),
        "sentence": line.text,
    }


def _code(form: str, reading: Reading) -> str:
    """A reading in the labels' own notation."""
    feats = reading.feats
    gender, number = ((feats.get(name) or "-")[0].lower() for name in ("Gender", "Number"))
    if reading.upos in ("NOUN", "ADJ"):
        return f"{reading.upos[0]}:{gender}{number}"
    if reading.upos not in VERBS:
        case = _CODE_OF_CASE.get(reading.case or "") if form.lower() in CLITICS else None
        return case or ("P" if reading.upos == "PROPN" else "F")
    mood, verb_form = feats.get("Mood") or "", (feats.get("VerbForm") or "").lower()
    if verb_form == "part":
        return f"V:part-{gender}{number}"
    tense = _CODE_OF_TENSE.get((mood, feats.get("Tense"))) or _CODE_OF_TENSE.get((mood, None))
    person = feats.get("Person")
    return f"V:{tense or verb_form}" + (f"-{person}{number}" if person else "")


def genre_tables(result: dict[str, Any], with_errors: bool) -> Iterator[Table]:
    rows = [
        [name, Figure(f"{rate:.1f}"), result["wrong"][name], result["words"][name]]
        for name, rate in result["per_thousand"].items()
    ]
    yield Table("Wrong words", ("genre", "per thousand", "wrong", "words"), rows)
    totals, case = ("accuracy", "right", "total"), result["case"]
    counted = {"all": case, **case["cases"]} if case["total"] else {}
    rows = [[name, *(found[total] for total in totals)] for name, found in counted.items()]
    yield Table(f"Case of {', '.join(CLITICS)}", ("label", *totals), rows)
    if with_errors and (errors := result["errors"]):
        yield Table("Errors", list(errors[0]), [list(error.values()) for error in errors])
