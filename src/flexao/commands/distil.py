"""flexao distil"""

from enum import StrEnum
from itertools import chain
from pathlib import Path
from typing import Annotated

import typer

from flexao.commands import tagging_options as options
from flexao.errors import FlexaoError


class Precision(StrEnum):
    auto = "auto"
    float32 = "float32"
    bfloat16 = "bfloat16"
    float16 = "float16"


def command(
    files: Annotated[list[Path], typer.Argument(metavar="FILE", help="Raw text; folders too.")],
    teachers: Annotated[
        list[str],
        typer.Option("--teacher", metavar="NAME|DIR", help="A checkpoint; repeat for an ensemble."),
    ],
    out: Annotated[
        Path,
        typer.Option(
            "--out", "-o", metavar="FILE", help="The labels: .npz, or CoNLL-U for --parse."
        ),
    ],
    parse: Annotated[
        bool, typer.Option("--parse", help="Write one teacher's trees, for `flexao train-parser`.")
    ] = False,
    weights: Annotated[
        list[float] | None,
        typer.Option("--weight", min=0, help="One for each teacher. Default: all alike."),
    ] = None,
    exclude: Annotated[
        list[str] | None,
        typer.Option(metavar="CORPUS", help="Leave out what overlaps this corpus or text."),
    ] = None,
    noise: Annotated[
        float, typer.Option(min=0, max=1, help="Share of sentences that lose casing or accents.")
    ] = 0,
    swap_clitics: Annotated[
        float, typer.Option(min=0, max=1, help="Share of o, a and lhe that become me, te or nos.")
    ] = 0,
    sample: Annotated[
        float, typer.Option(min=0, max=1, help="Share of the sentences to take, at random.")
    ] = 1,
    doubted_by: Annotated[
        str | None,
        typer.Option(metavar="NAME|DIR", help="Take only sentences that this model is unsure of."),
    ] = None,
    seed: Annotated[int, typer.Option(help="For the sample, the noise and the swaps.")] = 0,
    kind: options.Input = None,
    column: options.Column = None,
    encoding: options.Encoding = None,
    threads: options.Threads = 1,
    device: options.Device = options.DeviceName.auto,
    precision: Annotated[
        Precision, typer.Option(help="Of transformers. auto: 16 bits where the hardware has them.")
    ] = Precision.auto,
) -> None:
    """Have teachers label raw text with probabilities, for a small model to learn from.

    Name the labels under [[model.distilled]] in a config, as configs/distilled.toml does.

    \b
    Example:
      flexao distil news.txt --teacher runs/transformer --exclude dev.conllu -o news.npz
    """
    if weights and (len(weights) != len(teachers) or not sum(weights)):
        raise FlexaoError("give one --weight for each --teacher, not all of them zero")
    if parse and (len(teachers) > 1 or noise or swap_clitics):
        raise FlexaoError("--parse takes one --teacher, and neither --noise nor --swap-clitics")
    inputs = options.find_inputs(files, kind, encoding, column, out)

    from flexao.neural.soft_labels import SoftLabels
    from flexao.training.distillation import (
        doubted,
        label,
        load_teacher,
        read_sentences,
        sampled,
        write_trees,
    )
    from flexao.training.held_out import HeldOut

    held_out = HeldOut(exclude or ())
    taggers = [load_teacher(t, threads, device.value, precision.value, parse) for t in teachers]
    sentences = held_out.unseen(sampled(read_sentences(inputs), sample, seed))
    if doubted_by:
        sentences = doubted(sentences, load_teacher(doubted_by, threads, "cpu", "float32"))
    if (first := next(sentences, None)) is None:
        raise FlexaoError("there is no text left to label", files[0])
    sentences = chain([first], sentences)
    if parse:
        lengths = write_trees(sentences, taggers[0], out)
    else:
        labels = SoftLabels.collect(
            label(sentences, taggers, weights or [1] * len(taggers), noise, swap_clitics, seed)
        )
        labels.save(out)
        lengths = labels.lengths.tolist()
    print(f"saved {out}: {len(lengths):,} sentences, {sum(lengths):,} words")
    inputs.finish()
