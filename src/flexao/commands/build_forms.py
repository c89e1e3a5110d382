"""flexao build forms"""

from pathlib import Path
from typing import Annotated

import typer

from flexao.errors import FlexaoError

_COUNT = 200_000


def command(
    model: Annotated[
        str | None, typer.Argument(metavar="NAME|DIR", help="Default: the shipped model.")
    ] = None,
    texts: Annotated[
        list[Path] | None,
        typer.Option("--text", metavar="FILE", help="Choose the forms anew, by this plain text."),
    ] = None,
    exclude: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE", help="Count no sentence that overlaps this corpus or text."),
    ] = None,
    count: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=1, help=f"Choose so many. Default: as many as before, or {_COUNT:,}."
        ),
    ] = None,
) -> None:
    """Redo a neural checkpoint's table of common forms, after the lexicon has changed.

    Until then the checkpoint tags correctly, but more slowly. --text and --exclude may be repeated.
    """
    from flexao.formats.decoding import read_pieces
    from flexao.lexicon import Lexicon
    from flexao.neural.runtime.form_building import build_form_table, common_forms
    from flexao.neural.runtime.form_table import stored_forms
    from flexao.neural.system import NeuralSystem
    from flexao.systems.checkpoint import find_checkpoint, save_checkpoint
    from flexao.tagger import load
    from flexao.training.held_out import HeldOut

    folder = find_checkpoint(model)
    tagger = load(folder)
    system, forms = tagger.system, stored_forms(folder)
    if tagger.manifest is None or not isinstance(system, NeuralSystem):
        raise FlexaoError("only a neural checkpoint has precomputed forms", folder)
    if texts or count:
        held_out, segment = HeldOut(exclude or ()), tagger.segmenter.sentences
        read = (s for text in texts or () for s in segment(read_pieces(text), str(text)))
        forms = common_forms(count or len(forms) or _COUNT, (s for s in read if s not in held_out))
    elif not forms:
        raise FlexaoError("this checkpoint has no precomputed forms: give a --count", folder)
    lexicon = Lexicon.load(folder)  # The tagger's own would answer from the old table.
    table = build_form_table(forms, NeuralSystem(system.pack, system.backend, lexicon).number_types)
    rebuilt = NeuralSystem(system.pack, system.backend, lexicon, table)
    rules = tagger.rules.text if tagger.rules else None
    save_checkpoint(folder, rebuilt, lexicon, tagger.manifest, rules)
    print(f"saved {folder}")
