import textwrap
import unicodedata

import pytest

PROSE = (
    "A Dra. Inês abriu o guarda-chuva e disse-lhe que esperasse por Maria Antónia na estação de "
    "Santa Apolónia. — Vens ou não? — perguntou-lhe ele. Dir-se-ia que ninguém nos ouvia... Depois "
    "chegou o comboio das 10h30, com João Pedro à janela, e Lisboa ficou para trás."
)


@pytest.mark.parametrize(
    "marked",
    [
        "Choveu.|Saímos?|Sim!|20 pessoas ficaram.",
        "O Sr. J. A. Lima mora na Av. Central, n.º 3.|É perto.",
        "Trouxe pão, queijo, etc.|Depois saiu.",
        "Trouxe pão, etc. e saiu.",
        "— Vens? — perguntou ela.|— Vou! disse ele.|— Ótimo.",
        "Hesitou... e entrou...|Depois riu.",
        '"Não sei."|Ele riu.|(Era tarde.)|«Adeus!»|E saiu.',
        'Ela disse: "Fico." ',
        "Ontem vi Maria e li O Primo Basílio; gostei.",
        "Adorei! 😍|Vamos outra vez.",
        "oi, tudo bem?|vamos sair.|traz o casaco",
        "1. Ligue o forno.|2. Bata os ovos.",
        "O GOVERNO APROVOU O PLANO E A CÂMARA NÃO",
        "O Governo Aprova O Plano Para As Escolas",
    ],
)
def test_boundaries_in_running_text(texts, marked):
    assert texts(marked.replace("|", " ")) == marked.strip().split("|")


@pytest.mark.parametrize(
    "lines",
    [
        "Ponte fechada\nMaria Lopes explicou ontem que as obras duram até setembro.",
        "Chuva causa estragos\nBenfica vence fora\nEscolas reabrem hoje",
        "oi tudo bem\nsim e vc\nhoje não consigo sair por causa do trabalho\nque pena",
        "Lista:\n- ovos\n- leite\n- pão",
    ],
)
def test_lines_ended_on_purpose_end_sentences(texts, lines):
    assert texts(lines) == lines.split("\n")


def test_a_blank_line_always_ends_a_sentence(texts):
    assert texts("fui com o\r\n \r\nmeu irmão") == ["fui com o", "meu irmão"]


def test_a_headline_is_found_where_the_layout_was_lost(texts):
    filler = "A reunião acabou tarde e ninguém quis falar. " * 40
    headline = "Câmara aprova novo parque"
    text = "A câmara aprovou ontem a construção de um parque junto ao rio, disse o presidente."
    assert texts(f"{filler}{headline} {text} {filler}")[40:42] == [headline, text]


@pytest.mark.parametrize("width", range(18, 100, 3))
def test_wrapping_changes_nothing(texts, width):
    assert texts(textwrap.fill(PROSE, width)) == texts(PROSE)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: "\ufeff" + text,
        lambda text: unicodedata.normalize("NFD", text),
        lambda text: textwrap.fill(text, 40).replace("\n", "\r\n"),
        lambda text: textwrap.fill(text, 40).replace("\n", "\r"),
        lambda text: text.replace(" ", "\u00a0"),
        lambda text: text.replace(" ", " \t\u200b "),
        lambda text: text.replace("-", "\u2011"),
        lambda text: text.replace("Inês", "\x1b[1;32mInês\x1b[0m"),
        lambda text: text.replace("ta", "\u00adta").replace("fi", "ﬁ"),
    ],
)
def test_how_a_text_was_saved_changes_nothing(texts, tokens, save):
    assert texts(save(PROSE)) == texts(PROSE)
    assert tokens(save(PROSE)) == tokens(PROSE)


@pytest.mark.parametrize(
    ("broken", "whole"),
    [
        ("uma pala-\nvra", "uma palavra"),
        ("uma pala\u00ad\nvra", "uma palavra"),
        ("o guarda-\r\n-chuva", "o guarda-chuva"),
        ("a phar-\nmacia", "a pharmacia"),
        ("a jane-\nlinha", "a janelinha"),
        ("indistincta-\nmente", "indistinctamente"),
        ("um senti-\nmento", "um sentimento"),
        ("o hip-\nhop", "o hip-hop"),
        ("vel-\no", "vel-o"),
        ("dir-te-\nia", "dir-te-ia"),
        ("pré-\ne pós-guerra", "pré- e pós-guerra"),
    ],
)
def test_a_word_broken_at_a_line_end(texts, broken, whole):
    assert texts(broken) == [whole]


def test_offsets_point_into_the_string_as_it_was_given(segmenter):
    text = "\ufeff«Cafe\u0301»,  no  co\u00adpo.\r\nVê-\nla!"
    words = [word for sentence in segmenter.sentences([text]) for word in sentence.words]
    assert [text[word.start : word.end] for word in words] == [
        "«", "Cafe\u0301", "»", ",", "no", "no", "co\u00adpo", ".", "Vê-\nla", "Vê-\nla", "!",
    ]  # fmt: skip


def test_lines_are_never_split_further(segmenter):
    first, second = segmenter.lines(["Sim. Não.\n", "\n", "no fim\n"])
    assert first.forms == ["Sim", ".", "Não", "."]
    assert second.forms == ["em", "o", "fim"]
    assert second.spans == [(11, 13), (11, 13), (14, 17)]


def test_words_are_taken_as_they_are(segmenter):
    (sentence,) = segmenter.words(["vê-la no cafe\u0301.\n"], offset=5)
    assert sentence.forms == ["vê-la", "no", "café."]
    assert sentence.spans == [(5, 10), (11, 13), (14, 20)]
