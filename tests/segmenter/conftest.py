import pytest

from flexao.segmenter import Segmenter


@pytest.fixture(scope="session")
def segmenter():
    return Segmenter()


@pytest.fixture(scope="session")
def tokens(segmenter):
    """The text's tokens between spaces, with `+` between the words of one."""

    def show(text):
        found = [token for sentence in segmenter.sentences([text]) for token in sentence.tokens]
        return " ".join("+".join(word.form for word in token.words) for token in found)

    return show


@pytest.fixture(scope="session")
def texts(segmenter):
    return lambda text: [sentence.text for sentence in segmenter.sentences([text])]
