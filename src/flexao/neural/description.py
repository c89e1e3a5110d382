"""What the lexicon tells the network about a word. Checkpoints store these names."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from flexao.lexicon import Lexicon
from flexao.neural.heads import lemma_part, tag_parts
from flexao.words import VERBS, Features, Reading

_WIDENED = "open"
_UNSURE = ("guessed", "unaccented")


class Candidate(NamedTuple):
    tag: tuple[str, ...]
    lemma: str
    priors: tuple[str, str]
    """Names of two weights that need no context: the corpus's evidence, and the lemma's."""


class Description(NamedTuple):
    verb: str
    """The feature for its likeliest verb lemma, or nothing."""
    features: tuple[str, ...]
    readings: Sequence[Reading]
    candidates: list[Candidate]


@lru_cache(maxsize=8192)
def _tag_features(upos: str, feats: Features, source: str) -> tuple[str, str]:
    _, inflection, person, gender, *_ = tag_parts(upos, feats, None, None)
    parts = " ".join(part.partition(":")[2] for part in (inflection, person, gender))
    kind = "VERB" if upos in VERBS else upos
    return f"c:{upos} {source}", f"t:{kind} {parts}{' ?' if source in _UNSURE else ''}"


def _evidence(count: int, total: int) -> str:
    """How well the corpus knows the word, and what share of it went to one reading."""
    if not total:
        return "unseen"
    return f"{min(total.bit_length(), 6) // 2} {min(3, 4 * count // total) if count else 'never'}"


class _Known(NamedTuple):
    counts: dict[Reading, int]
    zipfs: dict[tuple[str, str], float]
    """By lemma and category."""


def _features(core: list[Reading], known: _Known) -> tuple[str, ...]:
    features = {name for r in core for name in _tag_features(r.upos, r.feats, r.source)}
    commonest: dict[str, float] = {}
    for (_, upos), zipf in known.zipfs.items():
        if upos in ("VERB", "NOUN", "ADJ") and zipf >= commonest.get(upos, 0):
            commonest[upos] = zipf
    for upos, zipf in commonest.items():
        features.add(f"z:{upos} {round(zipf)}")
    seen: dict[str, int] = {}
    for reading, count in known.counts.items():
        if count:
            seen[reading.upos] = seen.get(reading.upos, 0) + count
    for upos, count in seen.items():
        features.add(f"n:{upos} {_evidence(count, sum(seen.values()))}")
    return tuple(sorted(features))


@lru_cache(maxsize=1 << 15)
def _candidate(
    tag: tuple[Any, ...], lemma: str, evidence: str = "", rarer: object = "", later: bool = False
) -> Candidate:
    """`tag` is a reading without its lemma."""
    upos, feats, case, degree, source, _ = tag
    priors = (f"{source} {upos} {evidence}", f"{upos} {rarer} {later:d}") if evidence else ("", "")
    return Candidate(tag_parts(upos, feats, case, degree), lemma, priors)


def _candidates(
    form: str, readings: Sequence[Reading], rivals: bool, known: _Known | None
) -> list[Candidate]:
    if known is None:
        return [_candidate(r[1:], lemma_part(form, r, rivals)) for r in readings]
    counts, zipfs = known
    total, top = sum(counts.values()), max(zipfs.values(), default=0)
    candidates, tags, last = [], set(), None
    for reading in readings:
        if (key := reading[:2]) != last:
            last, lemma, zipf = key, lemma_part(form, reading, rivals), zipfs.get(key)
            rarer = "none" if zipf is None else "unknown" if not zipf else min(3, int(top - zipf))
        evidence = _evidence(counts.get(reading, 0), total) if total else "unseen"
        tag = reading[1:4]
        candidates.append(_candidate(reading[1:], lemma, evidence, rarer, tag in tags))
        tags.add(tag)
    return candidates


class Describer:
    def __init__(self, lexicon: Lexicon, lexicon_input: bool, every_tag: list[Reading]) -> None:
        """`every_tag` switches the mask off: those tags then compete for every word."""
        self.lexicon, self._lexicon_input, self.every_tag = lexicon, lexicon_input, every_tag

    def with_lexicon(self, lexicon: Lexicon) -> "Describer":
        return Describer(lexicon, self._lexicon_input, self.every_tag)

    def __call__(self, form: str, narrowed: Sequence[Reading] | None = None) -> Description:
        lexicon, admitted = self.lexicon, self.lexicon.readings(form)
        core = [reading for reading in admitted if reading.source != _WIDENED]
        verbs = [r.lemma for r in core if r.upos in VERBS and r.source not in _UNSURE]
        rivals = len(set(verbs)) > 1
        readings = narrowed or (self._unmasked(form, admitted) if self.every_tag else admitted)
        if not self._lexicon_input:
            return Description("", (), readings, _candidates(form, readings, rivals, None))
        by_lemma = {reading[:2]: reading for reading in core}
        known = _Known(
            {r: lexicon.count(form, r) for r in admitted} if lexicon.seen(form) else {},
            {key: lexicon.zipf(reading) for key, reading in by_lemma.items()},
        )
        # The priors name a reading's source, which would be a mask by another name.
        candidates = _candidates(form, readings, rivals, None if self.every_tag else known)
        verb = f"l:{verbs[0]}" if verbs else ""
        return Description(verb, _features(core, known), readings, candidates)

    def _unmasked(self, form: str, admitted: Sequence[Reading]) -> list[Reading]:
        lemmas = {reading.upos: reading.lemma for reading in reversed(admitted)}
        have = {reading[1:5] for reading in admitted}
        others = (tag for tag in self.every_tag if tag[1:5] not in have)
        return [*admitted, *(Reading(lemmas.get(tag.upos, form), *tag[1:]) for tag in others)]
