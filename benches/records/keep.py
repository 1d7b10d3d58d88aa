"""Prints a strip layout as a record: its placements, free of any overlap.

usage: keep.py INSTANCE.json REPORT.json BEST_KNOWN COMMAND > benches/records/INSTANCE.json

nestd lets rounding eat into a contact by a ten-millionth of the width. A linear program
moves the copies by about that much, until they touch only in exact fits.
Needs scipy and shapely.
"""

import json
import sys
from collections.abc import Iterator
from itertools import combinations, pairwise
from math import dist, floor, log10
from pathlib import Path

from scipy.optimize import linprog
from shapely import (
    Polygon,
    STRtree,
    affinity,
    linestrings,
    points,
    remove_repeated_points,
)
from shapely.geometry.polygon import orient

# In ten-millionths of the width.
GAP = 0.01
LONGEST_MOVE = 30.0
NEAR = 3 * LONGEST_MOVE

# An item's index, degrees, x and y.
Placement = tuple[int, float, float, float]
# The gap, and how it grows with each variable.
Contact = tuple[float, dict[int, float]]


def placed(outline: Polygon, placement: Placement) -> Polygon:
    _, degrees, x, y = placement
    return orient(affinity.translate(affinity.rotate(outline, degrees, (0, 0)), x, y))


def corners_near_edges(
    own: Polygon, other: Polygon, near: float
) -> Iterator[tuple[float, float, float]]:
    """The gap and the edge's normal, for each corner of `own` beside an edge of `other`."""
    corners, ends = (remove_repeated_points(p.exterior).coords[:] for p in (own, other))
    edges = list(pairwise(ends))
    found = STRtree(linestrings(edges)).query(points(corners[:-1]), "dwithin", near)
    for at, edge in zip(*found):
        (start, end), corner = edges[edge], corners[at]
        length = dist(start, end)
        x, y = (end[1] - start[1]) / length, (start[0] - end[0]) / length
        gap = x * (corner[0] - start[0]) + y * (corner[1] - start[1])
        # Only a corner whose own edges lean away can be the first to touch.
        leads = all(
            x * (beside[0] - corner[0]) + y * (beside[1] - corner[1]) > -near / NEAR
            for beside in (corners[at - 1 if at else -2], corners[at + 1])
        )
        # One that lies clearly behind the edge has slid past its end.
        if leads and gap > -near / NEAR:
            yield gap, x, y


def contacts(copies: list[Polygon], width: float, near: float) -> Iterator[Contact]:
    """The variables are each copy's move in x and y, and then that of the far end."""
    length, end = max(copy.bounds[2] for copy in copies), 2 * len(copies)
    for index, copy in enumerate(copies):
        left, bottom, right, top = copy.bounds
        yield left, {2 * index: 1}
        yield bottom, {2 * index + 1: 1}
        yield width - top, {2 * index + 1: -1}
        yield length - right, {2 * index: -1, end: 1}
    for pair in combinations(range(len(copies)), 2):
        if copies[pair[0]].dwithin(copies[pair[1]], near):
            for a, b in (pair, pair[::-1]):
                for gap, x, y in corners_near_edges(copies[a], copies[b], near):
                    yield gap, {2 * a: x, 2 * a + 1: y, 2 * b: -x, 2 * b + 1: -y}


def moves(copies: list[Polygon], width: float) -> list[float]:
    unit, variables = 1e-7 * width, range(2 * len(copies) + 1)
    close = [c for c in contacts(copies, width, NEAR * unit) if c[0] < NEAR * unit]
    # Each contact may give its gap up, at a price that only an exact fit will pay.
    result = linprog(
        [float(at == variables[-1]) for at in variables] + [100.0] * len(close),
        A_ub=[
            [-slopes.get(at, 0.0) for at in variables]
            + [-float(other == row) for other in range(len(close))]
            for row, (_, slopes) in enumerate(close)
        ],
        b_ub=[gap / unit - GAP for gap, _ in close],
        bounds=[(-LONGEST_MOVE, LONGEST_MOVE)] * len(variables)
        + [(0, GAP)] * len(close),
    )
    if not result.success:
        sys.exit("the copies cannot be moved apart")
    return [float(move) * unit for move in result.x]


def rounded(value: float, width: float) -> float:
    """To decimals well below the gap. An exact fit of shorter decimals is then exact."""
    return round(value, -floor(log10(1e-10 * width)))


def main(instance_file: str, report_file: str, best_known: str, command: str) -> None:
    instance = json.loads(Path(instance_file).read_text())
    (sheet,) = json.loads(Path(report_file).read_text())["sheets"]
    outlines = [Polygon(item["shape"]["data"]) for item in instance["items"]]
    found: list[Placement] = sorted(
        (p["part"], p["rotation"], p["x"], p["y"]) for p in sheet["placements"]
    )
    width = float(instance["strip_height"])
    by = moves([placed(outlines[p[0]], p) for p in found], width)
    apart = [
        (
            item,
            degrees,
            rounded(x + by[2 * at], width),
            rounded(y + by[2 * at + 1], width),
        )
        for at, (item, degrees, x, y) in enumerate(found)
    ]
    length = max(placed(outlines[p[0]], p).bounds[2] for p in apart) + 1e-9 * width
    area = sum(outlines[p[0]].area for p in apart)
    head = {
        "command": command,
        "best_known": float(best_known),
        "density": round(100 * area / (width * length), 3),
        "length": length,
        "placements": [],
    }
    rows = ",\n    ".join(map(json.dumps, apart))
    print(json.dumps(head, indent=2).replace("[]", f"[\n    {rows}\n  ]"))


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    main(*sys.argv[1:])
