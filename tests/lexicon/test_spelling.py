import pickle
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import flexao
from flexao.lexicon import Lexicon
from flexao.lexicon.common_words import (
    FILE_NAME,
    RARER_FILE_NAME,
    classify,
    common_words,
    rarer_class,
)
from flexao.lexicon.spelling import standard_forms
from flexao.words import Reading, Sentence
from flexao.words.sentence import Columns

LEXICON = Lexicon()


@pytest.fixture(scope="module")
def tagger():
    return flexao.load()


def shown(text, lexicon=LEXICON):
    return " ".join(standard_forms(text.split(), lexicon))


def word_of(tagger, text, form):
    return next(word for word in tagger(text).words if word.form == form)


def pairs(text):
    return [pair.split(">") for pair in text.split()]


@pytest.mark.parametrize(
    ("written", "standard"),
    pairs("""
    pharmacia>farmácia aquella>aquela sahiu>saiu sahia>saía póde>pode deixára>deixara quiz>quis
    pae>pai animaes>animais heroe>herói chapéo>chapéu idéa>ideia portuguez>português
    belleza>beleza affecto>afeto signaes>sinais somno>sono prompto>pronto monarcha>monarca
    creança>criança realisar>realizar estavão>estavam chegárão>chegaram irmans>irmãs dous>dois
    immediatamente>imediatamente sósinho>sozinho comprehendê>compreendê victima>vítima
    tambem>também nao>não monoculo>monóculo tbm>também dmsss>demais muitooo>muito siiim>sim
    """),
)
def test_a_word_that_its_look_gives_away(written, standard):
    assert shown(written) == standard


@pytest.mark.parametrize(
    ("written", "standard"),
    [
        ("Elle tomou o seu logar", "Ele tomou o seu lugar"),
        ("Aquella Anna vive em Matto Grosso", "Aquela Anna vive em Matto Grosso"),
        ("Mello fallou", "Mello falou"),
        ("ELLA NÃO SAHIU HONTEM", "ELA NÃO SAIU ONTEM"),
        ("quero fazel o", "quero fazê lo"),
        ("chegarão e estavão sós", "chegaram e estavam sós"),
        ("vc n sabe q eu to aqui", "você não sabe que eu estou aqui"),
        ("eu num sei", "eu não sei"),
        ("ele vai usa o carro", "ele vai usar o carro"),
        ("o(s) aluno(s)", "o aluno"),
    ],
)
def test_a_word_that_its_sentence_settles(written, standard):
    assert shown(written) == standard


@pytest.mark.parametrize(
    "text",
    [
        "Clique para se logar",
        "Ella Fitzgerald cantou",
        "Camacho saiu",
        "Tecle q para ver as n linhas",
        "O theme e o phone são classes de python",
        "Fizemos um quiz",
        "Quem pode manda",
        "Ela vai para casa de volta",
        "Eles chegarão amanhã",
        "A acção do director foi óptima",
        "O disco tem 2 TB",
        "Esta pera e aquela",
    ],
)
def test_modern_text_is_left_alone(text):
    forms = text.split()
    assert standard_forms(forms, LEXICON) is forms


@pytest.mark.parametrize(
    ("text", "form", "lemma", "upos", "norm"),
    [
        ("Elle fôra ministro.", "Elle", "ele", "PRON", "Ele"),
        ("Elle fôra ministro.", "fôra", "ser", "AUX", "fora"),
        ("Ella ficou lá fóra.", "fóra", "fora", "ADV", "fora"),
        ("Comprou as cousas.", "cousas", "coisa", "NOUN", "coisas"),
        ("O Mello sahiu.", "Mello", "Mello", "PROPN", "Mello"),
        ("ele esta cansado", "esta", "estar", "AUX", "está"),
        ("Leia esta carta.", "esta", "este", "DET", "esta"),
        ("que calor pqp", "pqp", "pqp", "INTJ", "puta que pariu"),
        ("adorei rsrsrs", "rsrsrs", "rsrsrs", "INTJ", "rsrsrs"),
        ("Vou falá com ela.", "falá", "falar", "VERB", "falar"),
        ("Vou amá-la.", "amá", "amar", "VERB", "amá"),
        ("A acção falhou.", "acção", "acção", "NOUN", "ação"),
    ],
)
def test_tagging(tagger, text, form, lemma, upos, norm):
    word = word_of(tagger, text, form)
    assert (word.lemma, word.upos, word.norm) == (lemma, upos, norm)
    assert text[word.start : word.end].startswith(form)


@pytest.mark.parametrize(
    ("form", "norm"),
    pairs("""
    director>diretor óptimo>ótimo eléctrico>elétrico actual>atual adoptar>adotar objectivo>objetivo
    colecção>coleção excepto>exceto exacto>exato nocturno>noturno idéia>ideia vôo>voo
    heróico>heroico
    lingüiça>linguiça facto>facto pacto>pacto opção>opção optar>optar ficção>ficção apto>apto
    contacto>contacto intelectual>intelectual bactéria>bactéria herói>herói papéis>papéis
    espectro>espectro técnica>técnica néctar>néctar conectar>conectar infecção>infecção
    """),
)
def test_norm_follows_the_1990_agreement(tagger, form, norm):
    assert tagger.tag_words([["o", form]]).words[1].norm == norm


