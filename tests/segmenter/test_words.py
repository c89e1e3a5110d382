import pytest


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Olá, mundo!", "Olá , mundo !"),
        ("«Sim»... (talvez)", "« Sim » ... ( talvez )"),
        ("a Sr.ª Eva e o dr. J. Sá", "a Sr.ª Eva e o dr. J. Sá"),
        ("R$10,50 ou 25% de 1.200", "R$ 10,50 ou 25 % de 1.200"),
        ("o 1.º, 10h30, 3/4/2021", "o 1.º , 10h30 , 3/4/2021"),
        ("(ver https://exemplo.pt/a_(b)?c=1).", "( ver https://exemplo.pt/a_(b)?c=1 ) ."),
        ("eva@exemplo.pt; @eva, #sol", "eva@exemplo.pt ; @eva , #sol"),
        ("sal e/ou mel, chá/café", "sal e/ou mel , chá / café"),
        ("boa👩🏽‍🔬🇧🇷❤️ :)", "boa 👩🏽‍🔬 🇧🇷 ❤️ :)"),
        ("os E.U.A. e Sant'Ana", "os E.U.A. e Sant'Ana"),
        ("tomou vitamina C.", "tomou vitamina C ."),
        ("sim—disse", "sim — disse"),
        ("um\x00dois\x1btrês", "um dois três"),
    ],
)
def test_tokens(tokens, text, expected):
    assert tokens(text) == expected


@pytest.mark.parametrize(
    ("token", "words"),
    [
        ("no", "em+o"), ("Àquela", "A+aquela"), ("DOS", "DE+OS"), ("comigo", "com+mim"),
        ("lho", "lhe+o"), ("d’água", "de+água"), ("há-de", "há+de"), ("vê-la", "vê+la"),
        ("Fizemo-lo", "Fizemo+lo"), ("Aviso-os", "Aviso+os"), ("põem-na", "põem+na"),
        ("dá-se-lhe", "dá+se+lhe"), ("deu-mas", "deu+me+as"), ("deu-no-lo", "deu+nos+lo"),
        ("far-se-á", "fará+se"), ("Dir-te-ei", "Direi+te"), ("fá-lo-ia", "faria+lo"),
        ("pô-las-emos", "poremos+las"), ("DIR-SE-IA", "DIRIA+SE"), ("VENDE-SE", "VENDE+SE"),
        ("blogou-o", "blogou+o"), ("auto-excluiu-se", "auto-excluiu+se"),
    ],
)  # fmt: skip
def test_a_token_of_several_words(tokens, token, words):
    assert tokens(token) == words


@pytest.mark.parametrize(
    "token",
    [
        "guarda-chuva",
        "bem-te-vi",
        "dia-a-dia",
        "Trás-os-Montes",
        "Série-A",
        "Aracaju-SE",
        "d'Ávila",
    ],
)
def test_a_compound_stays_whole(tokens, token):
    assert tokens(token) == token


@pytest.mark.parametrize(
    ("text", "form", "splits"),
    [
        ("O guia nos mostrou tudo.", "nos", False),
        ("QUEM NOS CHAMOU?", "NOS", False),
        ("Logo nos vemos.", "nos", False),
        ("Não nos abandones.", "nos", False),
        ("Depois de nos termos visto.", "nos", False),
        ("Nos termos combinados.", "Nos", True),
        ("Sei que nos filmes é assim.", "nos", True),
        ("Vive nos Açores.", "nos", True),
        ("Pensa nos sete irmãos.", "nos", True),
        ("Hoje consigo acabar.", "consigo", False),
        ("Assim não consigo.", "consigo", False),
        ("Levou o cão consigo.", "consigo", True),
        ("Ralhava consigo mesma.", "consigo", True),
        ("Que me deste?", "deste", False),
        ("Já deste comida a todos?", "deste", False),
        ("Gosto deste sítio.", "deste", True),
        ("Se ela desse um passo.", "desse", False),
        ("Vi que desse lado chove.", "desse", True),
        ("Escovou o pelo macio.", "pelo", False),
        ("Um cão de pelo curto.", "pelo", False),
        ("Precisa de pelo menos dois.", "pelo", True),
        ("Trocou um pelo outro.", "pelo", True),
        ("Vamos pro parque.", "pro", True),
        ("Uma fatura pro forma.", "pro", False),
        ("assim não da pra ver", "da", False),
        ("Ela não mo disse.", "mo", True),
        ("Leu Alexandre Dumas.", "Dumas", False),
    ],
)
def test_context_decides_what_is_a_contraction(segmenter, text, form, splits):
    (sentence,) = segmenter.sentences([text])
    written = [token.form for token in sentence.tokens]
    words = [word.form for word in sentence.tokens[written.index(form)].words]
    assert len(words) == 1 + splits
    assert segmenter.split_token(written, written.index(form)) == words
