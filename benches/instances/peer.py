"""Prints the density that sparrow reaches on one strip instance.

usage: peer.py INSTANCE.json SECONDS SEED THREADS
"""

import json
import sys
from itertools import pairwise
from pathlib import Path

import spyrrow


def area(corners: list[tuple[float, float]]) -> float:
    edges = pairwise([*corners, corners[0]])
    return abs(sum(start[0] * end[1] - end[0] * start[1] for start, end in edges)) / 2


def density(file: Path, seconds: int, seed: int, threads: int) -> float:
    instance = json.loads(file.read_text())
    items, total = [], 0.0
    for number, entry in enumerate(instance["items"]):
        corners = [(float(x), float(y)) for x, y in entry["shape"]["data"]]
        total += entry["demand"] * area(corners)
        angles = entry.get("allowed_orientations")
        items.append(spyrrow.Item(str(number), corners, entry["demand"], angles))
    settings = spyrrow.StripPackingConfig(
        total_computation_time=seconds,
        seed=seed,
        num_workers=threads,
        early_termination=False,
    )
    width = float(instance["strip_height"])
    solution = spyrrow.StripPackingInstance(file.stem, width, items).solve(settings)
    return total / (width * float(solution.width))


if __name__ == "__main__":
    print(density(Path(sys.argv[1]), *map(int, sys.argv[2:])))
