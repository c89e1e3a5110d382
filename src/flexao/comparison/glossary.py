"""What a comparison's scores mean, for a reader who has only the page."""

OVERALL = {
    "UPOS": "Words given the right category (part of speech), such as NOUN or VERB.",
    "UFeats": "Words whose universal features (gender, number, tense and so on) are all right.",
    "Lemmas": "Words given the right dictionary form: ser, and not ir, for foi in “foi bom”.",
    "IFtag": "Verbs given the right inflection: verb form, mood, tense, person, number and gender. "
    "It counts only words that both the system and the corpus call a verb.",
    "IFtag+lemma": "The same verbs, with the lemma right too.",
    "FullVerb": "All the corpus's verbs, with inflection and lemma right. A verb taken for another "
    "category is wrong, so this is the fairest single score for verbs.",
    "Nominal": "Nouns and adjectives given the right gender and number.",
}
HARD = {
    "ambiguous": "Words for which the lexicon has several readings. Category, features and lemma "
    "must all be right.",
    "unknown": "Words that the training corpus lacks, scored in the same way.",
    "ambiguous verbs": "IFtag of verb forms with several readings, such as fala: present or "
    "imperative.",
    "que": "The category of que: mostly pronoun or conjunction.",
    "a": "The category of a: mostly article, preposition or pronoun.",
    "acc/dat/refl": "The case of me, te, nos and vos: accusative, dative or reflexive.",
    "nom/obl": "The case of ele, ela, nós, vós, eles and elas: nominative or oblique.",
}
MEANINGS = OVERALL | HARD

CONDITIONS = (
    "“Gold” is what the corpus says. With predicted category, a system sees only the words, as in "
    "real use. With gold category, it is also told each word's category, as in several papers, and "
    "decides the rest."
)
INTERVALS = (
    "Each score is the percentage right, so higher is better. The small figures are its 95% "
    "interval, from {samples:,} resamples of the sentences: how far it might move on other text of "
    "the same kind. They leave out the variation between training runs."
)
SIGNIFICANCE = (
    "Two systems are scored on the same resamples, which is a finer test than whether their "
    "intervals overlap. A star marks a difference that the choice of sentences is unlikely to "
    "explain; without one, this corpus cannot tell the two apart."
)
SPEED = (
    "Higher is more accurate, and further right is faster. Whiskers are 95% intervals. The speed "
    "is that of choosing among readings, not of tagging raw text."
)
