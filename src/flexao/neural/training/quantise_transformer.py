"""A Hugging Face encoder as an int8 ONNX graph, with a vocabulary pruned to Portuguese.

Each subword's activations get a scale of their own as the graph runs. One scale for a whole batch
would make results depend on it, and fixed ones suit a transformer's outliers badly.
"""

import io
import json
import warnings
from collections import defaultdict
from copy import deepcopy
from typing import Any

import numpy as np
import onnx
import torch
from onnx import numpy_helper
from torch import Tensor, nn
from wordfreq import get_frequency_dict

from flexao.errors import FlexaoError
from flexao.neural.model.transformer import WordTransformer
from flexao.neural.runtime.onnx import FRAMING, TOKENIZER, TRANSFORMER
from flexao.neural.subwords import Framing
from flexao.neural.training.quantise import Graph

_CAPITALISED = 0.2
"""How common a word is with a capital, against lower case."""
_LAST_LATIN = "\u2bff"


def quantise_transformer(transformer: WordTransformer, subwords: int) -> dict[str, bytes]:
    """The files of the graph and its tokenizer. `subwords` is the most to keep; 0 keeps all."""
    if not transformer.tokenizer.is_fast:
        raise FlexaoError("int8_transformer needs an encoder with a tokenizer.json")
    model, framing = deepcopy(transformer.model).cpu().eval(), transformer.subwords.framing
    tokenizer = json.loads(transformer.tokenizer.backend_tokenizer.to_str())
    tokenizer |= {"post_processor": None, "padding": None, "truncation": None}
    # Dropping a piece of byte-pair encoding would break the merges that are built on it.
    if subwords and tokenizer["model"]["type"] in ("Unigram", "WordPiece"):
        kept = _useful_pieces(transformer, subwords)
        framing = _prune(tokenizer, framing, kept)
        table = model.get_input_embeddings()
        table.weight = nn.Parameter(table.weight[kept])
    return {
        TRANSFORMER: _quantised(_exported(model, framing)).SerializeToString(),
        TOKENIZER: json.dumps(tokenizer, ensure_ascii=False, separators=(",", ":")).encode(),
        FRAMING: json.dumps(framing._asdict()).encode(),
    }


def _useful_pieces(transformer: WordTransformer, most: int) -> list[int]:
    """Special ones and single letters, so that any word can still be spelt; then the commonest."""
    tokenizer, frequencies = transformer.tokenizer, get_frequency_dict("pt")
    uses = defaultdict[int, float](float)
    for spell, share in ((str, 1), (str.capitalize, _CAPITALISED)):
        words = [f" {spell(word)}" for word in frequencies]
        split = tokenizer.backend_tokenizer.encode_batch(words, add_special_tokens=False)
        for encoded, frequency in zip(split, frequencies.values(), strict=True):
            for piece in encoded.ids:
                uses[piece] += share * frequency
    # RoBERTa's positions count from the id of its padding, which must therefore stay in place.
    needed = {*tokenizer.all_special_ids, *range(4)}
    for piece, number in tokenizer.get_vocab().items():
        letters = piece.removeprefix("##").removeprefix("▁")
        if (len(letters) <= 1 and letters <= _LAST_LATIN) or (
            letters.isdecimal() and len(letters) < 3
        ):
            needed.add(number)
    others = sorted(uses.keys() - needed, key=lambda piece: (-uses[piece], piece))
    return sorted(needed.union(others[: max(0, most - len(needed))]))


def _prune(tokenizer: dict[str, Any], framing: Framing, kept: list[int]) -> Framing:
    new, model = {old: number for number, old in enumerate(kept)}, tokenizer["model"]
    if model["type"] == "Unigram":
        model["vocab"] = [model["vocab"][old] for old in kept if old < len(model["vocab"])]
        model["unk_id"] = new.get(model["unk_id"])
    else:
        model["vocab"] = {piece: new[old] for piece, old in model["vocab"].items() if old in new}
    added = tokenizer["added_tokens"]
    tokenizer["added_tokens"] = [t | {"id": new[t["id"]]} for t in added if t["id"] in new]
    opening, closing = ([new[old] for old in ids] for ids in (framing.opening, framing.closing))
    space = None if framing.space is None else new[framing.space]
    return Framing(opening, closing, new[framing.unknown], framing.window, space)


class _States(nn.Module):
    def __init__(self, model: nn.Module) -> None:
        super().__init__()
        self.model = model

    def forward(self, ids: Tensor) -> Tensor:
        return self.model(input_ids=ids)[0]


def _exported(model: nn.Module, framing: Framing) -> onnx.ModelProto:
    example = torch.tensor([[*framing.opening, *[framing.unknown] * 3, *framing.closing]] * 2)
    axes, stream = {0: "rows", 1: "subwords"}, io.BytesIO()
    with warnings.catch_warnings(), torch.no_grad():
        warnings.simplefilter("ignore")  # The tracer's, about every branch in the library's code.
        torch.onnx.export(
            _States(model).eval(),
            (example,),
            stream,  # type: ignore[arg-type]
            input_names=["ids"],
            output_names=["states"],
            dynamic_axes={"ids": axes, "states": axes},
            opset_version=17,
            dynamo=False,
        )
    return onnx.load_from_string(stream.getvalue())


def _quantised(model: onnx.ModelProto) -> onnx.ModelProto:
    """Each product with a matrix of weights, and the table of subwords, in bytes."""
    matrices = {each.name: each for each in model.graph.initializer if len(each.dims) == 2}
    graph, as_bytes = Graph(), dict[str, tuple[str, str]]()
    for node in model.graph.node:
        if node.op_type == "MatMul" and node.input[1] in matrices:
            if node.input[0] not in as_bytes:
                as_bytes[node.input[0]] = graph.scaled_bytes(node.input[0])
            given, steps = as_bytes[node.input[0]]
            product = graph.linear(given, numpy_helper.to_array(matrices[node.input[1]]).T)
            graph.add("Mul", product, steps, name=node.output[0])
        elif node.op_type == "Gather" and node.input[0] in matrices and node.input[1] == "ids":
            table = numpy_helper.to_array(matrices[node.input[0]])
            units = np.abs(table).max(axis=1, keepdims=True).clip(min=1e-12) / 127
            rows = graph.add("Gather", graph.constant(np.rint(table / units), np.int8), "ids")
            unit = graph.add("Gather", graph.constant(units, np.float32), "ids")
            cast = graph.add("Cast", rows, to=onnx.TensorProto.FLOAT)
            graph.add("Mul", cast, unit, name=node.output[0])
        else:
            graph.nodes.append(node)
    used = {name for node in graph.nodes for name in node.input}
    graph.constants += [each for each in model.graph.initializer if each.name in used]
    return graph.model(model.graph.input, model.graph.output)
