"""The small network as an int8 ONNX graph, with scales fixed ahead of time."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import torch
from onnx import TensorProto, helper, numpy_helper
from torch import Tensor

from flexao.neural.fitting.batches import Batch
from flexao.neural.network.convolution import NORM_EPSILON, normalise
from flexao.neural.network.model import Network
from flexao.neural.onnx_backend import PROBE_SIZE

_ZERO = 128
"""Activations are unsigned bytes, which processors multiply fastest."""
_UNCLIPPED = 0.9999
_LEAST_RANGE = 3
"""In standard deviations: a small sample would otherwise set the range too narrow."""


def _array(tensor: Tensor) -> np.ndarray:
    return tensor.detach().float().cpu().numpy()


@torch.no_grad()
def _activation_steps(network: Network, sample: Sequence[Batch]) -> list[np.ndarray]:
    """For each convolution and then the heads: the size of one step of each input channel."""
    seen: list[list[Tensor]] = [[] for _ in range(len(network.layers) + 1)]
    hooks = [
        layer.register_forward_pre_hook(lambda _, given, into=into: into.append(given[0]))
        for layer, into in zip(network.layers, seen, strict=False)
    ]
    for batch in sample:
        seen[-1].append(network.encode(network.embed(batch.features), batch.sentences))
    for hook in hooks:
        hook.remove()
    sizes = (_array(normalise(torch.cat(inputs)).abs()) for inputs in seen)
    return [np.quantile(size, _UNCLIPPED, axis=0).clip(min=_LEAST_RANGE) / 127 for size in sizes]


class _Graph:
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
        one, zero = self.constant(1, np.float32), self.constant(_ZERO, np.uint8)
        return self.add("QuantizeLinear", scaled, one, zero)

    def linear(self, given: str, weights: np.ndarray, bias: np.ndarray, name: str = "") -> str:
        """`weights` has a row for each output, and already allows for the input's steps."""
        steps = np.abs(weights).max(axis=1).clip(min=1e-12) / 127
        return self.add(
            "MatMulIntegerToFloat",
            given,
            self.constant(np.rint(weights / steps[:, None]).T, np.int8),
            self.constant(1, np.float32),
            self.constant(steps, np.float32),
            self.constant(_ZERO, np.uint8),
            self.constant(0, np.int8),
            self.constant(bias, np.float32),
            name=name,
            domain="com.microsoft",
        )


def quantise(network: Network, sample: Sequence[Batch]) -> tuple[bytes, np.ndarray]:
    """The graph and the embedding table. `sample` shows the range of the activations."""
    table = _array(network.embed.weight)
    width = table.shape[1]
    # All rows share each column's step, so that they add up as integers.
    units = np.abs(table).max(axis=0).clip(min=1e-12) / 127
    steps, graph = _activation_steps(network, sample), _Graph()
    summed = graph.add("Cast", "vectors", to=TensorProto.FLOAT)
    states = graph.add("Mul", summed, graph.constant(units, np.float32))
    nothing = graph.constant(np.full((1, width), _ZERO), np.uint8)
    side_by_side = graph.constant([-1, 3 * width], np.int64)
    for layer, step in zip(network.layers, steps, strict=False):
        rows = graph.add("Concat", graph.normalised_bytes(states, step), nothing, axis=0)
        given = graph.add(
            "Reshape", graph.add("Gather", rows, f"neighbours{layer.dilation}"), side_by_side
        )
        weights = _array(layer.get_parameter("linear.weight")) * np.tile(step, 3)
        bias = _array(layer.get_parameter("linear.bias"))
        value = graph.linear(given, weights[:width], bias[:width])
        gate = graph.add("Sigmoid", graph.linear(given, weights[width:], bias[width:]))
        states = graph.add("Add", states, graph.add("Mul", value, gate))
    last = graph.normalised_bytes(states, steps[-1], name="states")
    heads = network.heads
    graph.linear(last, _array(heads.weight) * steps[-1], _array(heads.bias), name="outputs")
    square = (PROBE_SIZE, PROBE_SIZE)
    largest = (
        graph.constant(np.full(square, 255), np.uint8),
        graph.constant(np.full(square, 127), np.int8),
    )
    graph.add("MatMulInteger", *largest, name="probe")

    def port(name: str, kind: int, columns: int) -> Any:
        return helper.make_tensor_value_info(name, kind, ["words", columns])

    inputs = [port("vectors", TensorProto.INT16, width)]
    inputs += [
        port(f"neighbours{far}", TensorProto.INT64, 3) for far in sorted(set(network.dilations))
    ]
    outputs = [
        port("outputs", TensorProto.FLOAT, heads.out_features),
        port("states", TensorProto.FLOAT, width),
        helper.make_tensor_value_info("probe", TensorProto.INT32, square),
    ]
    model = helper.make_model(
        helper.make_graph(graph.nodes, "flexao", inputs, outputs, graph.constants),
        opset_imports=[helper.make_opsetid("", 17), helper.make_opsetid("com.microsoft", 1)],
        ir_version=8,
    )
    return model.SerializeToString(), np.rint(table / units).astype(np.int8)
