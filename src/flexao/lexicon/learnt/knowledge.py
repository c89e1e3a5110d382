"""All that was learnt from a corpus, and its file."""

import gzip
import json
import zlib
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from flexao.errors import FlexaoError
from flexao.lexicon.learnt.labels import Labels, count_words
from flexao.lexicon.learnt.tagset import Tagset, has_own_tags
from flexao.lexicon.open_readings import OpenRule, OpenRules, VerbUse
from flexao.words.features import Features
from flexao.words.reading import UD_CATEGORIES
from flexao.words.sentence import Sentence

FILE_NAME = "lexicon.json.gz"
_VERSION = 1


class Knowledge(NamedTuple):
    labels: Labels
    open_rules: OpenRules
    has_features: bool = True
    tagset: Tagset | None = None


def nothing_learnt() -> Knowledge:
    return Knowledge(Labels([], {}), OpenRules())


def learn(sentences: Iterable[Sentence]) -> Knowledge:
    from flexao.lexicon.learnt.induction import induce_open_rules

    counts = count_words(sentences)
    if has_own_tags(counts):
        return Knowledge(Labels.of(counts), OpenRules(), False, Tagset.of(counts))
    for stray in [word for word in counts if word[1].upos not in UD_CATEGORIES]:
        del counts[stray]
    labels = Labels.of(counts)
    if not any(feats for _, feats, _ in labels.tags):
        return Knowledge(labels, OpenRules(), has_features=False)
    return Knowledge(labels, induce_open_rules(counts, labels))


def write(knowledge: Knowledge, path: Path) -> None:
    from flexao.atomic import atomic_file

    content = {
        "version": _VERSION,
        "has_features": knowledge.has_features,
        "tagset": knowledge.tagset and knowledge.tagset._asdict(),
        "rules": knowledge.open_rules.rules,
        "verb_uses": knowledge.open_rules.uses,
        "tags": knowledge.labels.tags,
        "labels": knowledge.labels.packed,
    }
    text = json.dumps(content, ensure_ascii=False, separators=(",", ":"))
    with atomic_file(path) as draft:
        draft.write_bytes(gzip.compress(text.encode(), compresslevel=6, mtime=0))


def _parse(text: bytes, path: Path) -> Knowledge:
    try:
        content = json.loads(text)
        if content["version"] > _VERSION:
            cause = f"lexicon format {content['version']} needs a newer flexao"
            raise FlexaoError(cause, path)
        tags = [(upos, Features(feats), case) for upos, feats, case in content["tags"]]
        rules = [
            OpenRule(
                casing, familiarity, upos, Features(feats), lemma, new_upos, Features(new_feats)
            )
            for casing, familiarity, upos, feats, lemma, new_upos, new_feats in content["rules"]
        ]
        uses = [VerbUse(lemma, upos, Features(f)) for lemma, upos, f in content["verb_uses"]]
        tagset = Tagset(**content["tagset"]) if content["tagset"] else None
        labels = Labels(tags, dict(content["labels"]))
        return Knowledge(labels, OpenRules(rules, uses), content["has_features"], tagset)
    except (ValueError, KeyError, TypeError) as error:
        raise FlexaoError(f"damaged lexicon ({error})", path) from error


def read(path: Path) -> Callable[[], Knowledge]:
    """Check the file now; parse it when the result is called, as many runs never need to."""
    try:
        text = gzip.decompress(path.read_bytes())
    except FileNotFoundError as error:
        raise FlexaoError("no such file", path) from error
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise FlexaoError(f"damaged lexicon ({error})", path) from error
    if text.startswith(b'{"version":%d,' % _VERSION):
        return partial(_parse, text, path)
    knowledge = _parse(text, path)
    return lambda: knowledge
