"""The Muon optimiser. PyTorch's own insists on bfloat16, which is very slow where it is emulated."""

from __future__ import annotations

import torch
from networks import FLOATS
from torch import Tensor

MOMENTUM = 0.9
WEIGHT_DECAY = 0.015
# Keller Jordan's odd polynomial, which five rounds over take every singular value near to 1.
LINEAR, CUBIC, QUINTIC = 3.4445, -4.7750, 2.0315


def orthogonalised(matrix: Tensor) -> Tensor:
    if len(matrix) > matrix.shape[1]:
        return orthogonalised(matrix.T).T
    matrix = (matrix / matrix.norm().clamp(min=1e-7)).to(FLOATS)
    for _ in range(5):
        square = matrix @ matrix.T
        matrix = LINEAR * matrix + (CUBIC * square + QUINTIC * square @ square) @ matrix
    return matrix


def muon(layers: list[Tensor], rate: float) -> torch.optim.Optimizer:
    """Steps equally far in every direction that the averaged gradient has."""
    averages = [torch.zeros_like(weights) for weights in layers]

    def replace_gradients(*_: object) -> None:
        for weights, average in zip(layers, averages, strict=True):
            assert weights.grad is not None
            average.lerp_(weights.grad, 1 - MOMENTUM)
            tallness = max(1, len(weights) / weights.shape[1])
            weights.grad.copy_(orthogonalised(weights.grad.lerp(average, MOMENTUM)) * tallness**0.5)

    optimiser = torch.optim.SGD(layers, lr=rate, weight_decay=WEIGHT_DECAY)
    optimiser.register_step_pre_hook(replace_gradients)
    return optimiser
