"""flexao build valency"""

import re
from pathlib import Path
from typing import Annotated

import typer

from flexao.commands import tagging_options as options

# Tagging only the sentences that seem to have such a pronoun takes an eighth of the time.
_HAS_OBJECT = (
    r"\blhes?\b|\w-[ln]?[oa]s?\b"
    r"|\b(?:não|que|quem|nunca|eu|ele|ela|se|já|para|de)"
    r" [oa]s? \w+(?:[aei]r|[oei]u|ava|ia|am|sse)\b"
)


def command(
    files: Annotated[list[Path], typer.Argument(metavar="FILE", help="Raw text; folders too.")],
    exclude: Annotated[
        list[str] | None,
        typer.Option(metavar="CORPUS", help="Leave out what overlaps this corpus or text."),
    ] = None,
    model: options.ModelName = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Default: the package's own table.")
    ] = None,
) -> None:
    """Count how often each verb takes o and lhe, which tells the case of me, te, nos and vos."""
    from flexao.atomic import write_text
    from flexao.neural.decode.valency import TABLE, table_of
    from flexao.tagger import load
    from flexao.training.distillation import read_sentences
    from flexao.training.held_out import HeldOut

    inputs, has_object = options.find_inputs(files, None, None, None, out), re.compile(_HAS_OBJECT)
    likely = (sentence for sentence in read_sentences(inputs) if has_object.search(sentence.text))
    tagged = load(model).tag_sentences(HeldOut(exclude or ()).unseen(likely))
    write_text(out or TABLE, table_of(tagged))
    print(out or TABLE)
    inputs.finish()
