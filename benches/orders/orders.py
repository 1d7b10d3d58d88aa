"""Builds whole orders as job folders from public instances, and tabulates the stock that nestd uses for them.

docs/maintainers/benchmarks.md says where the instances are. Only the standard library is needed.
"""

import argparse
import csv
import json
import random
import subprocess
import tempfile
import time
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

QUARTER_TURNS = (0, 90, 180, 270)


@dataclass
class Part:
    corners: list[tuple[float, float]]
    quantity: int
    rotations: tuple[float, ...] | None


def rectangle(length: float, width: float) -> list[tuple[float, float]]:
    return [(0, 0), (length, 0), (length, width), (0, width)]


def write_job(
    folder: Path,
    parts: list[Part],
    stock: dict[str, float],
    spacing: float = 0,
    margin: float = 0,
) -> None:
    """Parts with the same quantity and rotations share one part list."""
    lists = defaultdict(list)
    for number, part in enumerate(parts, 1):
        corners = " ".join(f"{x} {y}" for x, y in part.corners)
        line = f"P{number} {len(part.corners)} {corners}\n"
        lists[part.quantity, part.rotations].append(line)
    folder.mkdir(parents=True)
    lines = ["[nest]", 'units = "mm"', f"spacing = {spacing}", f"margin = {margin}"]
    lines += ["", "[[stock]]", *(f"{key} = {stock[key]}" for key in stock)]
    for number, ((quantity, rotations), rows) in enumerate(lists.items(), 1):
        (folder / f"parts{number}.lp").write_text("".join(rows))
        lines += ["", "[[part]]", f'file = "parts{number}.lp"']
        lines += [f"quantity = {quantity}"]
        lines += [f"rotations = {json.dumps(rotations or 'free')}"]
    (folder / "job.toml").write_text("\n".join(lines) + "\n")


def read_rows(file: Path) -> list[dict[str, str]]:
    with file.open(newline="") as text:
        return list(csv.DictReader(text))


def rectangles(args: argparse.Namespace) -> None:
    """A rectangle instance of packingsolver, on sheets of one size."""
    parts = [
        Part(
            rectangle(float(row["WIDTH"]), float(row["HEIGHT"])),
            int(row.get("COPIES", 1)),
            (0, 90) if args.turn else (0,),
        )
        for row in read_rows(args.items)
    ]
    write_job(args.job, parts, {"length": args.length, "width": args.width})


def stretched(part: Part, most: float, draw: random.Random) -> Part:
    """One copy, which differs from all others."""
    along, across = (draw.uniform(1 - most, 1 + most) for _ in range(2))
    return Part([(x * along, y * across) for x, y in part.corners], 1, part.rotations)


def repeat(args: argparse.Namespace) -> None:
    """An ESICUP strip instance several times over, on sheets as wide as its strip."""
    instance = json.loads(args.instance.read_text())
    parts = []
    for item in instance["items"]:
        corners = [(x, y) for x, y in item["shape"]["data"]]
        if corners[0] == corners[-1]:
            corners.pop()
        rotations = tuple(item.get("allowed_orientations") or ()) or None
        parts.append(Part(corners, item["demand"] * args.times, rotations))
    if args.stretch:
        draw = random.Random(1)
        copies = (part for part in parts for _ in range(part.quantity))
        parts = [stretched(part, args.stretch, draw) for part in copies]
    stock = {"width": instance["strip_height"]}
    if args.widths:
        stock["length"] = args.widths * stock["width"]
    write_job(args.job, parts, stock)


def plate(args: argparse.Namespace) -> None:
    """Copies of one rectangle on 2500 x 1250, with a spacing of 3 and a margin of 8."""
    part = Part(rectangle(args.length, args.width), args.copies, QUARTER_TURNS)
    stock = {"length": 2500.0, "width": 1250.0}
    write_job(args.job, [part], stock, spacing=3, margin=8)


def run(args: argparse.Namespace) -> None:
    """Nests job folders, and prints a Markdown table."""
    print("| Job | Sheets | Patterns | Seconds |\n|---|--:|--:|--:|")
    for job in args.jobs:
        with tempfile.TemporaryDirectory() as out:
            command = [args.nestd, "nest", job, "-o", out, "--time", args.time]
            command += ["--threads", args.threads, "--seed", args.seed]
            started = time.monotonic()
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
            seconds = time.monotonic() - started
            sheets = json.loads((Path(out) / "report.json").read_text())["sheets"]
        # The last sheet counts up to its last part, and a strip in widths.
        last = sheets[-1]
        whole = last["size"][1 if last["stock"]["kind"] == "strip" else 0]
        used = len(sheets) - 1 + last["used_length"] / whole
        patterns = len({json.dumps(sheet["placements"]) for sheet in sheets})
        print(f"| {job.name} | {used:.2f} | {patterns} | {seconds:.1f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    parsers = {}
    for action in (rectangles, repeat, plate, run):
        parsers[action] = commands.add_parser(action.__name__, help=action.__doc__)
        parsers[action].set_defaults(action=action)
        if action is not run:
            parsers[action].add_argument("job", type=Path, help="the folder to create")
    parsers[rectangles].add_argument("items", type=Path)
    parsers[rectangles].add_argument("length", type=float, help="of a sheet")
    parsers[rectangles].add_argument("width", type=float)
    parsers[rectangles].add_argument("--turn", action="store_true", help="allow 90°")
    parsers[repeat].add_argument("instance", type=Path)
    parsers[repeat].add_argument("--times", type=int, required=True)
    parsers[repeat].add_argument(
        "--widths", type=float, help="a sheet's length in widths; without it, a roll"
    )
    parsers[repeat].add_argument(
        "--stretch", type=float, help="stretch each copy by up to this share, at random"
    )
    parsers[plate].add_argument("length", type=float)
    parsers[plate].add_argument("width", type=float)
    parsers[plate].add_argument("copies", type=int)
    parsers[run].add_argument("jobs", type=Path, nargs="+")
    parsers[run].add_argument("--nestd", default="target/release/nestd")
    for option, default in (("--time", "10"), ("--threads", "2"), ("--seed", "1")):
        parsers[run].add_argument(option, default=default)
    args = parser.parse_args()
    args.action(args)


if __name__ == "__main__":
    main()
