"""The spaCy component: `nlp.add_pipe("flexao")`."""

import shutil
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from flexao.atomic import atomic_folder
from flexao.errors import require_extra

require_extra("spacy", "the spaCy component", "spacy")

from spacy.language import Language  # noqa: E402
from spacy.scorer import Scorer  # noqa: E402
from spacy.tokens import Doc, Token  # noqa: E402
from spacy.util import minibatch  # noqa: E402

# spaCy imports this module for every pipeline, so the rest of flexao is imported when it is used.
if TYPE_CHECKING:
    from flexao.tagger import Tagger
    from flexao.words import Reading

_MODEL, _LEXICONS = "model", "lexicons"
_BASE = "flexao.base"
"""With a token's offset, the key in `doc.user_data` of a base that is not the lemma."""


class _Merged(NamedTuple):
    lemma: str
    upos: str
    tag: str
    feats: str


def _head(readings: tuple["Reading", ...]) -> "Reading":
    """A preposition depends on its pronoun or adverb (dele, daqui), but not on an article."""
    first, last = readings[0], readings[-1]
    return last if first.upos == "ADP" and last.upos != "DET" else first


@lru_cache(maxsize=1 << 15)
def _merge(readings: tuple["Reading", ...]) -> _Merged:
    """The words of a contraction or a verb with clitics as one token, as spaCy merges them."""
    from flexao.words import Features

    values = defaultdict(set)
    for reading in readings:
        for name, value in reading.feats.items():
            values[name].update(value.split(","))
    return _Merged(
        " ".join(reading.lemma for reading in readings),
        _head(readings).upos,
        "_".join(reading.tag for reading in readings),
        str(Features.of({name: ",".join(sorted(found)) for name, found in values.items()})),
    )


def _sentences(doc: Doc, tagger: "Tagger") -> Iterator[list[Token]]:
    """The tokens but white space, by spaCy's sentences or, if it has none, by our own."""
    from flexao.words.normal import is_visible

    if doc.has_annotation("SENT_START"):
        starts = [sentence.start_char for sentence in doc.sents]
    else:
        starts = [s.spans[0][0] for s in tagger.segmenter.sentences([doc.text]) if s.spans]
    tokens = (token for token in doc if not token.is_space and is_visible(token.text))
    for _, sentence in groupby(tokens, lambda token: bisect_right(starts, token.idx)):
        yield list(sentence)


def _annotate(docs: Sequence[Doc], tagger: "Tagger", parse: bool) -> None:
    from flexao.words import UD_CATEGORIES, Sentence

    sentences = [tokens for doc in docs for tokens in _sentences(doc, tagger)]
    splits = []
    for tokens in sentences:
        texts = [token.text for token in tokens]
        splits.append([tagger.segmenter.split_token(texts, index) for index in range(len(texts))])
    for token in (token for doc in docs for token in doc):
        token.tag = 0
    words = (Sentence([form for forms in split for form in forms]) for split in splits)
    results = list(tagger.tag_sentences(words))
    for tokens, split, tagged in zip(sentences, splits, results, strict=True):
        norms, bases, end = tagged.norms, tagged.bases, 0
        for token, forms in zip(tokens, split, strict=True):
            start, end = end, end + len(forms)
            merged = _merge(tuple(tagged.readings[start:end]))
            # spaCy takes only UD's categories here; a corpus's own tag is in `tag_`.
            upos = merged.upos if merged.upos in UD_CATEGORIES else "X"
            _label(token, merged.lemma, upos, merged.tag, merged.feats)
            # Trained components read NORM, so it stays spaCy's for words in standard spelling.
            if (norm := " ".join(norms[start:end])) != " ".join(forms):
                token.norm_ = norm.lower()
            if (base := " ".join(bases[start:end])) != merged.lemma:
                token.doc.user_data[_BASE, token.idx] = base
            else:
                token.doc.user_data.pop((_BASE, token.idx), None)
    for token in (token for doc in docs for token in doc if not token.tag):
        _label(token, token.text, "SPACE", "_SP", "")
    if parse:
        from flexao.integrations.spacy_syntax import set_trees

        set_trees(docs, sentences, splits, results)


def _label(token: Token, lemma: str, upos: str, tag: str, feats: str) -> None:
    token.lemma_, token.pos_, token.tag_ = lemma, upos, tag
    token.set_morph(feats or "_")


def _base(token: Token) -> str:
    return token.doc.user_data.get((_BASE, token.idx), token.lemma_)


def _key(token: Token, attribute: str) -> int:
    return token.morph.key if attribute == "morph" else getattr(token, attribute)


class FlexaoComponent:
    """Sets lemma, pos, tag, morph, norm and `_.base`; with `parse`, head, dep and sentences."""

    _parse = False  # For pickles from before there was a parser.

    def __init__(self, model: str | None, lexicon: Sequence[str], parse: bool = False) -> None:
        self._model, self._lexicon, self._parse = model, list(lexicon), parse
        self._loaded: Tagger | None = None
        if not Token.has_extension("base"):
            Token.set_extension("base", getter=_base)

    @property
    def _tagger(self) -> "Tagger":
        # Loaded late: `spacy.load` builds the component before it says where the saved model is.
        if self._loaded is None:
            from flexao.tagger import load

            self._loaded = load(self._model, lexicon=self._lexicon, parse=self._parse)
        return self._loaded

    def __call__(self, doc: Doc) -> Doc:
        _annotate([doc], self._tagger, self._parse)
        return doc

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        for batch in minibatch(docs, batch_size):
            _annotate(batch, self._tagger, self._parse)
            yield from batch

    def score(self, examples: Iterable[Any], **_: Any) -> dict[str, Any]:
        """For `nlp.evaluate`. Tags are left out, as treebanks have no STRING tags."""
        listed = list(examples)
        scores: dict[str, Any] = {}
        for attribute in ("pos", "lemma", "morph"):
            scores |= Scorer.score_token_attr(listed, attribute, getter=_key)
        if self._parse:
            from flexao.integrations.spacy_syntax import score_trees

            scores |= score_trees(listed)
        return scores

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_loaded": None}

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        """Copy in the model and lexicons that were asked for, so that the pipeline can travel."""
        from flexao.systems.checkpoint import find_checkpoint

        with atomic_folder(Path(path)) as folder:
            if self._model is not None:
                shutil.copytree(find_checkpoint(self._model), folder / _MODEL)
            for number, file in enumerate(map(Path, self._lexicon)):
                place = folder / _LEXICONS / f"{number:03}"
                place.mkdir(parents=True)
                copy: Any = shutil.copytree if file.is_dir() else shutil.copy2
                copy(file, place / file.name)

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "FlexaoComponent":
        folder = Path(path).resolve()
        if (folder / _MODEL).is_dir():
            self._model = str(folder / _MODEL)
        if saved := sorted(folder.glob(f"{_LEXICONS}/*/*")):
            self._lexicon = list(map(str, saved))
        self._loaded = None
        return self


@Language.factory(
    "flexao",
    assigns=["token.lemma", "token.pos", "token.tag", "token.morph", "token.norm", "token._.base"],
    default_config={"model": None, "lexicon": [], "parse": False},
)
def make_component(
    nlp: Language, name: str, model: str | None, lexicon: str | list[str], parse: bool = False
) -> FlexaoComponent:
    if parse:
        from flexao.integrations.spacy_syntax import noun_chunks

        # On the vocabulary, so that documents that come back from other processes have it too.
        nlp.vocab.get_noun_chunks = noun_chunks
    return FlexaoComponent(model, [lexicon] if isinstance(lexicon, str) else lexicon, parse)
