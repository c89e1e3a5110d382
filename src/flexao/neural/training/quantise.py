"""The convolutions and heads as an int8 ONNX graph, with scales fixed ahead of time."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import torch
from onnx import ModelProto, TensorProto, helper, numpy_helper
from torch import Tensor

from flexao.neural.model.encoder import NORM_EPSILON, normalise
from flexao.neural.model.tagger import Network
from flexao.neural.training.batches import Batch

_ZERO = 128
"""Activations are unsigned bytes, which processors multiply fastest."""
_UNCLIPPED = 0.9999
_LEAST_RANGE = 3
"""In standard deviations: a small sample would otherwise set the range too narrow."""


def as_array(tensor: Tensor) -> np.ndarray:
    return tensor.detach().float().cpu().numpy()


@torch.no_grad()
def _activation_steps(network: Network, sample: Sequence[Batch]) -> list[np.ndarray]:
    """For each convolution and then the heads: the size of one step of each input channel."""
    seen: list[list[Tensor]] = [[] for _ in range(len(network.encoder.layers) + 1)]
    hooks = [
        layer.register_forward_pre_hook(lambda _, given, into=into: into.append(given[0]))
        for layer, into in zip(network.encoder.layers, seen, strict=False)
    ]
    for batch in sample:
        seen[-1].append(network.encoder(network.embed(batch.features), batch.sentences))
    for hook in hooks:
        hook.remove()
    sizes = (as_array(normalise(torch.cat(inputs)).abs()) for inputs in seen)
    return [np.quantile(size, _UNCLIPPED, axis=0).clip(min=_LEAST_RANGE) / 127 for size in sizes]


def weight_bytes(weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """From a row for each output: a column of whole numbers for each, and the size of its steps."""
    # Without VNNI, x86 adds neighbouring products in 16 bits. Two neighbours that sum to 128
    # at most cannot overflow them, which costs a third of a bit and doubles the speed there.
    pairs = np.add.reduceat(weights, np.arange(0, weights.shape[1], 2), axis=1)
    steps = np.abs(np.hstack([weights, pairs])).max(axis=1).clip(min=1e-12) / 127
    return np.rint(weights / steps[:, None]).T, steps


class Graph:
    def __init__(self) -> None:
        self.nodes: list[Any] = []
        self.constants: list[Any] = []

    def constant(self, value: Any, dtype: type) -> str:
        name = f"constant{len(self.constants)}"
        self.constants.append(numpy_helper.from_array(np.asarray(value, dtype), name))
        return name

    def add(self, operator: str, *inputs: str, name: str = "", **attributes: Any) -> str:
        name = name or f"value{len(self.nodes)}"
        self.nodes.append(helper.make_node(operator, inputs, [name], **attributes))
        return name

    def normalised_bytes(self, states: str, steps: np.ndarray, name: str = "") -> str:
        gain = self.constant(1 / steps, np.float32)
        scaled = self.add("LayerNormalization", states, gain, epsilon=NORM_EPSILON, name=name)
        return self._bytes(scaled)

    def scaled_bytes(self, values: str) -> tuple[str, str]:
        """Each row in bytes, and the size of its steps, which is found as the graph runs."""
        largest = self.add("ReduceMax", self.add("Abs", values), axes=[-1])
        floored = self.add("Max", largest, self.constant(1e-12, np.float32))
        steps = self.add("Mul", floored, self.constant(1 / 127, np.float32))
        return self._bytes(self.add("Mul", values, self.add("Reciprocal", steps))), steps

    def _bytes(self, values: str) -> str:
        one, zero = self.constant(1, np.float32), self.constant(_ZERO, np.uint8)
        return self.add("QuantizeLinear", values, one, zero)

    def linear(
        self, given: str, weights: np.ndarray, bias: np.ndarray | None = None, name: str = ""
    ) -> str:
        """`weights` has a row for each output, and already allows for the input's steps."""
        whole, steps = weight_bytes(weights)
        return self.add(
            "MatMulIntegerToFloat",
            given,
            self.constant(whole, np.int8),
            self.constant(1, np.float32),
            self.constant(steps, np.float32),
            self.constant(_ZERO, np.uint8),
            self.constant(0, np.int8),
            *([] if bias is None else [self.constant(bias, np.float32)]),
            name=name,
            domain="com.microsoft",
        )

    def model(self, inputs: Sequence[Any], outputs: Sequence[Any]) -> ModelProto:
        return helper.make_model(
            helper.make_graph(self.nodes, "flexao", inputs, outputs, self.constants),
            opset_imports=[helper.make_opsetid("", 17), helper.make_opsetid("com.microsoft", 1)],
            ir_version=8,
        )


