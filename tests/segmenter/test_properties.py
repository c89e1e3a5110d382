import pickle
import unicodedata
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from flexao.segmenter import Segmenter
from flexao.words.normal import is_visible, normal_form
from flexao.words.notation import plain_word

PARTS = """
    O Mas Rui Sr. J. etc. casa viu fim. nos consigo deste pelo da vê-la far-se-á 1. 2,5
    . , ? ... : ; — - « » " ( ) 😍 @eva www.a.pt e\u0301 \u00ad \u200d \ufeff \x00
    cedo.Gostei fim!No 12 500 000,5 fazel-o d'elle lh’o á ás do(s) Sr(a). tod@s _ ¹ [1] oq Min.
""".split()  # noqa: SIM905
GAPS = [" "] * 12 + ["", "\n", "\r\n", "\r", "\u00a0"]
texts = st.text() | st.lists(st.sampled_from(PARTS + GAPS + ["\n\n"])).map("".join)


def long_text(seed, size, parts=PARTS, gaps=GAPS):
    random = Random(seed)
    return "".join(random.choice(parts) + random.choice(gaps) for _ in range(size))


def in_pieces(text, seed, count):
    cuts = sorted(Random(seed).choices(range(len(text) + 1), k=count))
    return [text[start:end] for start, end in pairwise([0, *cuts, len(text)])]


def letters(text):
    return [c for c in unicodedata.normalize("NFKD", text) if c.isalnum()]


@given(texts)
def test_offsets_are_in_order_and_nothing_is_lost(segmenter, text):
    position = 0
    for sentence in segmenter.sentences([text]):
        for token in sentence.tokens:
            assert position <= token.start < token.end
            between, written = text[position : token.start], text[token.start : token.end]
            assert not any(c.isprintable() and is_visible(c) and c not in " -" for c in between)
            assert letters(written) == letters(token.form)
            position = token.end
    assert not letters(text[position:])


@given(texts)
def test_the_text_is_its_tokens_in_normal_form(segmenter, text):
    for sentence in segmenter.sentences([text]):
        written, index = "", 0
        for token in sentence.tokens:
            index += len(token.words)
            written += token.form + " " * sentence.space_after[index - 1]
        assert written.removesuffix(" ") == sentence.text
        assert sentence.text == normal_form(sentence.text) or "\u200d" in text
        assert all(len(plain_word(form).split()) == 1 for form in sentence.forms)


@pytest.mark.parametrize("seed", range(4))
def test_pieces_and_blocks_change_nothing(segmenter, seed):
    gaps = GAPS if seed % 2 else [" "] * 400 + ["\n", "\n\n"]
    text = long_text(seed, 6000, gaps=gaps)
    whole = list(segmenter.block_sentences(*segmenter.blocks([text], size=10**6)))
    assert list(segmenter.sentences(in_pieces(text, seed, 3000))) == whole
    blocks = pickle.loads(pickle.dumps(list(segmenter.blocks([text], size=200))))
    assert len(blocks) > 3
    assert [s for block in blocks for s in segmenter.block_sentences(block)] == whole


def test_forced_cuts_do_not_depend_on_the_pieces(segmenter):
    endless = long_text(0, 12_000, ["extraordinariamente", "inconstitucional"], [" "])
    text = f"Era uma vez. Depois {endless}"
    whole = list(segmenter.sentences([text]))
    assert list(segmenter.sentences(in_pieces(text, 0, 500))) == whole
    assert sum(len(sentence.forms) for sentence in whole) == 12_005


def test_threads_can_share_a_segmenter():
    shared, batch = Segmenter(), [long_text(seed, 300) for seed in range(8)]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda text: list(shared.sentences([text])), batch))
    assert found == [list(Segmenter().sentences([text])) for text in batch]


@pytest.mark.parametrize("seed", range(4))
def test_dense_text_keeps_its_columns_parallel_and_its_offsets_true(segmenter, seed):
    text = long_text(seed, 3000, gaps=[" ", " ", ""])
    position = 0
    for sentence in segmenter.sentences([text]):
        assert len(sentence.forms) == len(sentence.spans) == len(sentence.space_after) > 0
        for token in sentence.tokens:
            assert not letters(text[position : token.start])
            assert letters(text[token.start : token.end]) == letters(token.form)
            position = token.end


def test_an_old_enclitic_has_the_words_of_todays(tokens):
    random = Random(0)
    stems = ["am", "lev", "guard", "vend", "escrev", "receb", "part", "ouv", "abr"]
    for _ in range(60):
        index, pronoun = random.randrange(len(stems)), random.choice(["o", "a", "os", "as"])
        stem, old, new = stems[index], "aei"[index // 3], "áêi"[index // 3]
        then, now = random.choice([("", ""), ("-hei", "-ei"), ("-ha", "-á"), ("-hiamos", "-íamos")])
        assert tokens(f"{stem}{old}l-{pronoun}{then}") == tokens(f"{stem}{new}-l{pronoun}{now}")


@pytest.mark.parametrize("gap", ["\t", "  ", " \u200b ", "\u200b "])
def test_a_spaced_number_does_not_depend_on_its_like(segmenter, gap):
    (alone,) = segmenter.sentences([f"são 12{gap}500 casas"])
    _, after = segmenter.sentences([f"são 12 500 casas\n\nsão 12{gap}500 casas"])
    assert after.forms == alone.forms
