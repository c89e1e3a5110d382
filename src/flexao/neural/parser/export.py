"""The trained network as an int8 ONNX graph that reads one sentence."""

import numpy as np
from onnx import TensorProto, helper
from torch import nn

from flexao.neural.model.biaffine import REACH, Biaffine
from flexao.neural.parser.model import ParserNetwork
from flexao.neural.training.quantise import Graph, as_array, port, weight_bytes

_GATES = [0, 3, 1, 2]
"""ONNX has them as input, output, forget, cell; torch as input, forget, cell, output."""


def _linear(graph: Graph, given: str, layer: nn.Linear) -> str:
    """The input's scale is found as the graph runs, and so is the sentence's own."""
    weights, steps = weight_bytes(as_array(layer.weight))
    return graph.add(
        "DynamicQuantizeMatMul",
        given,
        graph.constant(weights, np.int8),
        graph.constant(steps, np.float32),
        "",
        graph.constant(as_array(layer.bias), np.float32),
        domain="com.microsoft",
    )


def _bilstm(graph: Graph, given: str, layer: nn.Module) -> str:
    def by_direction(name: str) -> list[np.ndarray]:
        own = (as_array(layer.get_parameter(f"directions.{way}.{name}_l0")) for way in (0, 1))
        return [np.concatenate([np.split(each, 4)[gate] for gate in _GATES]) for each in own]

    matrices, scales = [], []
    for name in ("weight_ih", "weight_hh"):
        weights, steps = zip(*map(weight_bytes, by_direction(name)), strict=True)
        matrices.append(graph.constant(weights, np.int8))
        scales += [graph.constant(steps, np.float32), graph.constant(np.zeros_like(steps), np.int8)]
    bias = np.hstack([by_direction("bias_ih"), by_direction("bias_hh")])
    hidden = bias.shape[1] // 8
    read = graph.add(
        "DynamicQuantizeLSTM",
        graph.add("Reshape", given, graph.constant([-1, 1, 2 * hidden], np.int64)),
        *matrices,
        graph.constant(bias, np.float32),
        *[""] * 4,
        *scales,
        direction="bidirectional",
        hidden_size=hidden,
        domain="com.microsoft",
    )
    return graph.add("Reshape", read, graph.constant([-1, 2 * hidden], np.int64))


def _biaffine(graph: Graph, given: str, scorer: Biaffine) -> None:
    def whole(value: int | list[int]) -> str:
        return graph.constant(value, np.int64)

    roles = graph.add("LeakyRelu", _linear(graph, given, scorer.roles), alpha=0.1)
    names = ["dependent", "head", "below", "above"]
    graph.nodes.append(helper.make_node("Split", [roles, whole(scorer.widths)], names, axis=1))
    size = graph.add("Gather", graph.add("Shape", "states"), whole(0))
    places = graph.add("Range", whole(0), size, whole(1))
    apart = graph.add("Sub", places, graph.add("Unsqueeze", places, whole([1])))
    apart = graph.add("Clip", graph.add("Add", apart, whole(REACH)), whole(0), whole(2 * REACH))
    likings = _linear(graph, "dependent", scorer.distances)
    likings = graph.add("GatherElements", likings, apart, axis=1)
    asks = _linear(graph, "dependent", scorer.bilinear)
    graph.add("Gemm", asks, "head", likings, transB=1, name="arcs")


def export(network: ParserNetwork) -> tuple[bytes, np.ndarray]:
    """A `StoredParser`'s graph and labeller."""
    graph, table, scorer = Graph(), as_array(network.embed.weight), network.scorer
    units = np.abs(table).max(axis=0).clip(min=1e-12) / 127
    rows = graph.add("Gather", graph.constant(np.rint(table / units), np.int8), "features")
    rows = graph.add("Cast", rows, to=TensorProto.FLOAT)
    summed = graph.add("ReduceSum", rows, graph.constant([1], np.int64), keepdims=0)
    embedded = graph.add("Mul", summed, graph.constant(units, np.float32))
    states = _linear(graph, graph.add("Concat", "states", embedded, axis=1), network.mix)
    for layer in network.layers:
        states = graph.add("Add", states, _bilstm(graph, states, layer))
    _biaffine(graph, states, scorer)
    inputs = [
        port("states", TensorProto.FLOAT, network.mix.in_features - table.shape[1]),
        port("features", TensorProto.INT64, 3),
    ]
    outputs = [
        helper.make_tensor_value_info("arcs", TensorProto.FLOAT, ["words", "words"]),
        *(port(name, TensorProto.FLOAT, scorer.widths[-1]) for name in ("below", "above")),
    ]
    labeller = np.vstack([as_array(scorer.relations.bias), as_array(scorer.relations.weight).T])
    return graph.model(inputs, outputs).SerializeToString(), labeller
