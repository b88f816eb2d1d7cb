"""The four networks and what they are to learn. The headers of their names in score/ lay them out."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

# As score/network.hpp and network_kernels.hpp have them.
VALUE_UNIT = 16
MOST_VALUE = 127
ZERO_INPUT = 64
WEIGHT_UNIT = 128
NONE = 44

# Where a processor multiplies 16-bit floats, that is four times as fast. It holds every weight exactly.
FLOATS = torch.bfloat16 if torch.ops.mkldnn._is_mkldnn_bf16_supported() else torch.float32


class Diet(NamedTuple):
    """The windows of a lot and of a batch, and the older lots that are gone through again in each round."""

    lot: int
    batch: int
    repeats: int


# For windows that take long to draw.
SCARCE = Diet(10_000, 1024, 60)


class Truth:
    """The bytes after each window, as draw_windows.cpp writes them."""

    SIZE = 15
    UNIT = 32
    VALUE, SLIPPED, COVERED, KIND = 0, 1, 6, 7
    ENDS, CLEAR, EDGES, PRINT = slice(2, 4), slice(4, 6), slice(8, 10), slice(10, 15)
    MIRRORED = (0, 1, 3, 2, 5, 4, 6, 7, 9, 8, 10, 11, 12, 13, 14)


def yes_or_no(odds: Tensor, truth: Tensor) -> Tensor:
    return functional.softplus(torch.where(truth > 0, -odds, odds)) * (truth >= 0)


def lead_of(odds: Tensor, is_true: Tensor) -> Tensor:
    """The log odds of the true classes against all others."""
    odds = odds - odds.detach().amax(1, keepdim=True)
    # The floor keeps denormal numbers away, which are slow.
    chances = (odds.detach().clamp(min=-40) + odds - odds.detach()).exp()
    return ((chances * is_true).sum(1) / (chances * ~is_true).sum(1)).log()


def one_hot(truth: Tensor, classes: int) -> Tensor:
    return truth.clamp(min=0)[:, None] == torch.arange(classes)


def error_of(outputs: Tensor, truth: Tensor, delta: float) -> Tensor:
    return functional.huber_loss(outputs, truth / Truth.UNIT, reduction="none", delta=delta).sum(1)


def numbers_of(inputs: Tensor) -> Tensor:
    return (inputs - ZERO_INPUT).to(FLOATS).div_(VALUE_UNIT)


class Network:
    """Fully connected layers with weights of 8 bits."""

    inputs: int
    diet = Diet(60_000, 3072, 9)
    # Outputs that only guide the training, and are not written.
    spare_outputs = 0

    def __init__(self, shapes: list[list[int]]) -> None:
        self.shapes = shapes
        widths = [outputs for _, outputs in shapes]
        widths[-1] += self.spare_outputs
        self.weights = [
            (torch.randn(width, inputs) / inputs**0.5).requires_grad_()
            for width, (inputs, _) in zip(widths, shapes, strict=True)
        ]
        self.biases = [torch.zeros(width, requires_grad=True) for width in widths]

    def rounded(self, index: int) -> tuple[Tensor, Tensor]:
        """A layer's weights and biases. The gradient passes as if they were not rounded."""
        weights = self.weights[index]
        weights = weights + ((weights * WEIGHT_UNIT).round() / WEIGHT_UNIT - weights).detach()
        return weights.to(FLOATS), self.biases[index].to(FLOATS)

    def layer(self, index: int, values: Tensor) -> Tensor:
        outputs = functional.linear(values, *self.rounded(index))
        is_last = index + 1 == len(self.weights)
        return outputs.float() if is_last else functional.hardtanh(outputs, 0, MOST_VALUE / VALUE_UNIT)

    def keep_in_range(self) -> None:
        most = (WEIGHT_UNIT - 1) / WEIGHT_UNIT
        for weights, biases in zip(self.weights, self.biases, strict=True):
            weights.detach().clamp_(-most, most)
            biases.detach().clamp_(-7, 7)

    def raw_inputs(self, index: int) -> slice:
        """Those of a layer that come from the window. Their 0 is ZERO_INPUT, which the biases allow for."""
        return slice(None if index == 0 else 0)

    def to_bytes(self) -> bytes:
        """In the order of score/network_kernels.hpp."""
        parts = []
        for index, (_, outputs) in enumerate(self.shapes):
            weights = (self.weights[index].detach()[:outputs] * WEIGHT_UNIT).round().numpy()
            biases = (self.biases[index].detach()[:outputs] * WEIGHT_UNIT * VALUE_UNIT).round().numpy()
            biases -= ZERO_INPUT * weights[:, self.raw_inputs(index)].sum(1)
            parts.append(biases.astype("<i4").tobytes())
            parts.append(weights.astype(np.int8).reshape(outputs, -1, 4).transpose(1, 0, 2).tobytes())
        return b"".join(parts)

    def load(self, data: bytes) -> None:
        """The reverse of to_bytes()."""
        sizes = [(inputs + 4) * outputs for inputs, outputs in self.shapes]
        if len(data) != sum(sizes):
            raise SystemExit(f"these weights have {len(data)} bytes, and the network has {sum(sizes)}")
        parts = np.split(np.frombuffer(data, np.int8), np.cumsum(sizes)[:-1])
        for index, (part, (_, outputs)) in enumerate(zip(parts, self.shapes, strict=True)):
            weights = part[4 * outputs :].reshape(-1, outputs, 4).transpose(1, 0, 2).reshape(outputs, -1)
            biases = part[: 4 * outputs].view("<i4") + ZERO_INPUT * weights[:, self.raw_inputs(index)].sum(1)
            self.weights[index].detach()[:outputs] = torch.from_numpy(weights / WEIGHT_UNIT)
            self.biases[index].detach()[:outputs] = torch.from_numpy(biases / WEIGHT_UNIT / VALUE_UNIT)

    def starts(self, windows: Tensor) -> Tensor:
        """Which windows begin a group that must stay together."""
        return torch.ones(len(windows), dtype=torch.bool)

    def flipped(self, windows: Tensor, mirrored: bool, upside_down: bool) -> Tensor:
        raise NotImplementedError

    def losses(self, windows: Tensor, truth: Tensor) -> tuple[Tensor, Tensor]:
        """For each window: its loss, and the lead of what is true."""
        raise NotImplementedError


