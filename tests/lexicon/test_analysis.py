"""The built-in analyser."""

import pytest

import flexao
from flexao.lexicon import Lexicon

LEXICON = Lexicon()
MS, FS = "Gender=Masc|Number=Sing", "Gender=Fem|Number=Sing"
MP, FP = "Gender=Masc|Number=Plur", "Gender=Fem|Number=Plur"


def of(form, upos):
    return [reading for reading in LEXICON.analyse(form) if reading.upos == upos]


@pytest.mark.parametrize(
    ("form", "upos", "expected"),
    [
        ("mães", "NOUN", {("mãe", FP)}),
        ("cães", "NOUN", {("cão", MP)}),
        ("país", "NOUN", {("país", MS)}),
        ("países", "NOUN", {("país", MP)}),
        ("anéis", "NOUN", {("anel", MP)}),
        ("problemas", "NOUN", {("problema", MP)}),
        ("professoras", "NOUN", {("professora", FP)}),
        ("pianista", "NOUN", {("pianista", MS), ("pianista", FS)}),
        ("lápis", "NOUN", {("lápis", MS), ("lápis", MP)}),
        ("inglesas", "ADJ", {("inglês", FP)}),
        ("boas", "ADJ", {("bom", FP)}),
        ("fáceis", "ADJ", {("fácil", MP), ("fácil", FP)}),
        ("económicas", "ADJ", {("económico", FP)}),
        ("econômicas", "ADJ", {("econômico", FP)}),
        ("couves-flores", "NOUN", {("couve-flor", FP)}),
        ("fins-de-semana", "NOUN", {("fim-de-semana", MP)}),
        ("ex-ministras", "NOUN", {("ex-ministra", FP)}),
        ("luso-brasileiras", "ADJ", {("luso-brasileiro", FP)}),
        ("rapidamente", "ADV", {("rapidamente", "")}),
        ("umas", "DET", {("um", f"Definite=Ind|{FP}|PronType=Art")}),
        ("duas", "NUM", {("dois", "NumType=Card")}),
        ("3.ª", "ADJ", {("3.ª", f"{FS}|NumType=Ord")}),
    ],
)
def test_lemma_and_features(form, upos, expected):
    assert {(reading.lemma, reading.feats) for reading in of(form, upos)} == expected


@pytest.mark.parametrize(
    ("form", "degree"),
    [
        ("casinhas", "diminutive"),
        ("cafezinho", "diminutive"),
        ("pãezinhos", "diminutive"),
        ("carrão", "augmentative"),
        ("mulherona", "augmentative"),
        ("riquíssimas", "superlative"),
        ("paupérrimo", "superlative"),
        ("maiores", "comparative"),
        ("rainha", None),
        ("cartão", None),
        ("caminho", None),
    ],
)
def test_degree(form, degree):
    assert LEXICON.analyse(form)[0].degree == degree


@pytest.mark.parametrize(
    ("form", "cases"),
    [
        ("me", {"accusative", "dative", "reflexive"}),
        ("vos", {"accusative", "dative", "reflexive"}),
        ("ele", {"nominative", "oblique"}),
        ("se", {"reflexive"}),
        ("lhes", {"dative"}),
        ("las", {"accusative"}),
        ("comigo", {"oblique"}),
    ],
)
def test_pronoun_cases(form, cases):
    assert {reading.case for reading in of(form, "PRON") if reading.source == "listed"} == cases


@pytest.mark.parametrize(
    ("form", "upos"),
    [
        ("1.234,56", "NUM"),
        ("XIV", "ADJ"),
        ("https://example.org/a?b=1", "SYM"),
        ("ana@example.org", "SYM"),
        ("@ana", "PROPN"),
        ("#sextou", "X"),
        ("👩‍👧", "SYM"),
        (":-)", "SYM"),
        ("R$", "SYM"),
        ("%", "SYM"),
        ("…", "PUNCT"),
        ("?!", "PUNCT"),
        ("“", "PUNCT"),
        ("kkkk", "INTJ"),
    ],
)
def test_shapes(form, upos):
    first = LEXICON.analyse(form)[0]
    assert (first.upos, first.source) == (upos, "shape")


@pytest.mark.parametrize(
    ("form", "lemma", "source"),
    [
        ("nao", "não", "unaccented"),
        ("voce", "você", "unaccented"),
        ("sera", "ser", "unaccented"),
        ("esta", "estar", "unaccented"),
        ("esta", "este", "listed"),
        ("e", "ser", "unaccented"),
        ("nadavamos", "nadar", "unaccented"),
        ("vc", "você", "abbreviation"),
        ("tá", "estar", "abbreviation"),
        ("FALÁMOS", "falar", "verb"),
        ("Cidades", "cidade", "nominal"),
        ("dir-lhe-emos", "dizer", "verb"),
        ("fá-lo-ia", "fazer", "verb"),
        ("zapzapeando", "zapzapear", "guessed"),
        ("blorfações", "blorfação", "guessed"),
    ],
)
def test_source(form, lemma, source):
    assert (lemma, source) in {(r.lemma, r.source) for r in LEXICON.analyse(form)}


def test_auxiliaries():
    assert {reading.lemma for reading in of("foram", "AUX")} == {"ser", "ir"}
    assert not of("cantaram", "AUX")


def test_python_functions_normalise_their_argument():
    assert "mãe" in {reading.lemma for reading in flexao.analyse(" ma\u0303es ")}
    assert flexao.analyse("") == []
    assert "pusesse" in {inflected.form for inflected in flexao.conjugate("PO\u0302R")}
    with pytest.raises(flexao.FlexaoError, match="mesa"):
        flexao.conjugate("mesa")
