"""Each system's side of the speed benchmark, run as a process of its own.

systems.py tag SYSTEM MODEL TEXT       a sentence a line in, CoNLL-U out
systems.py latency SYSTEM MODEL TEXT   prints the median seconds for a line
"""

import statistics
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

Tag = Callable[[list[str]], str]
# spaCy's best here; its default of 1,000 lines is slower and takes more memory.
_LINES = 64


def _spacy(model: str, use_blis: bool = True) -> Tag:
    # spaCy imports torch when it is installed, which its own users need not wait for.
    sys.modules["torch"] = None
    import spacy
    from thinc.api import NumpyOps, set_current_ops

    # Its BLIS falls back on slow generic code on processors that it does not know.
    set_current_ops(NumpyOps(use_blis=use_blis))
    nlp = spacy.load(model)

    def rows(document: Iterable) -> Iterator[str]:
        for t in document:
            yield f"{t.i + 1}\t{t.text}\t{t.lemma_}\t{t.pos_}\t_\t{t.morph}\t_\t_\t_\t_\n"
        yield "\n"

    return lambda lines: "".join(row for document in nlp.pipe(lines) for row in rows(document))


def _udpipe(model: str) -> Tag:
    from ufal.udpipe import Model, Pipeline

    loaded = Model.load(model)
    pipeline = Pipeline(loaded, "tokenizer=presegmented", Pipeline.DEFAULT, Pipeline.NONE, "conllu")
    pipeline.model = loaded  # The pipeline does not keep it alive.
    return lambda lines: pipeline.process("\n".join(lines))


def _flexao(model: str, **options: bool) -> Tag:
    import flexao

    tagger = flexao.load(model, **options)
    return lambda lines: tagger("\n".join(lines)).to_conllu()


_LOADERS = {
    "spacy": _spacy,
    "spacy-openblas": partial(_spacy, use_blis=False),
    "udpipe": _udpipe,
    "flexao": _flexao,
    "flexao-parse": partial(_flexao, parse=True),
}


def main(task: str, system: str, model: str, text: str) -> None:
    tag, lines = _LOADERS[system](model), Path(text).read_text(encoding="utf-8").splitlines()
    if task == "latency":
        times = []
        for line in lines:
            started = time.perf_counter()
            tag([line])
            times.append(time.perf_counter() - started)
        print(statistics.median(times))
        return
    batches = [lines[start : start + _LINES] for start in range(0, len(lines), _LINES)]
    sys.stdout.writelines(map(tag, batches))


if __name__ == "__main__":
    main(*sys.argv[1:])
