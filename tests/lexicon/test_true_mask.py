"""No admissible reading contradicts the word's entry, whatever a treebank says."""

import random

import pytest

import flexao
from flexao import locations
from flexao.lexicon import Lexicon
from flexao.lexicon.coverage import mask_coverage
from flexao.lexicon.nominals.inventory import in_dictionary, inventory
from flexao.lexicon.public import shipped_lexicon
from flexao.lexicon.tables import rows
from flexao.lexicon.verbs import paradigm
from flexao.lexicon.verbs.inventory import known_verbs
from flexao.words import VERBS, Features, Reading, Sentence
from flexao.words.gold import INFLECTION

BUILT_IN = Lexicon()
FS, MS = "Gender=Fem|Number=Sing", "Gender=Masc|Number=Sing"
FP, MP = "Gender=Fem|Number=Plur", "Gender=Masc|Number=Plur"


@pytest.fixture(scope="module")
def shipped():
    return flexao.load()


def sample(words, size):
    return random.Random(0).sample(sorted(words), size)


def label(lemma, upos, feats=""):
    return Reading(lemma, upos, Features(feats))


def corpus(*words):
    return [Sentence([form for form, _ in words], readings=[gold for _, gold in words])]


def test_a_noun_keeps_its_gender_number_and_lemma():
    nouns = [word for word in inventory() if in_dictionary(word)]
    for lemma in sample(nouns, 1500) + sample(filter(shipped_lexicon().seen, nouns), 1000):
        for form in (lemma, lemma + "s", lemma.capitalize()):
            entry = [r for r in BUILT_IN.analyse(form) if r.upos == "NOUN"]
            if not any(reading.source == "nominal" for reading in entry):
                continue
            for reading in shipped_lexicon().readings(form):
                if reading.upos != "NOUN":
                    continue
                for name in ("Gender", "Number"):
                    allowed = {None, *(r.feats.get(name) for r in entry)}
                    assert reading.feats.get(name) in allowed, (form, reading)
                if reading.lemma == form and "Number=Plur" in reading.feats:
                    assert form in {r.lemma for r in entry}, reading


def test_a_function_word_keeps_its_class():
    closed = {"ADP", "DET", "PRON", "CCONJ", "SCONJ"}
    strays = set()
    for categories, *_, words in rows("words.tsv", 5):
        for form in words.replace("/", " ").split() if closed & set(categories.split(",")) else ():
            listed = {*VERBS, *(reading.upos for reading in BUILT_IN.analyse(form))}
            strays |= {
                (form, r.upos) for r in shipped_lexicon().readings(form) if r.upos not in listed
            }
    # Usual in Bosque, and true: a Spanish article, an unsplit contraction, part of a name.
    assert strays <= {("los", "X"), ("disso", "PRON"), ("&", "PROPN")}


def test_a_verb_form_has_only_readings_of_its_paradigms():
    for lemma in sample(known_verbs(), 12) + ["ser", "ir", "vir", "ver", "virar", "pôr", "dar"]:
        for form, *_ in paradigm(lemma):
            for verb in shipped_lexicon().readings(form):
                if verb.upos in VERBS and verb.source == "verb":
                    inflection = Features.of({name: verb.feats.get(name) for name in INFLECTION})
                    assert (form, inflection) in {cell[:2] for cell in paradigm(verb.lemma)}


def test_context_invents_no_lemma_for_a_known_word():
    forms = [word + end for word in sample(inventory(), 1500) for end in ("", "s")]
    forms += [form for lemma in sample(known_verbs(), 20) for form, *_ in paradigm(lemma)]
    for form in forms:
        entry = BUILT_IN.analyse(form)
        if {r.source for r in entry} - {"nominal", "verb"} or shipped_lexicon().seen(form):
            continue
        real = {form, form.removesuffix("s"), *(r.lemma for r in entry)}
        if any(r.upos in VERBS for r in entry):
            real.add(form.removesuffix("s")[:-1] + "o")
        for reading in shipped_lexicon().readings(form):
            if reading.upos in ("NOUN", "ADJ"):
                assert reading.lemma in real or reading.lemma in inventory(), (form, reading)


@pytest.mark.parametrize(
    "case",
    [
        *("casados casados ADJ", "sois soi ADJ", "introduz introduz NOUN", "fuzila fuzila NOUN"),
        *("porra porro ADJ", "foda fodo ADJ", "pura puro ADV", "russo russo ADV", "vi vi ADJ"),
        *("sobredourando sobredourandar VERB", "sume sumar VERB", "delgadas delgar VERB"),
        *("programa programo ADJ", "vendido vender ADJ", "dúvida dúvido ADJ"),
    ],
)
def test_an_impossible_reading_is_not_admitted(case):
    form, *impossible = case.split()
    assert tuple(impossible) not in {r[:2] for r in shipped_lexicon().readings(form)}


@pytest.mark.parametrize(
    "case",
    [
        *("da dar VERB", "è ser AUX", "caralho caralho INTJ", "baixinho baixinho ADJ"),
        *("brasil Brasil PROPN", "logo logo NOUN", "alto alto ADV", "massa massa ADJ"),
        *("R. resposta NOUN", "P. pergunta NOUN", "m. metro NOUN", "h hora NOUN", "VI vi ADJ"),
    ],
)
def test_a_true_reading_is_admitted(case):
    form, *true = case.split()
    assert tuple(true) in {r[:2] for r in shipped_lexicon().readings(form)}


