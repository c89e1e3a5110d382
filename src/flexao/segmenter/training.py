"""Learning the boundary model from a treebank whose sentences are in running order."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from random import Random

from flexao.errors import FlexaoError, require_extra
from flexao.segmenter.abbreviations import Abbreviations
from flexao.segmenter.boundaries import Boundaries
from flexao.segmenter.chunks import Chunk, Chunks
from flexao.segmenter.features import features, is_plausible, learn_classes
from flexao.segmenter.layout import Paragraph
from flexao.segmenter.model import BoundaryModel
from flexao.words.sentence import Sentence

Example = tuple[list[str], bool]

_FOLDS = 10
_INVERSE_PENALTY = 0.3
_SMALLEST_WEIGHT = 3
_SHARE_GIVEN_A_HEADLINE = 0.35
_MADE_UP = "made-up"


@dataclass(frozen=True, repr=False)
class _Teacher(BoundaryModel):
    """Answers as the treebank does, and notes each question."""

    gold: frozenset[int] = frozenset()
    examples: list[Example] = field(default_factory=list)

    def score(self, chunks: Sequence[Chunk], start: int, index: int) -> int:
        if not is_plausible(chunks, start, index, self.classes):
            return 0
        self.examples.append((features(chunks, start, index, self.classes), index in self.gold))
        return int(index in self.gold)


def train_boundaries(sentences: Sequence[Sentence]) -> BoundaryModel:
    require_extra("train", "Learning sentence boundaries", "sklearn")
    examples: list[Example] = []
    # Each stretch is described with word classes from the others, as new text will be.
    for fold in range(_FOLDS):
        start, end = (len(sentences) * edge // _FOLDS for edge in (fold, fold + 1))
        classes = learn_classes([*sentences[:start], *sentences[end:]])
        examples += _examples([sentence.text for sentence in sentences[start:end]], classes)
    return BoundaryModel(learn_classes(sentences), _fit(examples))


def _examples(texts: list[str], classes: dict[str, str]) -> Iterator[Example]:
    known = Chunks(Abbreviations())
    split = [known.look_up(text.split()) for text in texts]
    sentences = list(filter(None, split))
    yield from _questions(sentences, classes)
    # A feature of their own absorbs how much commoner boundaries are in the made-up text.
    for found, ends in _questions(list(_with_headlines(sentences)), classes):
        yield [*found, f"{_MADE_UP} {found[2]}"], ends


def _questions(sentences: list[list[Chunk]], classes: dict[str, str]) -> list[Example]:
    teacher = _Teacher(classes, {}, frozenset(accumulate(map(len, sentences))))
    chunks = [chunk for sentence in sentences for chunk in sentence]
    list(Boundaries(Paragraph(chunks), teacher))
    return teacher.examples


def _with_headlines(sentences: list[list[Chunk]]) -> Iterator[list[Chunk]]:
    """Some of the full sentences, each under a headline taken at random."""
    random = Random(1)
    headlines = [sentence for sentence in sentences if not sentence[-1].ending]
    for sentence in sentences if headlines else ():
        if sentence[-1].ending == "." and random.random() < _SHARE_GIVEN_A_HEADLINE:
            yield random.choice(headlines)
            yield sentence


def _fit(examples: list[Example]) -> dict[str, int]:
    from sklearn.feature_extraction.text import CountVectorizer
    from sklearn.linear_model import LogisticRegression

    labels = [ends for _, ends in examples]
    if min(labels.count(True), labels.count(False)) < 10:
        raise FlexaoError("the treebank has too few doubtful sentence boundaries to learn from")
    vectorizer = CountVectorizer(analyzer=list, min_df=2)
    matrix = vectorizer.fit_transform([found for found, _ in examples])
    regression = LogisticRegression(
        C=_INVERSE_PENALTY, fit_intercept=False, solver="liblinear", random_state=0
    ).fit(matrix, labels)
    weights = zip(vectorizer.get_feature_names_out(), regression.coef_[0], strict=True)
    return {
        str(name): round(100 * weight)
        for name, weight in weights
        if abs(100 * weight) >= _SMALLEST_WEIGHT and not name.startswith(_MADE_UP)
    }
