"""Fits one of the scorer's two networks to drawn windows, and writes its weights for the library."""

from __future__ import annotations

import argparse
import io
import json
import subprocess
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from pathlib import Path
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import optax
from numpy.typing import NDArray

Array = Any
Layers = list[tuple[Array, Array]]
Records = NDArray[np.int8]
Loss = Callable[[Array, Array], tuple[Array, Array]]

# As score/network.cpp and score/window.hpp have them.
INPUT_UNIT = 32
WEIGHT_UNIT = 128
BIAS_INPUTS = (8, 1 / 16)
NONE = 44
ENDS = slice(45, 47)
EDGES, PRINT, KIND = slice(47, 49), slice(49, 54), slice(54, 59)
CLEAR, COVERED = slice(47, 49), 64


class Truth:
    """The bytes after each window, as draw_windows.cpp writes them."""

    SIZE = 15
    VALUE, BACKWARDS, COVERED, KIND = 0, 1, 6, 7
    ENDS, CLEAR, EDGES, PRINT = slice(2, 4), slice(4, 6), slice(8, 10), slice(10, 15)
    MIRRORED = (1, 0, 3, 2, 5, 4, 6, 7, 9, 8, 10, 11, 12, 13, 14)


BATCH = 1024
# Windows that the network already leads on by this much are shown again only at EASY_SHARE of the rate.
EASY_LEAD = 10
EASY_SHARE = 0.12


def forward(layers: Layers, windows: Array, rounded: bool) -> Array:
    values = windows.astype(jnp.float32) / INPUT_UNIT
    for index, (weights, biases) in enumerate(layers):
        if rounded:  # The gradient passes as if they were not.
            weights = weights + jax.lax.stop_gradient(
                jnp.round(weights * WEIGHT_UNIT) / WEIGHT_UNIT - weights
            )
        values = values @ weights + biases
        if index + 1 < len(layers):
            values = jax.nn.relu(values)
    return values


def yes_or_no(odds: Array, truth: Array) -> Array:
    return optax.sigmoid_binary_cross_entropy(odds, truth.astype(jnp.float32)) * (truth >= 0)


def true_lead(odds: Array, truth: Array) -> Array:
    """The log odds of the true class against all others."""
    is_true = jax.nn.one_hot(truth, odds.shape[1], dtype=bool)
    return jnp.where(is_true, odds, 0).sum(1) - jax.nn.logsumexp(jnp.where(is_true, -1e4, odds), 1)


def glance_loss(outputs: Array, truth: Array) -> tuple[Array, Array]:
    value, kind = truth[:, Truth.VALUE], truth[:, Truth.KIND]
    lead = true_lead(outputs[:, : NONE + 1], jnp.maximum(value, 0))
    edges = optax.huber_loss(outputs[:, EDGES], truth[:, Truth.EDGES] / INPUT_UNIT, delta=0.4).sum(1)
    prints = optax.huber_loss(outputs[:, PRINT], truth[:, Truth.PRINT] / INPUT_UNIT).sum(1)
    loss = (
        jax.nn.softplus(-lead) * (value >= 0)
        + (edges + 0.2 * prints) * ((value >= 0) & (value < NONE))
        + 0.5 * yes_or_no(outputs[:, ENDS], truth[:, Truth.ENDS]).sum(1)
        + jax.nn.softplus(-true_lead(outputs[:, KIND], jnp.maximum(kind, 0))) * (kind >= 0)
    )
    return loss, jnp.zeros_like(lead)


def odds_of(outputs: Array) -> Array:
    """Of each class, covered or not."""
    if outputs.shape[1] <= COVERED:
        return outputs[:, : NONE + 1]
    return jnp.logaddexp(outputs[:, : NONE + 1], outputs[:, COVERED : COVERED + NONE + 1])


