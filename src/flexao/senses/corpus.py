"""Sense-labelled treebanks, and the verbs in them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from flexao.errors import FlexaoError
from flexao.formats.conllu_reader import parse_conllu
from flexao.formats.decoding import read_lines
from flexao.locations import data_folder
from flexao.senses.tree import Node, build_tree, unlinked_nodes
from flexao.words import Sentence

Inventory = dict[str, Counter[str]]
"""How often each lemma has each sense."""


@dataclass(frozen=True, slots=True, eq=False)
class Verb:
    """An occurrence of a verb."""

    sentence: Sentence
    tree: list[Node]
    node: Node
    sense: str
    """The label; empty when it has none."""

    @property
    def lemma(self) -> str:
        return self.node.lemma


def verbs_of(
    sentence: Sentence, source: Path | str | None = None, trees: bool = True
) -> list[Verb]:
    tree = build_tree(sentence, source) if trees else unlinked_nodes(sentence)
    return [
        Verb(sentence, tree, node, sentence.senses.get(node.index, ""))
        for node in tree
        if node.upos == "VERB"
    ]


def labelled_verbs(
    sentences: Iterable[Sentence], source: Path | None = None, trees: bool = True
) -> list[Verb]:
    found = [v for s in sentences if s.senses for v in verbs_of(s, source, trees) if v.sense]
    if not found:
        raise FlexaoError("no VERB has a sense label", source)
    return found


def count_senses(verbs: Iterable[Verb]) -> Inventory:
    inventory: Inventory = {}
    for verb in verbs:
        inventory.setdefault(verb.lemma, Counter())[verb.sense] += 1
    return inventory


def ambiguous(verbs: Iterable[Verb], inventory: Inventory) -> list[Verb]:
    """Those whose lemma has several senses: the only ones that are scored."""
    return [verb for verb in verbs if len(inventory.get(verb.lemma, ())) > 1]


def by_lemma(verbs: Iterable[Verb]) -> dict[str, list[Verb]]:
    groups: dict[str, list[Verb]] = {}
    for verb in verbs:
        groups.setdefault(verb.lemma, []).append(verb)
    return groups


def read_verbs(file: Path | None, data: Path | None, split: str, trees: bool = True) -> list[Verb]:
    """The labelled verbs of the user's file, or else of a split in the data folder."""
    return labelled_verbs(read_sentences(file, data, split), file or data, trees)


def read_sentences(file: Path | None, data: Path | None, split: str) -> list[Sentence]:
    return read_treebank(file) if file else read_split(data or data_folder(), split)


def read_treebank(path: Path) -> list[Sentence]:
    """CoNLL-U whose labels are `Sense=` in MISC."""
    sentences = list(parse_conllu(read_lines(path), str(path)))
    for sentence in sentences:
        for index, cells in enumerate(sentence.columns or ()):
            for item in cells.misc.split("|"):
                if item.startswith("Sense="):
                    sentence.senses[index] = item.removeprefix("Sense=")
    if not any(sentence.senses for sentence in sentences):
        raise FlexaoError("no word has a label: expected Sense=NAME in the MISC column", path)
    return sentences


def read_split(data: Path, split: str) -> list[Sentence]:
    """Bosque's sentences with their Universal Propositions labels, less any that do not line up."""
    treebank = _find(data / "bosque" / f"pt_bosque-ud-{split}.conllu")
    propositions = _find(data / "senses" / f"pt_bosque-up-{split}.conllup")
    labels = dict(_read_propositions(propositions))
    sentences = []
    for sentence in parse_conllu(read_lines(treebank), str(treebank)):
        senses = labels.get(sentence.comment("sent_id") or "", ())
        if len(senses) == len(sentence.forms):
            sentence.senses = {index: sense for index, sense in enumerate(senses) if sense != "_"}
            sentences.append(sentence)
    if not any(sentence.senses for sentence in sentences):
        raise FlexaoError(f"no labelled sentence lines up with {treebank}", propositions)
    return sentences


def _find(path: Path) -> Path:
    for spelling in (path, Path(f"{path}.gz"), Path(f"{path}.xz")):
        if spelling.is_file():
            return spelling
    raise FlexaoError(
        "no such file, plain, .gz or .xz: --data names a folder with bosque/ (flexao data fetch) "
        "and senses/ (from UniversalPropositions/UP_Portuguese-Bosque on GitHub)",
        path,
    )


def _read_propositions(path: Path) -> Iterator[tuple[str, Sequence[str]]]:
    """Each sent_id with its words' labels: the second column, after the word's ID."""
    name: str | None = None
    senses: list[str] = []
    for number, line in enumerate(read_lines(path), 1):
        line = line.strip()
        if line.startswith("#"):
            key, _, value = line[1:].partition("=")
            if key.strip() == "sent_id":
                if name is not None:
                    yield name, senses
                name, senses = value.strip(), []
        elif line:
            word, *cells = line.split()
            if not cells or not word[0].isdecimal():
                raise FlexaoError("expected a word's ID, a tab and its sense or _", path, number)
            if word.isdecimal():
                if name is None or word != str(len(senses) + 1):
                    cause = f"word {word} is out of order, or its sentence has no sent_id"
                    raise FlexaoError(cause, path, number)
                senses.append(cells[0])
    if name is not None:
        yield name, senses
