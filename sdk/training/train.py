"""Fits one of the networks to drawn windows, and writes its weights for the library.

One core draws fresh windows while the other trains. A round is one new lot, and the hard parts of older ones.
"""

from __future__ import annotations

import argparse
import json
import subprocess
import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from muon import muon
from networks import NONE, CloseLook, Gate, Glance, Network, Survey, Truth
from numpy.typing import NDArray

NETWORKS: dict[str, type[Network]] = {
    "glance": Glance,
    "close_look": CloseLook,
    "gate": Gate,
    "survey": Survey,
}
# The lots that are remembered.
KEPT_LOTS = 200
# A group comes again for sure if its loss was this many times the mean, and never with less than that chance.
HARD_LOSS = 1.5
LEAST_CHANCE = 0.12
# Of the learning rate, for weights that have been trained before.
LATER_PACE = 0.3


@dataclass
class Lot:
    """Windows with their truth, in groups: a chain, or a single glance."""

    records: NDArray[np.int8]
    starts: NDArray[np.int_]
    sizes: NDArray[np.int_]
    # The chance of each group to be chosen again.
    chances: NDArray[np.float64]


def draw_lots(command: list[str], network: Network) -> Iterator[Lot]:
    size = network.inputs + Truth.SIZE
    with subprocess.Popen(command, stdout=subprocess.PIPE) as drawer, ThreadPoolExecutor(1) as reader:
        assert drawer.stdout
        try:
            coming = reader.submit(drawer.stdout.read, network.diet.lot * size)
            while len(data := coming.result()) == network.diet.lot * size:
                coming = reader.submit(drawer.stdout.read, network.diet.lot * size)
                records = np.frombuffer(data, np.int8).reshape(-1, size)
                starts = np.flatnonzero(network.starts(torch.tensor(records[:, : network.inputs])))
                yield Lot(records, starts[:-1], np.diff(starts), np.ones(len(starts) - 1))
        finally:
            drawer.kill()
    raise SystemExit(f"{command[0]} has stopped drawing")


def spans(starts: NDArray[np.int_], sizes: NDArray[np.int_]) -> NDArray[np.int_]:
    """The numbers from each start on, as many as its size."""
    offsets: NDArray[np.int_] = np.repeat(starts - (np.cumsum(sizes) - sizes), sizes)
    return offsets + np.arange(len(offsets))


