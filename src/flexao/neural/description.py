"""What the lexicon tells the network about a word. Checkpoints store these names."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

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
        priors = [("", "")] * len(readings)
        verb, features = "", set[str]()
        if self._lexicon_input:
            counts = {r: lexicon.count(form, r) for r in admitted} if lexicon.seen(form) else {}
            zipfs = {(r.lemma, r.upos): lexicon.zipf(r) for r in core}
            verb = f"l:{verbs[0]}" if verbs else ""
            features = self._features(core, counts, zipfs)
            # The priors name a reading's source, which would be a mask by another name.
            if not self.every_tag:
                priors = self._priors(readings, counts, zipfs)
        candidates = [
            Candidate(tag_parts(*reading[1:5]), lemma_part(form, reading, rivals), prior)
            for reading, prior in zip(readings, priors, strict=True)
        ]
        return Description(verb, tuple(sorted(features)), readings, candidates)

    @staticmethod
    def _features(
        core: list[Reading], counts: dict[Reading, int], zipfs: dict[tuple[str, str], float]
    ) -> set[str]:
        features = {name for r in core for name in _tag_features(r.upos, r.feats, r.source)}
        commonest: dict[str, float] = {}
        for (_, upos), zipf in zipfs.items():
            commonest[upos] = max(zipf, commonest.get(upos, 0))
        features.update(
            f"z:{upos} {round(zipf)}"
            for upos, zipf in commonest.items()
            if upos in ("VERB", "NOUN", "ADJ")
        )
        seen: dict[str, int] = {}
        for reading, count in counts.items():
            if count:
                seen[reading.upos] = seen.get(reading.upos, 0) + count
        total = sum(seen.values())
        features.update(f"n:{upos} {_evidence(count, total)}" for upos, count in seen.items())
        return features

    @staticmethod
    def _priors(
        readings: Sequence[Reading],
        counts: dict[Reading, int],
        zipfs: dict[tuple[str, str], float],
    ) -> list[tuple[str, str]]:
        total, top = sum(counts.values()), max(zipfs.values(), default=0)
        priors, tags = [], set()
        for reading in readings:
            lemma, upos, feats, case = reading[:4]
            zipf = zipfs.get((lemma, upos))
            rarer = "none" if zipf is None else "unknown" if not zipf else min(3, int(top - zipf))
            later = (upos, feats, case) in tags
            tags.add((upos, feats, case))
            evidence = _evidence(counts.get(reading, 0), total) if total else "unseen"
            priors.append((f"{reading.source} {upos} {evidence}", f"{upos} {rarer} {later:d}"))
        return priors

    def _unmasked(self, form: str, admitted: Sequence[Reading]) -> list[Reading]:
        lemmas = {reading.upos: reading.lemma for reading in reversed(admitted)}
        have = {reading[1:5] for reading in admitted}
        others = (tag for tag in self.every_tag if tag[1:5] not in have)
        return [*admitted, *(Reading(lemmas.get(tag.upos, form), *tag[1:]) for tag in others)]
