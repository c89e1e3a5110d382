"""Learns open rules from the words that the mask would miss were they left out of the corpus."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator

from flexao.lexicon.learnt.entries import entry
from flexao.lexicon.learnt.labels import Label, Labels
from flexao.lexicon.learnt.slips import Corrector, without_slips
from flexao.lexicon.learnt.vetting import completed, without_context
from flexao.lexicon.open_readings import (
    ANY,
    LEMMAS,
    OWN_LEMMA,
    FormReadings,
    OpenRule,
    OpenRules,
    VerbUse,
    casing,
)
from flexao.words.features import NO_FEATURES, Features
from flexao.words.gold import agrees
from flexao.words.reading import UD_CATEGORIES, UNSTATED, VERBS, Reading

# A rule is kept when it rescues this many words, and this share of the words it adds a reading to.
_LEAST_RESCUED = 2
_LEAST_YIELD = 0.0002
_LEVELS = 4


def verb_uses(counts: Counter[tuple[str, Reading]]) -> list[VerbUse]:
    uses = {
        VerbUse(
            gold.lemma, gold.upos, NO_FEATURES if gold.upos == "AUX" else Features("ExtPos=AUX")
        )
        for _, gold in counts
        if gold.upos == "AUX" or (gold.upos == "VERB" and "ExtPos=AUX" in gold.feats)
    }
    return sorted(uses)


def _left_out(labels: list[Label], form: str, gold: Reading) -> list[Label]:
    capitalised = form != form.lower()
    return [
        label._replace(times=label.times - 1) if same else label
        for label in labels
        if not (same := label.capitalised == capitalised and label.gold[:4] == gold[:4])
        or label.times > 1
    ]


def _rescues(form: str, gold: Reading, known: FormReadings) -> Iterator[OpenRule]:
    """The rules that would admit `gold`. None gives a verb a new inflection, or omits a case."""
    if gold.upos not in UD_CATEGORIES or (gold.upos == "PRON" and "PronType=Prs" in gold.feats):
        return
    # Closed classes are listed, and a typing error says nothing about other words.
    if gold.upos in ("DET", "PRON") and "PronType" not in gold.feats or "Typo" in gold.feats:
        return
    if "NumType" in gold.feats and casing(form) == "lower":
        return
    is_verb = gold.upos in VERBS or "VerbForm=Fin" in gold.feats
    if gold.lemma == UNSTATED:
        lemmas = ["form" if gold.upos == "PROPN" else "singular"]
    else:
        lemmas = [name for name, lemma_of in LEMMAS.items() if lemma_of(form) == gold.lemma]
    # Only a name or a foreign word can come of any word whatever.
    unbound = gold.upos in ("PROPN", "X") and not is_verb
    steps = [(*ANY, lemma, gold.upos, gold.feats) for lemma in lemmas if unbound]
    for lemma, upos, feats, *_ in known.supported:
        own = [OWN_LEMMA] if gold.lemma in (lemma, UNSTATED) else []
        if not is_verb:
            steps += [(upos, feats, name, gold.upos, gold.feats) for name in own + lemmas]
        elif own and upos == gold.upos and "ExtPos=AUX" not in gold.feats:
            whole = completed(gold.feats, without_context(feats))
            steps += [(upos, feats, OWN_LEMMA, upos, whole)] if whole else []
    for familiarity in range(known.familiarity, _LEVELS):
        for step in steps:
            yield OpenRule(casing(form), familiarity, *step)


def _choose(
    rescued: dict[OpenRule, set[int]], applied: Counter[tuple[object, ...]]
) -> list[OpenRule]:
    """Greedy cover: the rule with the best yield among the words still missed, and again."""

    def cost(rule: OpenRule) -> int:
        levels = range(rule.familiarity + 1)
        return sum(applied[rule.casing, level, rule.upos, rule.feats] for level in levels) + 50

    queue = [
        (-len(words) / cost(rule), rule)
        for rule, words in rescued.items()
        if len(words) >= _LEAST_RESCUED
    ]
    heapq.heapify(queue)
    chosen: list[OpenRule] = []
    covered: set[int] = set()
    while queue:
        _, rule = heapq.heappop(queue)
        words = rescued[rule] - covered
        worth = len(words) / cost(rule)
        if len(words) < _LEAST_RESCUED or worth < _LEAST_YIELD:
            continue
        if queue and worth < -queue[0][0]:
            heapq.heappush(queue, (-worth, rule))
        else:
            chosen.append(rule)
            covered |= words
    return chosen


def induce_open_rules(counts: Counter[tuple[str, Reading]], labels: Labels) -> OpenRules:
    listed = OpenRules(uses=verb_uses(counts))
    applied: Counter[tuple[object, ...]] = Counter()
    rescued: defaultdict[OpenRule, set[int]] = defaultdict(set)
    whole: dict[str, FormReadings] = {}
    for number, ((form, gold), times) in enumerate(counts.items()):
        own = labels[form.lower()]
        if times == 1:
            known = entry(form, without_slips(form, _left_out(own, form, gold)))
        else:
            known = whole.get(form) or whole.setdefault(form, entry(form, without_slips(form, own)))
        case = casing(form)
        for tag in {ANY, *(reading[1:3] for reading in known.supported)}:
            applied[case, known.familiarity, *tag] += times
        if times > 1 or any(reading[:3] == gold[:3] for reading in known.supported):
            continue
        if Corrector(form, own).corrected(gold) != gold:
            continue
        if not any(agrees(gold, reading) for reading in listed.mask(form, known)):
            for rule in _rescues(form, gold, known):
                rescued[rule].add(number)
    return OpenRules(_choose(rescued, applied), listed.uses)