class Trainer:
    def __init__(self, network: Network, backwards: list[int], seed: int) -> None:
        self.network = network
        self.rng = np.random.default_rng(seed)
        # For a truth of -1 too.
        self.backwards = torch.tensor([*backwards, NONE, -1])
        self.optimisers = [
            muon(network.weights, rate=8e-3),
            torch.optim.Adam(network.biases, lr=2e-3),
        ]
        self.steps = 0

    def step(
        self, records: NDArray[np.int8], weights: NDArray[np.float64], pace: float
    ) -> NDArray[np.float32]:
        """Learns from one batch, flipped at random. Returns the loss and the lead of each window."""
        mirrored, upside_down = (bool(flip) for flip in self.rng.integers(2, size=2))
        # One size for all batches, since the kernels are compiled anew for each. Repeats fill it.
        count, order = len(records), slice(None, None, -1 if mirrored else 1)
        batch = torch.from_numpy(np.resize(records[order], (self.network.diet.batch, records.shape[1])))
        windows = self.network.flipped(batch[:, : self.network.inputs], mirrored, upside_down)
        truth = batch[:, self.network.inputs :].long()
        if mirrored:
            truth = truth[:, Truth.MIRRORED]
            truth[:, Truth.EDGES] *= -1
            truth[:, Truth.VALUE] = self.backwards[truth[:, Truth.VALUE]]
        losses, leads = (each[:count] for each in self.network.losses(windows, truth))
        (losses * torch.from_numpy(weights[order].astype(np.float32))).mean().backward()
        self.steps += 1
        for optimiser in self.optimisers:
            optimiser.param_groups[0]["lr"] = optimiser.defaults["lr"] * pace * min(1, self.steps / 100)
            optimiser.step()
            optimiser.zero_grad()
        self.network.keep_in_range()
        seen: NDArray[np.float32] = torch.stack([losses, leads], 1).detach().numpy()[order]
        return seen

    def go_through(self, lots: list[Lot], pace: float) -> NDArray[np.float32]:
        """Learns from groups of these lots, each chosen by its chance.

        One that was unlikely to be chosen counts for more, so the odds stay true. Returns the losses and
        leads of the first lot's windows that have a value or a kind.
        """
        chosen = [np.flatnonzero(self.rng.random(len(lot.chances)) < lot.chances) for lot in lots]
        parts = list(zip(lots, chosen, strict=True))
        records = np.concatenate([lot.records[spans(lot.starts[i], lot.sizes[i])] for lot, i in parts])
        sizes = np.concatenate([lot.sizes[i] for lot, i in parts])
        weights = np.repeat(np.concatenate([1 / lot.chances[i] for lot, i in parts]), sizes)
        starts, order = np.cumsum(sizes) - sizes, self.rng.permutation(len(sizes))
        seen = np.zeros((len(records), 2), np.float32)
        batch_of = np.cumsum(sizes[order]) // (self.network.diet.batch - sizes.max())
        for groups in np.split(order, np.flatnonzero(np.diff(batch_of)) + 1):
            rows = spans(starts[groups], sizes[groups])
            seen[rows] = self.step(records[rows], weights[rows], pace * len(rows) / self.network.diet.batch)

        losses = np.add.reduceat(seen[:, 0], starts) / sizes
        chances = np.clip(losses / (HARD_LOSS * np.average(seen[:, 0], weights=weights)), LEAST_CHANCE, 1)
        for (lot, i), part in zip(
            parts, np.split(chances, np.cumsum([len(i) for i in chosen])), strict=False
        ):
            lot.chances[i] = part
        first = lots[0].sizes[chosen[0]].sum()
        truth = records[:first, self.network.inputs :]
        return seen[:first][(truth[:, Truth.VALUE] >= 0) | (truth[:, Truth.KIND] >= 0)]


def report(seen: NDArray[np.float32]) -> str:
    """Of windows that had not been trained on."""
    losses, leads = seen.T
    shares = (
        f"lead {least}: {np.mean(leads > least):.1%} right, {1e6 * np.mean(leads < -least):.0f} ppm wrong"
        for least in (4, 6, 8)
    )
    return f"loss {losses.mean():.4f}; " + "; ".join(shares)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network", choices=NETWORKS)
    parser.add_argument("--drawer", required=True, help="the program scan39-draw-windows")
    parser.add_argument("--rounds", type=int, required=True, help="each draws one lot of windows")
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--start", type=Path, help="weights to go on from, at a slower pace")
    args = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(args.seed)
    layout = json.loads(subprocess.check_output([args.drawer, "layout"]))
    network = NETWORKS[args.network](layout[args.network])
    if args.start:
        network.load(args.start.read_bytes())
    first_pace = LATER_PACE if args.start else 1
    trainer = Trainer(network, layout["backwards"], args.seed)
    stream = len(NETWORKS) * args.seed + list(NETWORKS).index(args.network)
    lots = draw_lots([args.drawer, args.network, str(stream)], network)
    kept: deque[Lot] = deque(maxlen=KEPT_LOTS)
    seen, start = [], time.monotonic()
    for done, lot in zip(range(args.rounds), lots, strict=False):
        repeated = [kept[i] for i in trainer.rng.permutation(len(kept))[: network.diet.repeats]]
        seen.append(trainer.go_through([lot, *repeated], pace=first_pace * (1 - done / args.rounds)))
        kept.append(lot)
        if (args.rounds - done - 1) % max(1, args.rounds // 12) == 0:
            seconds = time.monotonic() - start
            print(
                f"round {done + 1} of {args.rounds}, {seconds:.0f} s: {report(np.concatenate(seen))}",
                flush=True,
            )
            seen.clear()
            args.out.write_bytes(network.to_bytes())


if __name__ == "__main__":
    main()
