"""flexao build forms"""

from typing import Annotated

import typer

from flexao.errors import FlexaoError


def command(
    model: Annotated[
        str | None, typer.Argument(metavar="NAME|DIR", help="Default: the shipped model.")
    ] = None,
) -> None:
    """Redo a neural checkpoint's table of common forms, after the lexicon has changed.

    Until then the checkpoint tags correctly, but more slowly.
    """
    from flexao.neural.runtime.form_table import FormTable, build_form_table
    from flexao.neural.system import NeuralSystem
    from flexao.systems.checkpoint import find_checkpoint, save_checkpoint
    from flexao.tagger import load

    folder = find_checkpoint(model)
    tagger, old = load(folder), FormTable.load(folder, even_stale=True)
    system = tagger.system
    if old is None or tagger.manifest is None or not isinstance(system, NeuralSystem):
        raise FlexaoError("this checkpoint has no precomputed forms", folder)
    system.table = build_form_table(old.forms(), system.number_types)
    rules = tagger.rules.text if tagger.rules else None
    save_checkpoint(folder, system, tagger.lexicon, tagger.manifest, rules)
    print(f"saved {folder}")