def score_loss(outputs: Array, truth: Array) -> tuple[Array, Array]:
    value, covered = truth[:, Truth.VALUE], truth[:, Truth.COVERED]
    lead = true_lead(odds_of(outputs), value)
    cover = (outputs[:, COVERED : COVERED + NONE + 1] - outputs[:, : NONE + 1]) * jax.nn.one_hot(
        value, NONE + 1
    )
    # Cross-entropy is ruled by characters that nothing could read. This term has the same best odds. It grows
    # exponentially with the lead of a wrong value, which is the error that matters, and evenly past 8.
    wrongness = -lead / 2
    sure_and_wrong = jnp.exp(jnp.minimum(wrongness, 4)) * (1 + jax.nn.relu(wrongness - 4))
    loss = (
        0.5 * jax.nn.softplus(-lead)
        + 0.3 * (1 + covered) * sure_and_wrong
        + 0.5 * yes_or_no(outputs[:, ENDS], truth[:, Truth.ENDS]).sum(1)
        + 0.1 * yes_or_no(outputs[:, CLEAR], truth[:, Truth.CLEAR]).sum(1)
        + 0.4 * yes_or_no(cover.sum(1), covered)
    )
    return loss, lead


def flips(layout: dict[str, Any], inputs: int) -> list[tuple[NDArray[np.int_], bool]]:
    """For each way to flip a window: where its inputs come from, and whether its ends change places."""
    profile, size = layout["profile"], layout["height"]
    first = layout["glance"][0]
    heights = layout["heights"] if inputs > first else 0
    ways = []
    for upside_down in (1, -1):
        for mirror in (1, -1):
            order = np.arange(inputs)
            order[:profile] = order[:profile][::mirror].copy()
            block = order[first : first + heights * size]
            block[:] = block.reshape(heights, size)[::upside_down, ::mirror].ravel().copy()
            ways.append((order, mirror < 0))
    return ways


