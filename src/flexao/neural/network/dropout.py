"""Dropout that is cheap on a CPU, where torch's own takes a sixth of a training step."""

import torch
from torch import Tensor, nn


class ByteDropout(nn.Dropout):
    """Spends one random byte on each value, so the rate is rounded to a 256th."""

    def forward(self, values: Tensor) -> Tensor:
        threshold = min(255, round(256 * self.p))
        if values.device.type != "cpu" or not self.training or not threshold:
            return super().forward(values)
        words = torch.empty(-(-values.numel() // 8), dtype=torch.int64, device=values.device)
        random = words.random_(-(2**63), None).view(torch.uint8)[: values.numel()]
        kept = random.view(values.shape).to(values.dtype).sub_(threshold - 1).clamp_(0, 1)
        return values * kept.mul_(256 / (256 - threshold))


def use_byte_dropout(model: nn.Module) -> None:
    for module in list(model.modules()):
        for name, child in module.named_children():
            if type(child) is nn.Dropout:
                setattr(module, name, ByteDropout(child.p))