@pytest.mark.parametrize(
    ("text", "form", "base"),
    [
        ("Vi as casinhas.", "casinhas", "casa"),
        ("É uma obra belíssima.", "belíssima", "belo"),
        ("São os melhores livros.", "melhores", "bom"),
        ("Moro pertinho.", "pertinho", "perto"),
        ("Fala baixinho.", "baixinho", "baixo"),
        ("Vi as vizinhas.", "vizinhas", "vizinha"),
    ],
)
def test_base(tagger, text, form, base):
    assert word_of(tagger, text, form).base == base


def test_norm_and_base_survive_pickling(tagger):
    document = pickle.loads(pickle.dumps(tagger("Ella viu casinhas")))
    found = [(word.norm, word.base) for word in document.words]
    assert [norm for norm, _ in found] == ["Ela", "viu", "casinhas"]
    assert found[2][1] == "casa"


def test_a_sentence_that_was_read_takes_them_from_misc():
    readings = [Reading("você", "PRON"), Reading("gatinho", "NOUN")]
    columns = [Columns(misc="SpaceAfter=No|Norm=você"), Columns(misc="Base=gato")]
    words = Sentence(["vc", "gatinho"], readings=readings, columns=columns).words
    assert [(word.norm, word.base) for word in words] == [("você", "você"), ("gatinho", "gato")]


def test_analyse_knows_old_forms_and_keeps_names():
    assert flexao.analyse("pharmacia")[0][:2] == ("farmácia", "NOUN")
    assert LEXICON.analyse("Mello")[0][:2] == ("Mello", "PROPN")


def test_the_users_lexicon_wins(tmp_path):
    file = tmp_path / "own.tsv"
    file.write_text("form\tlemma\tupos\npharmacia\tpharmacia\tNOUN\n", encoding="utf-8")
    word = flexao.load(lexicon=file)("a pharmacia").words[1]
    assert (word.lemma, word.norm) == ("pharmacia", "pharmacia")


def test_a_corpus_in_old_spelling_keeps_its_words():
    sentence = Sentence(
        ["elle", "sahiu"], readings=[Reading("elle", "PRO"), Reading("sahir", "VB")]
    )
    assert shown("elle sahiu hontem", Lexicon.learn([sentence])) == "elle sahiu ontem"


def test_markup_is_no_part_of_the_sentence(tagger):
    marked = tagger("Ela leu _a carta_ ontem.").words
    plain = tagger("Ela leu a carta ontem.").words
    assert [(w.reading, w.confidence) for w in marked if w.form != "_"] == [
        (w.reading, w.confidence) for w in plain
    ]
    assert [w.confidence for w in marked if w.form == "_"] == [1, 1]


PIECES = [
    "elle",
    "Anna",
    "vai",
    "usa",
    "q",
    "n",
    "vc",
    "ph",
    "ão",
    "á",
    "-",
    "l",
    "o",
    "kk",
    "İ",
    "_",
]
WORDS = st.lists(st.sampled_from(PIECES), min_size=1, max_size=3).map("".join) | st.text(min_size=1)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(WORDS, max_size=6))
def test_any_sentence_keeps_its_length_whatever_came_before(forms):
    first = standard_forms(forms, LEXICON)
    assert len(first) == len(forms)
    assert all(first)
    assert standard_forms(forms, LEXICON) == first


@pytest.mark.parametrize("name", ["standard", "verb", "mostly verb"])
@pytest.mark.parametrize(("file_name", "step"), [(FILE_NAME, 1), (RARER_FILE_NAME, 41)])
def test_the_common_words_are_not_stale(file_name, step, name):
    words = common_words(file_name, name)[::step]
    assert words
    assert not [word for word in words if classify(word) != name], "run `flexao build words`"
    if file_name == RARER_FILE_NAME:
        assert {rarer_class(word) for word in words} == {name}
        assert not any(rarer_class(word + "çç") for word in words)


@pytest.mark.parametrize(
    ("written", "standard"),
    [
        ("È tarde", "É tarde"),
        ("minha vo chegou", "minha avó chegou"),
        ("meu vo chegou", "meu avô chegou"),
        ("eu vo embora", "eu vou embora"),
        ("isso deshonrava todos", "isso desonrava todos"),
        ("talvez receiasse algo", "talvez receasse algo"),
    ],
)
def test_slips_of_the_keyboard_and_of_old_printers(written, standard):
    assert list(standard_forms(written.split(), LEXICON)) == standard.split()


def test_common_words_need_no_big_table():
    program = (
        "from flexao.lexicon import Lexicon, spelling;"
        "from flexao.lexicon.nominals import inventory;"
        "spelling.standard_forms('Ela vai para casa e usa o carro de Rui .'.split(), Lexicon());"
        "assert not inventory.inventory.cache_info().currsize"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
