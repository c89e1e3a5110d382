"""Examples of me, te and nos as accusative and dative, from pronouns that show their case.

`viu-a` and `deu-lhe` are never in doubt, so `viu-me` and `deu-me` made from them are labelled
better than any teacher could: raw text then teaches which verbs take which case.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from random import Random

from flexao.augment.conjugation import spellings
from flexao.augment.pronouns import EU, NOS, TU
from flexao.words import VERBS, Reading

_AFTER_SHORTENED_VERB = {"lo", "la", "los", "las"}
_PLAIN = {"o", "a", "os", "as", "no", "na", "nas", "lhe", "lhes"}
_PERSONS = (EU, EU, TU, NOS)
_REACH = 4
"""A verb this near may govern the pronoun, which would be reflexive if they agreed."""


class CliticSwapper:
    """Remembers the verbs it has met, so give it the sentences of one text in order."""

    def __init__(self, share: float, chance: Random) -> None:
        self._share, self._chance = share, chance
        self._uses: Counter[tuple[str, str | None]] = Counter()

    def swaps(
        self, forms: Sequence[str], readings: Sequence[Reading]
    ) -> Iterator[tuple[int, str, Reading]]:
        """The index, form and reading of each word to replace."""
        for index, (form, reading) in enumerate(zip(forms, readings, strict=True)):
            if reading.case not in ("accusative", "dative"):
                continue
            host = _host(readings, index)
            if host is None or not (form in _PLAIN or form in _AFTER_SHORTENED_VERB):
                continue
            verb = readings[host]
            self._uses[verb.lemma, reading.case] += 1
            # With a verb of giving or saying, the accusative is a thing and never a speaker.
            usual = self._uses[verb.lemma, "accusative"] > self._uses[verb.lemma, "dative"]
            if self._chance.random() >= self._share or not (usual or reading.case == "dative"):
                continue
            person = self._chance.choice(_PERSONS)
            near = readings[max(0, index - _REACH) : index + _REACH]
            if any(r.upos in VERBS and r.feats.get("Person") == person.person for r in near):
                continue
            if form in _AFTER_SHORTENED_VERB:
                whole = spellings(verb.lemma, verb.feats, None)
                if host > index or not whole:
                    continue
                yield host, whole[0].capitalize() if forms[host].istitle() else whole[0], verb
            new = person.pronoun(reading.case, "obj", None)
            yield index, new.form, Reading(new.lemma, new.upos, new.feats, new.case)


def _host(readings: Sequence[Reading], clitic: int) -> int | None:
    """The one verb beside the pronoun; None when another pronoun or verb leaves a doubt."""
    beside = [index for index in (clitic - 1, clitic + 1) if 0 <= index < len(readings)]
    verbs = [index for index in beside if readings[index].upos in VERBS]
    clustered = any(readings[i].case in ("accusative", "dative", "reflexive") for i in beside)
    return verbs[0] if len(verbs) == 1 and not clustered else None
