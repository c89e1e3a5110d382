"""Old spelling, chat, forms and footnotes: what news seldom has."""

import pytest

import flexao
from flexao.lexicon import Lexicon
from flexao.lexicon.units.by_abbreviation import abbreviations
from flexao.segmenter import Segmenter
from flexao.words.notation import is_markup, plain_word


@pytest.mark.parametrize("apostrophe", "'’")
@pytest.mark.parametrize(
    ("token", "words"),
    [
        ("fazel-o", "fazê+lo"), ("AMAL-AS", "AMÁ+LAS"), ("Pol-a", "Pô+la"), ("eil-os", "ei+los"),
        ("possuil-o", "possuí+lo"), ("seguil-a", "segui+la"), ("fizemol-o", "fizemo+lo"),
        ("acceital-o", "acceitá+lo"), ("vê-l'a", "vê+la"), ("deu-nol-o", "deu+nos+lo"),
        ("levaram-n'a", "levaram+na"), ("deu-lh'os", "deu+lhe+os"), ("m'a", "me+a"),
        ("dir-se-hia", "diria+se"), ("fal-o-hei", "farei+lo"), ("dar-t'o-ha", "dará+te+o"),
        ("d'elle", "de+elle"), ("nellas", "em+ellas"), ("N'um", "Em+um"), ("pel-o", "por+o"),
        ("áquella", "a+aquella"), ("commigo", "com+mim"), ("hade", "ha+de"), ("has-de", "has+de"),
        ("d'ouvil-a", "de+ouvi+la"), ("minh'alma", "minha+alma"), ("m'importa", "me+importa"),
        ("oq", "o+q"), ("Oque", "O+que"), ("prum", "para+um"), ("apartir", "a+partir"),
        ("no(s)", "em+o(s)"), ("ao(à)", "a+o(à)"), ("avisá-lo(a)", "avisá+lo(a)"),
    ],
)  # fmt: skip
def test_a_token_of_several_words(tokens, token, words, apostrophe):
    assert tokens("e " + token.replace("'", apostrophe) + " assim") == f"e {words} assim"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("foi á missa ás seis", "foi a+a missa a+as seis"),
        ("tirou ás de copas e um ás", "tirou ás de copas e um ás"),
        ("tende á subir", "tende á subir"),
        ("eu num sei, num dia", "eu num sei , em+um dia"),
        ("o rei d'Espanha e Joana d'Arc", "o rei de+Espanha e Joana d'Arc"),
        ("Piero della Francesca", "Piero della Francesca"),
        ("qu'il, Nobel-a, outr'ora", "qu'il , Nobel-a , outr'ora"),
        ("alunos/as e amig@s, eva@s.pt", "alunos/as e amig@s , eva@s.pt"),
        ("o rio¹ em 1990², a lei[3]", "o rio ¹ em 1990 ² , a lei [3]"),
        ("5 km², 20m³, 10² e ¹⁴C", "5 km² , 20m³ , 10² e ¹⁴C"),
    ],
)
def test_tokens_in_context(tokens, text, expected):
    assert tokens(text) == expected


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("custa R$ 1 250 000,50.", ["1 250 000,50"]),
        ("são (7\u202f400) ou 9\u00a0100", ["7 400", "9 100"]),
        ("em 2019 15 300 casas", ["2019", "15 300"]),
        ("em 2019 300 casas", ["2019", "300"]),
        ("no dia 15 300 casas", ["15", "300"]),
        ("15\t300", ["15", "300"]),
        ("4 8 15 300", ["4", "8", "15", "300"]),
    ],
)
def test_spaces_inside_numbers(segmenter, text, numbers):
    (sentence,) = segmenter.sentences([text])
    found = [word for word in sentence.words if word.form[0].isdigit()]
    assert [word.form for word in found] == numbers
    assert [" ".join(text[word.start : word.end].split()) for word in found] == numbers


@pytest.mark.parametrize(
    "marked",
    [
        "Veio tarde.|Devolvi tudo!|Nunca mais.|No fim, pagaram.",
        "Saiu em 2015.|Depois voltou.|Maria ficou.",
        "--Já vou.|--Espera!",
        "Use file.Name, time.Time e pathlib.Path em Amazon.Com hoje.",
        "Leia 1.Introdução e C.S.Lewis.",
    ],
)
def test_a_sentence_may_begin_with_no_space(segmenter, texts, marked):
    text = marked.replace("|", "")
    assert texts(text) == marked.split("|")
    assert [sentence.text for sentence in segmenter.lines([text])] == [text]


@pytest.mark.parametrize(
    "marked",
    [
        "Na tabela A o total sobe.",
        "Os livros da prateleira A ficam aqui.",
        "Votou o Rel. Min. Rui Sá.|Durou 5 min.|Depois saiu.",
        "O furo tem 3 mm.|Rui mora em SP.|Eva mora no Jd. Europa.",
        "Fale com o(a) Dr(a). Reis ou o Sr.(a) Melo.",
        "Choveu.¹|Depois parou.[2]|_Não_ _voltou._|Fim.",
    ],
)
def test_boundaries(texts, marked):
    assert texts(marked.replace("|", " ")) == marked.split("|")


def test_every_listed_abbreviation_is_one_token_with_its_reading(segmenter):
    lexicon = Lexicon()
    for entry in (entry for entries in abbreviations().values() for entry in entries):
        (sentence,) = segmenter.sentences([f"Veja {entry.form} 12 aqui"])
        assert sentence.forms[1] == entry.form
        assert (entry.lemma, entry.upos) in [reading[:2] for reading in lexicon.analyse(entry.form)]


@pytest.mark.parametrize(
    ("form", "lemma", "feature"),
    [
        ("arts.", "artigo", "Number=Plur"),
        ("fls.", "folha", "Gender=Fem|Number=Plur"),
        ("aprox.", "aproximadamente", "Abbr=Yes"),
        ("leitor(es)", "leitor", "Number=Sing"),
        ("vizinh@s", "vizinho", "Number=Plur"),
        ("7 400", "7.400", "NumType=Card"),
    ],
)
def test_readings(form, lemma, feature):
    reading = flexao.analyse(form)[0]
    assert reading.lemma == lemma
    assert feature in reading.feats


def test_notation():
    assert [plain_word(f) for f in ("Sr(a).", "amigxs", "km/h", "@eva")] == [
        "Sr.", "amigos", "km/h", "@eva",
    ]  # fmt: skip
    assert [is_markup(form) for form in ("_", "¹²", "[4]", "m²")] == [True, True, True, False]


def test_a_users_lexicon_adds_abbreviations(tmp_path, texts):
    file = tmp_path / "own.tsv"
    file.write_text("form\tlemma\tupos\nbenef.\tbeneficiário\tNOUN\n", encoding="utf-8")
    own = Segmenter(lexicon=Lexicon().with_files([file]))
    text = "Pague ao benef. Rui Sá. " * 200
    assert len(texts(text)) == 400
    blocks = own.blocks([text], size=100)
    found = [sentence.text for block in blocks for sentence in own.block_sentences(block)]
    assert found == ["Pague ao benef. Rui Sá."] * 200


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Conservouo e foi escreverlhe.", "Conservou o e foi escrever lhe ."),
        ("Que repouse e olhe o detalhe", "Que repouse e olhe o detalhe"),
        ("eu num lembrava", "eu num lembrava"),
        ("Pôs ele num saco", "Pôs ele em um saco"),
    ],
)
def test_a_verb_tells_what_is_joined(text, words):
    assert [word.form for word in flexao.load()(text).sentences[0].words] == words.split()
