from hypothesis import given
from hypothesis import strategies as st

from flexao.segmenter import Segmenter
from flexao.streaming.passages import text_blocks

SEGMENTER = Segmenter()
TEXT = (
    "Ontem, ao fim da tarde, fui a casa do Sr.\r\nSilva e ele não estava. Voltei para trás.\r\n\r\n"
    "A vizinha viu tudo da janela, mas não me\r\ndisse nada. Porquê? Ninguém sabe dizer.\r\n"
)


def sentences(pieces):
    """Each as its text and start, with None for each pause."""
    found = []
    for block in text_blocks(pieces, SEGMENTER, "f", typed=False):
        if block is None:
            found.append(None)
        else:
            found += [(s.text, s.words[0].start) for s in SEGMENTER.block_sentences(block)]
    return found


@given(st.lists(st.integers(1, len(TEXT) - 1), unique=True, max_size=6).map(sorted))
def test_pauses_change_neither_sentences_nor_offsets(cuts):
    parts = [TEXT[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True)]
    paused = [piece for part in parts for piece in (part, "")]
    assert list(filter(None, sentences(paused))) == sentences([TEXT])


def test_a_pause_gives_up_only_what_is_finished():
    assert sentences(["Ela saiu. Ele foi ver o\n", "", "mar.\n", "", "Fim"]) == [
        ("Ela saiu.", 0), None, ("Ele foi ver o mar.", 10), None, ("Fim", 29),
    ]  # fmt: skip
