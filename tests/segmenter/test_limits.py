from itertools import chain, islice, repeat

import pytest

from flexao.errors import FlexaoError


@pytest.mark.parametrize("text", ["", " \n\t\r\n", "\ufeff", "\u200b \x00"])
def test_nothing_in_nothing_out(segmenter, text):
    for method in (segmenter.sentences, segmenter.lines, segmenter.words):
        assert list(method([text])) == []


@pytest.mark.parametrize("piece", ["Choveu muito. ", "sem fim ", "na, "])
def test_endless_text_gives_sentences_of_bounded_length(segmenter, piece):
    sizes = [len(s.forms) for s in islice(segmenter.sentences(repeat(piece)), 5)]
    assert len(sizes) == 5
    assert max(sizes) <= 1000


@pytest.mark.parametrize("method", ["sentences", "lines", "words"])
def test_a_token_past_the_limit_is_refused_with_its_line(segmenter, method):
    lines = ["Choveu muito.\r\n"] * 2000 + ["x" * 10_001 + "\n"]
    with pytest.raises(FlexaoError, match=r"^a\.txt:2001: more than 10,000 characters"):
        list(getattr(segmenter, method)(lines, "a.txt"))


def test_an_endless_token_is_refused(segmenter):
    with pytest.raises(FlexaoError, match="^line 2: more than 10,000 characters"):
        list(segmenter.sentences(chain(["Sim.\n"], repeat("x" * 100))))


@pytest.mark.parametrize("method", ["lines", "words"])
def test_a_line_is_kept_whole_or_refused(segmenter, method):
    split = getattr(segmenter, method)
    assert [len(s.forms) for s in split(["a " * 10_000])] == [10_000]
    with pytest.raises(FlexaoError, match=r"^a\.txt:2: more than 10,000 words"):
        list(split(["a\n", "a " * 10_001], "a.txt"))