class Glance(Network):
    PROFILE = 84
    inputs = PROFILE + 4
    ENDS, EDGES, PRINT = slice(45, 47), slice(47, 49), slice(49, 54)

    def flipped(self, windows: Tensor, mirrored: bool, upside_down: bool) -> Tensor:
        profile, rest = windows.tensor_split([self.PROFILE], 1)
        return torch.cat([profile.flip(1), rest], 1) if mirrored else windows

    def losses(self, windows: Tensor, truth: Tensor) -> tuple[Tensor, Tensor]:
        outputs = numbers_of(windows)
        for index in range(len(self.shapes)):
            outputs = self.layer(index, outputs)
        value = truth[:, Truth.VALUE]
        lead = lead_of(outputs[:, : NONE + 1], one_hot(value, NONE + 1))
        errors = error_of(outputs[:, self.EDGES], truth[:, Truth.EDGES], 0.4) + 0.1 * error_of(
            outputs[:, self.PRINT], truth[:, Truth.PRINT], 1
        )
        loss = (
            functional.softplus(-lead) * (value >= 0)
            + errors * ((value >= 0) & (value < NONE))
            + 0.5 * yes_or_no(outputs[:, self.ENDS], truth[:, Truth.ENDS]).sum(1)
        )
        return loss, lead


