import pytest
from hypothesis import given
from hypothesis import strategies as st

from flexao.errors import FlexaoError
from flexao.lexicon.verbs import analyse_verb, guess_verb, inflect, paradigm, verb_zipf
from flexao.lexicon.verbs.grammar import grammar
from flexao.lexicon.verbs.inventory import known_verbs
from flexao.lexicon.verbs.models import read_models
from flexao.lexicon.verbs.tenses import TENSES
from flexao.words.features import Features

ROWS = """
falar present falo falas fala falamos falais falam
vender past vendi vendeste vendeu vendemos vendestes venderam
partir imperfect-subjunctive partisse partisses partisse partíssemos partísseis partissem
ficar subjunctive fique fiques fique fiquemos fiqueis fiquem
começar past comecei começaste começou começamos começastes começaram
proteger present protejo proteges protege protegemos protegeis protegem
passear subjunctive passeie passeies passeie passeemos passeeis passeiem
odiar present odeio odeias odeia odiamos odiais odeiam
saudar subjunctive saúde saúdes saúde saudemos saudeis saúdem
proibir subjunctive proíba proíbas proíba proibamos proibais proíbam
conseguir present consigo consegues consegue conseguimos conseguis conseguem
fugir present fujo foges foge fugimos fugis fogem
agredir subjunctive agrida agridas agrida agridamos agridais agridam
sair inflected-infinitive sair saíres sair sairmos sairdes saírem
construir present construo constróis constrói construímos construís constroem
incluir imperfect incluía incluías incluía incluíamos incluíeis incluíam
ser pluperfect fora foras fora fôramos fôreis foram
ir subjunctive vá vás vá vamos vades vão
manter present mantenho manténs mantém mantemos mantendes mantêm
meter present meto metes mete metemos meteis metem
intervir past intervim intervieste interveio interviemos interviestes intervieram
rever future-subjunctive revir revires revir revirmos revirdes revirem
prover past provi proveste proveu provemos provestes proveram
requerer past requeri requereste requereu requeremos requerestes requereram
satisfazer future satisfarei satisfarás satisfará satisfaremos satisfareis satisfarão
pôr conditional poria porias poria poríamos poríeis poriam
supor imperfect supunha supunhas supunha supúnhamos supúnheis supunham
"""


@pytest.mark.parametrize("row", ROWS.strip().splitlines())
def test_a_tense(row):
    lemma, tense, *forms = row.split()
    assert [inflect(lemma, feats)[0] for feats in TENSES[tense]] == forms


def test_both_imperatives():
    def imperatives(note):
        return [f.form for f in paradigm("ser") if "Mood=Imp" in f.feats and f.note == note]

    assert imperatives("") == ["sê", "seja", "sejamos", "sede", "sejam"]
    assert imperatives("negative") == ["sejas", "seja", "sejamos", "sejais", "sejam"]


@pytest.mark.parametrize(
    ("lemma", "form", "note"),
    [
        ("falar", "falámos", "European"),
        ("ver", "vêem", "before 1990"),
        ("parar", "pára", "before 1990"),
        ("dar", "dêmos", "European"),
        ("averiguar", "averigúe", "before 1990"),
        ("estrear", "estréia", "Brazilian, before 1990"),
        ("voar", "vôo", "Brazilian, before 1990"),
        ("pagar", "pagas", "short"),
        ("reeleger", "reeleita", "short"),
        ("fazer", "fê", "before a clitic"),
    ],
)
def test_variants_carry_their_note(lemma, form, note):
    assert (form, note) in {(f.form, f.note) for f in paradigm(lemma)}


@pytest.mark.parametrize(
    ("lemma", "tense", "person", "clitic", "form"),
    [
        ("amar", "infinitive", 1, "la", "amá"),
        ("amar", "infinitive", 1, "lhe", "amar"),
        ("incluir", "infinitive", 1, "lo", "incluí"),
        ("seguir", "infinitive", 1, "lo", "segui"),
        ("compor", "infinitive", 1, "las", "compô"),
        ("querer", "present", 3, "lo", "qué"),
        ("dizer", "present", 3, "lo", "di"),
        ("ter", "present", 2, "lo", "tem"),
        ("amar", "present", 2, "lo", "ama"),
        ("fazer", "past", 4, "nos", "fizemo"),
    ],
)
def test_before_a_clitic(lemma, tense, person, clitic, form):
    feats = TENSES[tense][person - 1]
    assert inflect(lemma, feats, before=clitic)[0] == form
    assert (lemma, feats) in {(r.lemma, r.feats) for r in analyse_verb(form, before=clitic)}


