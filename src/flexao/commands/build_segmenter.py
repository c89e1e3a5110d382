"""flexao build segmenter"""

from pathlib import Path
from typing import Annotated

import typer


def command(
    train: Annotated[
        str, typer.Option(help="A treebank in CoNLL-U, its sentences in running order.")
    ] = "data:bosque/pt_bosque-ud-train.conllu",
    out: Annotated[
        Path | None, typer.Option(help="A folder for the model. Default: the shipped one's.")
    ] = None,
) -> None:
    """Learn again where sentences end when punctuation does not say.

    \b
    Examples:
      flexao build segmenter
      flexao build segmenter --train news.conllu --out boundaries
    """
    from flexao.formats.corpus import read_corpus
    from flexao.locations import resolve_data, shipped
    from flexao.segmenter.model import FILE
    from flexao.segmenter.training import train_boundaries

    model = train_boundaries(read_corpus(resolve_data(train)))
    folder = out or shipped("segmenter")
    model.save(folder)
    print(f"{folder / FILE}: {len(model.weights):,} weights, {len(model.classes):,} words")