@pytest.mark.parametrize(
    ("form", "slip", "meant"),
    [
        ("fome", label("fome", "NOUN", MS), label("fome", "NOUN", FS)),
        ("dias", label("dia", "NOUN", MS), label("dia", "NOUN", MP)),
        ("escuros", label("escuros", "ADJ", MP), label("escuro", "ADJ", MP)),
        ("melhores", label("bom", "ADJ", FP), label("melhor", "ADJ", FP)),
        ("os", label("os", "ADP"), None),
        ("todos", label("todos", "NOUN", MS), None),
        ("elogiam", label("elogiar", "VERB", "Mood=Sub|VerbForm=Fin"), None),
        (
            "fosse",
            label("ser", "AUX", "Mood=Sub|Tense=Past|VerbForm=Fin"),
            label("ser", "AUX", "Mood=Sub|Tense=Imp|VerbForm=Fin"),
        ),
    ],
)
def test_a_slip_enters_neither_the_mask_nor_the_labels(form, slip, meant):
    gold = corpus((form, slip), ("mesa", label("mesa", "NOUN", FS)))
    lexicon = Lexicon.learn(gold)
    assert slip[:3] not in {reading[:3] for reading in lexicon.readings(form)}
    assert lexicon.refuses(form, slip)
    assert lexicon.corrected(form, slip) == meant
    assert mask_coverage(lexicon, gold)["slips"] == 1


def test_another_treebanks_convention_is_no_slip():
    words = [("porém", label("porém", "ADV"))] * 3
    words += [
        ("professoras", label("professor", "NOUN", FP)),
        ("vê", label("ver", "VERB", "VerbForm=Inf")),
    ]
    lexicon = Lexicon.learn(corpus(*words))
    assert not any(lexicon.refuses(*word) for word in words)
    assert lexicon.analyse("porém")[0].upos == "ADV"


@pytest.mark.parametrize(
    ("form", "lemma", "upos", "feats"),
    [
        ("íons", "íon", "NOUN", MP),
        ("mamães", "mamãe", "NOUN", FP),
        ("papais", "papai", "NOUN", MP),
        ("ovnis", "ovni", "NOUN", MP),
        ("meias", "meia", "NOUN", FP),
        ("humanos", "humano", "NOUN", MP),
        ("injustiças", "injustiça", "NOUN", FP),
        ("microrregiões", "microrregião", "NOUN", FP),
        ("meias-finais", "meia-final", "NOUN", FP),
        ("anos-luz", "ano-luz", "NOUN", MP),
        ("porta-aviões", "porta-aviões", "NOUN", MS),
        ("abre-latas", "abre-latas", "NOUN", MS),
        ("recém-criadas", "recém-criado", "ADJ", FP),
        ("agarradinha", "agarradinho", "ADJ", FS),
        ("salariais", "salarial", "ADJ", FP),
        ("maiores", "maior", "ADJ", FP),
        ("baixinho", "baixinho", "ADV", ""),
    ],
)
def test_the_lemma_is_a_real_word(form, lemma, upos, feats):
    readings = [reading for reading in shipped_lexicon().readings(form) if reading.upos == upos]
    assert {reading.lemma for reading in readings} == {lemma}
    assert feats in {reading.feats for reading in readings}


@pytest.mark.parametrize(
    ("text", "index", "lemmas", "marks"),
    [
        ("Ele virá cedo.", 1, {"vir"}, ["Tense=Fut"]),
        ("Convém virá-lo.", 1, {"virar"}, ["VerbForm=Inf"]),
        ("Tu ama-lo.", 1, {"amar"}, ["Person=2|Tense=Pres"]),
        ("Vou usa-lo.", 1, {"usar"}, ["VerbForm=Inf", "Person=2|Tense=Pres"]),
        ("Veio vê-la.", 1, {"ver"}, ["VerbForm=Inf", "Person=2|Tense=Pres"]),
        ("Vamo-nos daqui.", 0, {"ir"}, ["Number=Plur|Person=1"]),
        ("Fá-lo-ei.", 0, {"fazer"}, ["Tense=Fut"]),
        ("Aluga-se.", 0, {"alugar"}, ["Person=3"]),
        ("Compra-o.", 0, {"comprar"}, ["VerbForm=Fin"]),
        ("Compra-o.", 1, {"ele"}, ["PronType=Prs"]),
        ("Deu-nos pão.", 1, {"nós"}, ["Person=1"]),
        ("Ei-lo.", 0, {"eis"}, [""]),
    ],
)
def test_a_verb_and_its_clitic_constrain_each_other(shipped, text, index, lemmas, marks):
    readings = [reading for reading, _ in shipped(text).sentences[0].weigh(index)]
    assert {reading.lemma for reading in readings} == lemmas
    assert all(any(mark in reading.feats for mark in marks) for reading in readings)
    assert all(any(mark in reading.feats for reading in readings) for mark in marks)


def test_words_already_split_are_narrowed_by_their_spelling(shipped):
    joined, loose = shipped.tag_words([["Tu", "ama", "lo"], ["Ela", "fica", "la"]]).sentences
    assert {reading.feats["Person"] for reading, _ in joined.weigh(1)} == {"2"}
    assert loose.words[1].feats["Person"] == "3"


def test_a_fixed_phrase_settles_its_last_word(shipped):
    (sentence,) = shipped("Faltam pelo menos três.").sentences
    assert {reading.upos for reading, _ in sentence.weigh(3)} == {"ADV"}


def test_a_words_readings_do_not_depend_on_the_words_before_it():
    forms = ["acustica", "botanica", "grafica", "tecnica", "quimica", "politica", "mecanica"]
    forwards, backwards = (Lexicon.load(locations.shipped("fast")) for _ in range(2))
    met_last = [backwards.readings(form) for form in reversed(forms)]
    assert [forwards.readings(form) for form in forms] == met_last[::-1]