def quantise(network: Network, sample: Sequence[Batch]) -> tuple[bytes, np.ndarray]:
    """The graph and the embedding table. `sample` shows the range of the activations."""
    table = as_array(network.embed.weight)
    width = table.shape[1]
    # All rows share each column's step, so that they add up as integers.
    units = np.abs(table).max(axis=0).clip(min=1e-12) / 127
    steps, graph = _activation_steps(network, sample), Graph()
    summed = graph.add("Cast", "vectors", to=TensorProto.FLOAT)
    states = graph.add("Mul", summed, graph.constant(units, np.float32))
    encoder, inputs = network.encoder, [port("vectors", TensorProto.INT16, width)]
    if encoder.transformer is not None:
        size, projection = encoder.transformer.width, encoder.projection
        inputs.append(port("context", TensorProto.FLOAT, size))
        gain = graph.constant(np.ones(size), np.float32)
        context = graph.add("LayerNormalization", "context", gain, epsilon=NORM_EPSILON)
        parts = (
            graph.constant(as_array(p), np.float32) for p in (projection.weight, projection.bias)
        )
        states = graph.add("Add", states, graph.add("Gemm", context, *parts, transB=1))
    nothing = graph.constant(np.full((1, width), _ZERO), np.uint8)
    side_by_side = graph.constant([-1, 3 * width], np.int64)
    for layer, step in zip(network.encoder.layers, steps, strict=False):
        rows = graph.add("Concat", graph.normalised_bytes(states, step), nothing, axis=0)
        near = f"neighbours{layer.dilation}"
        if layer is encoder.layers[-1]:  # From here on, a word is no other's context.
            states, near = (graph.add("Gather", each, "wanted") for each in (states, near))
        given = graph.add("Reshape", graph.add("Gather", rows, near), side_by_side)
        weights = as_array(layer.get_parameter("linear.weight")) * np.tile(step, 3)
        bias = as_array(layer.get_parameter("linear.bias"))
        value = graph.linear(given, weights[:width], bias[:width])
        gate = graph.add("Sigmoid", graph.linear(given, weights[width:], bias[width:]))
        states = graph.add("Add", states, graph.add("Mul", value, gate))
    if not encoder.layers:
        states = graph.add("Gather", states, "wanted")
    last = graph.normalised_bytes(states, steps[-1], name="states")
    heads = network.heads
    graph.linear(last, as_array(heads.weight) * steps[-1], as_array(heads.bias), name="outputs")
    # The worst that `linear` allows, in a product that comes to `runtime.onnx.PROBE`.
    worst = np.tile([[127], [0]], (16, 16))
    largest = graph.constant(np.full((16, 32), 255), np.uint8)
    graph.add("MatMulInteger", largest, graph.constant(worst, np.int8), name="probe")
    distances = sorted({layer.dilation for layer in encoder.layers})  # type: ignore[type-var]
    inputs += [port(f"neighbours{far}", TensorProto.INT64, 3) for far in distances]
    inputs.append(helper.make_tensor_value_info("wanted", TensorProto.INT64, ["wanted"]))
    outputs = [
        port("outputs", TensorProto.FLOAT, heads.out_features, "wanted"),
        port("states", TensorProto.FLOAT, width, "wanted"),
        helper.make_tensor_value_info("probe", TensorProto.INT32, (16, 16)),
    ]
    return graph.model(inputs, outputs).SerializeToString(), np.rint(table / units).astype(np.int8)


def port(name: str, kind: int, columns: int, rows: str = "words") -> Any:
    return helper.make_tensor_value_info(name, kind, [rows, columns])