def batches(
    records: Records, leads: NDArray[np.float32], rng: np.random.Generator
) -> Iterator[NDArray[np.int_]]:
    """Passes over the records for ever. Those that were easy when last seen are mostly left out, and those
    that gave a wrong value come twice."""
    while True:
        chosen = np.flatnonzero((leads < EASY_LEAD) | (rng.random(len(records), np.float32) < EASY_SHARE))
        order = rng.permutation(np.concatenate([chosen, np.flatnonzero(leads < -3)]))
        yield from order[: len(order) // BATCH * BATCH].reshape(-1, BATCH)


def train(
    records: Records, widths: list[int], layout: dict[str, Any], loss: Loss, steps: int, seed: int
) -> Layers:
    rng = np.random.default_rng(seed)
    layers = [
        (jnp.asarray(rng.normal(0, (1 / before) ** 0.5, (before, after)), jnp.float32), jnp.zeros(after))
        for before, after in pairwise(widths)
    ]
    rate = optax.warmup_cosine_decay_schedule(0, 3e-3, steps // 50, steps, 1e-5)
    optimiser = optax.chain(optax.clip_by_global_norm(2), optax.adamw(rate, b2=0.99, weight_decay=0.02))
    ways = flips(layout, widths[0])

    def step(
        layers: Layers, state: Any, batch: Array, way: int, rounded: bool
    ) -> tuple[Layers, Any, Array, Array]:
        order, mirrored = ways[way]
        windows, truth = batch[:, order], batch[:, widths[0] :].astype(jnp.int32)
        if mirrored:
            truth = truth[:, np.array(Truth.MIRRORED)].at[:, Truth.EDGES].multiply(-1)

        def mean_loss(layers: Layers) -> tuple[Array, Array]:
            losses, leads = loss(forward(layers, windows, rounded), truth)
            return losses.mean(), leads

        (mean, leads), gradient = jax.value_and_grad(mean_loss, has_aux=True)(layers)
        changes, state = optimiser.update(gradient, state, layers)
        most = (WEIGHT_UNIT - 1) / WEIGHT_UNIT
        layers = [(w.clip(-most, most), b.clip(-7, 7)) for w, b in optax.apply_updates(layers, changes)]
        return layers, state, mean, leads

    compiled = jax.jit(step, static_argnums=(3, 4), donate_argnums=(0, 1))
    state, leads, total, start = (
        optimiser.init(layers),
        np.zeros(len(records), np.float32),
        0.0,
        time.monotonic(),
    )
    report = max(1, steps // 10)
    for index, chosen in zip(range(steps), batches(records, leads, rng), strict=False):
        way = int(rng.integers(len(ways)))
        layers, state, mean, seen = compiled(layers, state, records[chosen], way, index > 0.85 * steps)
        leads[chosen] = seen
        total += float(mean)
        if (index + 1) % report == 0:
            print(
                f"step {index + 1} of {steps}: loss {total / report:.4f}, {time.monotonic() - start:.0f} s",
                flush=True,
            )
            total = 0
    return layers


def report_leads(layers: Layers, records: Records) -> None:
    """What each least lead lets through, of characters that were not trained on."""
    odds = np.asarray(odds_of(forward(layers, records[:, : -Truth.SIZE], True)))
    truth = records[:, -Truth.SIZE + Truth.VALUE]
    best, second = np.sort(odds[:, :NONE], 1)[:, :-3:-1].T
    is_right, lead = odds[:, :NONE].argmax(1) == truth, best - np.maximum(second, odds[:, NONE])
    print(f"Of {np.sum(truth >= 0)} windows that were kept back:")
    for least in range(2, 11):
        passes = (lead >= least) & (truth >= 0)
        print(f"  lead {least:2}: {np.sum(passes & is_right):7} right, {np.sum(passes & ~is_right):5} wrong")


def weight_bytes(layers: Layers) -> bytes:
    """In the order of score/network_kernels.hpp, with the biases as the weights of two constant inputs."""
    parts = []
    for weights, biases in layers:
        coarse = np.round(np.asarray(biases) / BIAS_INPUTS[0] * WEIGHT_UNIT) / WEIGHT_UNIT
        fine = (np.asarray(biases) - coarse * BIAS_INPUTS[0]) / BIAS_INPUTS[1]
        rows = np.round(np.vstack([weights, coarse, fine]) * WEIGHT_UNIT).astype(np.int8)
        parts.append(rows.reshape(-1, 2, rows.shape[1]).transpose(0, 2, 1).tobytes())
    return b"".join(parts)


def draw(drawer: str, network: str, count: int, size: int, seed: int) -> Records:
    """Two drawers make half of the records each, straight into memory: they are gigabytes."""
    records = np.empty((count, size), np.int8)

    def fill(half: Records, stream: int) -> None:
        with subprocess.Popen(
            [drawer, network, str(len(half)), str(stream)], stdout=subprocess.PIPE
        ) as process:
            assert isinstance(process.stdout, io.BufferedReader)
            if process.stdout.readinto(half.data) != half.nbytes:
                raise SystemExit(f"{drawer} stopped before it had drawn {len(half)} windows")
            process.stdout.read()  # The rest of its last swatch.

    first_stream = 4 * seed + (0 if network == "glance" else 2)
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(fill, np.array_split(records, 2), (first_stream, first_stream + 1)))
    return records


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network", choices=("glance", "score"))
    parser.add_argument("--windows", type=int, required=True, help="how many to draw")
    parser.add_argument("--drawer", required=True, help="the program scan39-draw-windows")
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--out", type=Path, required=True)
    args = parser.parse_args()
    layout = json.loads(subprocess.check_output([args.drawer, "layout"]))
    widths = layout[args.network]
    records = draw(args.drawer, args.network, args.windows, widths[0] + Truth.SIZE, args.seed)
    kept_back = min(len(records) // 20, 500_000)
    loss = glance_loss if args.network == "glance" else score_loss
    layers = train(records[kept_back:], widths, layout, loss, args.steps, args.seed)
    args.out.write_bytes(weight_bytes(layers))
    report_leads(layers, records[:kept_back])


if __name__ == "__main__":
    main()
