"""CoNLL-U in."""

from collections.abc import Iterable, Iterator

from flexao.words import Columns, Features, Multiword, Reading, Sentence


def parse_conllu(lines: Iterable[str], source: str = "<string>") -> Iterator[Sentence]:
    sentence = Sentence([], columns=[])
    for line in lines:
        line = line.rstrip("\n")
        if not line:
            if sentence.forms:
                sentence.text = sentence.comment("text") or ""
                yield sentence
            sentence = Sentence([], columns=[])
        elif line.startswith("#"):
            sentence.comments.append(line)
        else:
            number, form, lemma, upos, xpos, feats, *rest = cells = line.split("\t")
            if "-" in number:
                first, last = map(int, number.split("-"))
                kept = "\t".join(cells[2:])
                sentence.multiwords[first - 1] = Multiword(form, last - first + 1, kept)
            elif "." in number:
                sentence.empty_nodes.setdefault(len(sentence.forms), []).append(line)
            else:
                assert sentence.columns is not None
                sentence.forms.append(form)
                sentence.readings.append(Reading(lemma, upos, Features(feats.strip("_"))))
                sentence.columns.append(Columns(xpos, *rest))