def test_a_third_person_is_not_a_shortened_second_without_the_clitic():
    assert TENSES["present"][1] not in {r.feats for r in analyse_verb("ama")}
    assert {r.feats for r in analyse_verb("ama", before="lo")} == {TENSES["present"][1]}


def test_shared_forms_have_every_lemma_commonest_first():
    assert list(dict.fromkeys(r.lemma for r in analyse_verb("foram"))) == ["ser", "ir"]
    assert list(dict.fromkeys(r.lemma for r in analyse_verb("pode"))) == ["poder", "podar"]
    assert {r.lemma for r in analyse_verb("virmos")} == {"ver", "vir"}


def test_priors_are_not_fooled_by_shared_forms():
    assert verb_zipf("poder") - verb_zipf("podar") > 3
    assert verb_zipf("casar") < 5.7  # the noun casa alone is commoner
    assert verb_zipf("blorgar") == 0


@pytest.mark.parametrize("word", ["que", "quem", "lugar", "mulher", "de", "", "123", "-"])
def test_other_words_are_no_verbs(word):
    assert analyse_verb(word) == ()


def test_old_spellings():
    assert analyse_verb("actuou")[0].lemma == "actuar"
    assert analyse_verb("agüentou")[0].lemma == "agüentar"
    assert analyse_verb("ensangüentou")[0].lemma == "ensanguentar"


@pytest.mark.parametrize(
    ("form", "lemma"),
    [
        ("blorgou", "blorgar"),
        ("blorguei", "blorgar"),
        ("blorgá", "blorgar"),
        ("zumbeceu", "zumbecer"),
        ("autodesfez", "autodesfazer"),
        ("recontém", "reconter"),
        ("co-escreveu", "co-escrever"),
        ("pré-pagos", "pré-pagar"),
    ],
)
def test_coinages(form, lemma):
    assert analyse_verb(form) == ()
    assert {(r.lemma, r.source) for r in guess_verb(form)} == {(lemma, "guessed")}


def test_what_is_not_a_verb():
    with pytest.raises(FlexaoError, match="not the infinitive"):
        paradigm("mesa")
    assert inflect("mesa", Features("VerbForm=Ger")) == []
    assert guess_verb("técnica") == guess_verb("kkkk") == guess_verb("casa") == ()


def test_the_inventory_is_large_and_every_verb_has_a_model():
    assert len(known_verbs()) >= 10_000
    assert all(grammar().model_of(verb) for verb in known_verbs())


@given(st.sampled_from(grammar().named_verbs) | st.sampled_from(sorted(known_verbs())))
def test_analysis_undoes_generation(lemma):
    for form, feats, note in paradigm(lemma):
        readings = analyse_verb(form)
        assert len(set(readings)) == len(readings)
        if "clitic" in note:
            readings += analyse_verb(form, before="lo")
        assert (lemma, feats) in {(r.lemma, r.feats) for r in readings}


@given(st.text("aeiouáêrsmndgqzç-", max_size=10))
def test_every_reading_is_in_its_lemmas_paradigm(form):
    for reading in analyse_verb(form) + guess_verb(form):
        assert (form, reading.feats) in {(f.form, f.feats) for f in paradigm(reading.lemma)}


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("[ar]\npresent = o as\n", ":2: present needs 6 forms"),
        ("[ar: nothing]\n", ":1: no model 'nothing'"),
        ("[ar]\ngerund = ando@what\n", ":2: @what"),
        ("[ar]\nverbs = *ar\n", r"\[ar\] does not define"),
    ],
)
def test_a_mistake_in_the_tables_is_named(tmp_path, text, complaint):
    (tmp_path / "paradigms.txt").write_text(text)
    with pytest.raises(FlexaoError, match=complaint):
        read_models(tmp_path / "paradigms.txt")
