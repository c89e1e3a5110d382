"""Each system's side of the speed benchmark, run as a process of its own.

systems.py tag spacy|udpipe MODEL TEXT PROCESSES    a sentence a line in, CoNLL-U out
systems.py latency flexao|spacy|udpipe MODEL TEXT   prints the median seconds for a line
systems.py network flexao MODEL TEXT                prints the network's seconds for the text
"""

import statistics
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from multiprocessing import get_context
from pathlib import Path

Tag = Callable[[list[str]], str]
# spaCy's best here; its default of 1,000 lines is slower and takes more memory.
_LINES = 64
_tag: Tag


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


def _flexao(model: str) -> Tag:
    import flexao

    tagger = flexao.load(model)
    return lambda lines: tagger("\n".join(lines)).to_conllu()


def _tag_in_worker(lines: list[str]) -> str:
    return _tag(lines)


def _network_seconds(model: str, lines: list[str]) -> float:
    import flexao

    tagger, spent = flexao.load(model), []
    session = tagger.system.backend._session
    run = session.run

    def timed(*arguments: object) -> object:
        started = time.perf_counter()
        result = run(*arguments)
        spent.append(time.perf_counter() - started)
        return result

    session.run = timed
    for _ in tagger.pipe(lines):
        pass
    return sum(spent)


def main(task: str, system: str, model: str, text: str, processes: str = "1") -> None:
    global _tag
    lines = Path(text).read_text(encoding="utf-8").splitlines()
    if task == "network":
        print(_network_seconds(model, lines))
        return
    loaders = {"spacy": _spacy, "udpipe": _udpipe, "flexao": _flexao}
    _tag = _spacy(model, use_blis=False) if system == "spacy-openblas" else loaders[system](model)
    if task == "latency":
        times = []
        for line in lines:
            started = time.perf_counter()
            _tag([line])
            times.append(time.perf_counter() - started)
        print(statistics.median(times))
        return
    batches = [lines[start : start + _LINES] for start in range(0, len(lines), _LINES)]
    if processes == "1":
        sys.stdout.writelines(map(_tag, batches))
    else:
        with get_context("fork").Pool(int(processes)) as pool:
            sys.stdout.writelines(pool.imap(_tag_in_worker, batches))


if __name__ == "__main__":
    main(*sys.argv[1:])
