"""From corpora and settings to a trained network."""

from flexao.errors import require_extra

require_extra(
    "train", "training a neural model",
    "torch", "torchcrf", "accelerate", "datasets", "safetensors", "onnx", "tensorboard",
)  # fmt: skip