class Convolving(Network):
    """Its window has some lines for each sample, and then facts, which pass the convolutions by."""

    SAMPLES: int
    LINES: int
    FACTS: int
    CONVOLUTIONS: int
    MIRRORED_FACTS: tuple[int, ...] = ()
    UPTURNED_LINES: tuple[int, ...]

    def __init__(self, shapes: list[list[int]]) -> None:
        super().__init__(shapes)
        self.inputs = self.SAMPLES * self.LINES + self.FACTS

    def raw_inputs(self, index: int) -> slice:
        if index != self.CONVOLUTIONS:
            return super().raw_inputs(index)
        places, channels = self.SAMPLES, self.LINES
        for inputs, outputs in self.shapes[:index]:
            places, channels = (places - inputs // channels) // 2 + 1, outputs
        return slice(places * channels, None)

    def flipped(self, windows: Tensor, mirrored: bool, upside_down: bool) -> Tensor:
        lines = np.arange(self.SAMPLES * self.LINES).reshape(self.SAMPLES, self.LINES)
        lines = lines[:: -1 if mirrored else 1, self.UPTURNED_LINES if upside_down else range(self.LINES)]
        facts = lines.size + np.array((mirrored and self.MIRRORED_FACTS) or range(self.FACTS))
        return torch.from_numpy(windows.numpy().take(np.append(lines, facts), 1))

    def parts(self, windows: Tensor) -> tuple[Tensor, Tensor]:
        """The lines and the facts, as numbers."""
        lines, facts = map(numbers_of, windows.tensor_split([self.inputs - self.FACTS], 1))
        return lines.view(-1, self.SAMPLES, self.LINES), facts

    def convolve(self, values: Tensor) -> Tensor:
        for index in range(self.CONVOLUTIONS):
            pairs = values[:, : values.shape[1] // 2 * 2].reshape(len(values), -1, 2 * values.shape[2])
            reach = self.shapes[index][0] // pairs.shape[2]
            places = pairs.shape[1] - reach + 1
            values = self.layer(index, torch.cat([pairs[:, i : i + places] for i in range(reach)], 2))
        return values.flatten(1)

    def outputs(self, windows: Tensor) -> Tensor:
        lines, facts = self.parts(windows)
        hidden = self.layer(self.CONVOLUTIONS, torch.cat([self.convolve(lines), facts], 1))
        return self.layer(self.CONVOLUTIONS + 1, hidden)


class Gate(Convolving):
    diet = SCARCE
    SAMPLES, LINES, FACTS, CONVOLUTIONS = 64, 8, 12, 3
    UPTURNED_LINES = tuple(reversed(range(LINES)))
    BEND = 2.0

    def losses(self, windows: Tensor, truth: Tensor) -> tuple[Tensor, Tensor]:
        odds, is_barcode = self.outputs(windows)[:, 0], truth[:, Truth.KIND] > 0
        lead = torch.where(is_barcode, odds, -odds)
        # The odds are used below 0, so the loss has its bend there. The best odds stay the same.
        bend = torch.where(is_barcode, self.BEND, -self.BEND)
        return functional.softplus(-lead - bend) * bend.relu().exp(), lead


class Survey(Convolving):
    diet = SCARCE
    SAMPLES, LINES, FACTS, CONVOLUTIONS = 128, 4, 16, 4
    UPTURNED_LINES = (0, 2, 1, 3)
    KINDS, FIRST_CODE39 = 5, 2

    def losses(self, windows: Tensor, truth: Tensor) -> tuple[Tensor, Tensor]:
        odds, kind = self.outputs(windows)[:, : self.KINDS], truth[:, Truth.KIND]
        # Whether it is Code 39 at all counts twice.
        is_alike = (kind[:, None] >= self.FIRST_CODE39) == (torch.arange(self.KINDS) >= self.FIRST_CODE39)
        lead = lead_of(odds, is_alike)
        kind_lead = lead_of(odds, one_hot(kind, self.KINDS))
        return functional.softplus(-kind_lead) + functional.softplus(-lead), lead


class CloseLook(Convolving):
    SAMPLES, LINES, FACTS, CONVOLUTIONS = 64, 8, 16, 3
    spare_outputs = 16
    TOLD, POOLED = 32, 64
    COVERED, ENDS, CLEAR, PRINT = NONE + 1, slice(90, 92), slice(92, 94), slice(94, 99)
    MIRRORED_FACTS = (*range(10), 11, 10, 13, 12, 15, 14)
    UPTURNED_LINES = (0, 1, *range(LINES - 1, 1, -1))

    def starts(self, windows: Tensor) -> Tensor:
        return windows[:, -2] > ZERO_INPUT

    def chain_means(self, windows: Tensor, values: Tensor) -> Tensor:
        """For each window, the mean over the characters of its chain."""
        chain = self.starts(windows).cumsum(0)
        is_character = (windows[:, -2:] == ZERO_INPUT).all(1, keepdim=True).float()
        counted = torch.cat([values * is_character, is_character], 1)
        sums = torch.zeros(int(chain[-1]) + 1, counted.shape[1]).index_add(0, chain, counted)
        return (sums[:, :-1] / sums[:, -1:].clamp(min=1)).index_select(0, chain).to(values.dtype)

    def outputs(self, windows: Tensor) -> Tensor:
        lines, facts = self.parts(windows)
        own = self.layer(self.CONVOLUTIONS, torch.cat([self.convolve(lines), lines[:, :, 0], facts], 1))
        before, after = own[:, : self.TOLD].roll(1, 0), own[:, self.TOLD : 2 * self.TOLD].roll(-1, 0)
        usual = self.chain_means(windows, own[:, -self.POOLED :])
        mixed = self.layer(self.CONVOLUTIONS + 1, torch.cat([own, before, after, usual], 1))
        usual = self.chain_means(windows, mixed[:, : self.POOLED])
        mixed = self.layer(self.CONVOLUTIONS + 2, torch.cat([mixed, usual], 1))
        return self.layer(self.CONVOLUTIONS + 3, mixed)

    def losses(self, windows: Tensor, truth: Tensor) -> tuple[Tensor, Tensor]:
        outputs = self.outputs(windows)
        value, covered = truth[:, Truth.VALUE], truth[:, Truth.COVERED]
        is_true = one_hot(value, NONE + 1)
        odds = outputs[:, : 2 * self.COVERED]
        cover = ((odds[:, self.COVERED :] - odds[:, : self.COVERED]) * is_true).sum(1)
        is_true = is_true | one_hot(torch.where(truth[:, Truth.SLIPPED] > 0, NONE, value), NONE + 1)
        lead = lead_of(odds, is_true.repeat(1, 2))
        # Cross-entropy is ruled by characters that nothing could read. This term has the same best odds. It
        # grows exponentially with the lead of a wrong value, the error that matters, and evenly past 8.
        wrongness = -lead / 2
        sure_and_wrong = wrongness.clamp(max=4).exp() * (1 + (wrongness - 4).relu())
        loss = (
            0.4 * functional.softplus(-lead)
            + 0.5 * sure_and_wrong
            + 0.5 * yes_or_no(outputs[:, self.ENDS], truth[:, Truth.ENDS]).sum(1)
            + 0.1 * yes_or_no(outputs[:, self.CLEAR], truth[:, Truth.CLEAR]).sum(1)
            + 0.3 * yes_or_no(cover, covered)
            + 0.03 * error_of(outputs[:, self.PRINT], truth[:, Truth.PRINT], 1) * (value < NONE)
        )
        # A chain that is in doubt throughout is refused whatever is learnt of it, so it counts less. Its
        # weight does not depend on the truth, and so leaves the odds as they are.
        either = odds.detach().unflatten(1, (2, -1)).amax(1)
        sureness = lead_of(either, one_hot(either.argmax(1), NONE + 1)).clamp(0, 10)
        hope = ((self.chain_means(windows, sureness[:, None])[:, 0] - 2.5) / 5).clamp(0.15, 1)
        return loss * hope * (value >= 0), lead
