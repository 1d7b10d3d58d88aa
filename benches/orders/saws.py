"""Nests twelve public panel orders for a saw, and prints the table of docs/maintainers/benchmarks.md.

It takes a clone of fontanf/packingsolver and one of JeroenGar/gdrr-2bp. Only the standard library is needed.
"""

import argparse
import json
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from orders import Part, read_rows, rectangle, write_job


@dataclass
class Order:
    name: str
    # Below packingsolver's data/rectangle, without `_items.csv`.
    instance: str
    sizes: list[tuple[int, int]]
    stages: str
    known: int
    turns: bool = False
    kerf: int = 0
    trim: int = 0


GCUT4 = [(250, 250), (275, 225), (300, 200)]
GCUT11 = [(1000, 1000), (1200, 800), (1100, 900)]
ORDERS = [
    Order("ALX", "imahori2005/ALX", [(1400, 700)], "3", 464),
    Order("CLZZ", "imahori2005/CLZZ", [(2800, 1400)], "3", 261),
    Order("DSZZ", "imahori2005/DSZZ", [(2800, 1400)], "3", 26),
    Order("DVY", "imahori2005/DVY", [(1700, 850)], "3", 582),
    Order("gcut8", "cintra2008/gcut8d.txt", [(500, 500)], "3", 690),
    Order("ATP37", "alvarez2002/ATP37", [(440, 881)], "3", 11),
    Order("Class 7", "martello1998/Class_07.2bp_100_3", [(100, 100)], "3", 22, True),
    Order("Class 10", "martello1998/Class_10.2bp_100_7", [(100, 100)], "3", 13, True),
    Order("gcut4", "cintra2008/gcut4d.txt", GCUT4, "2", 44773125, True),
    Order("gcut11", "cintra2008/gcut11d.txt", GCUT11, "2", 303350000),
    Order("GDRR", "", [(5500, 3680)], "any", 291, True),
    Order("User", "", [(2800, 2070)], "3", 2, kerf=3, trim=10),
]


def read_parts(order: Order, args: argparse.Namespace) -> list[Part]:
    if order.name == "User":
        rows = [(610.0, 310.0, 31)]
    elif order.name == "GDRR":
        items = json.loads(
            (args.gdrr / "examples/large_example_input.json").read_text()
        )["Items"]
        rows = [(item["Length"], item["Height"], item["Demand"]) for item in items]
    else:
        table = read_rows(
            args.packingsolver / f"data/rectangle/{order.instance}_items.csv"
        )
        rows = [
            (float(row["WIDTH"]), float(row["HEIGHT"]), int(row.get("COPIES", 1)))
            for row in table
        ]
    rotations = (0, 90) if order.turns else (0,)
    return [
        Part(rectangle(length, width), copies, rotations)
        for length, width, copies in rows
    ]


def run(order: Order, args: argparse.Namespace, folder: Path) -> str:
    """The order's row. With several sizes of sheet, the figure is their area."""
    job, out = folder / "job", folder / "out"
    (length, width), *others = order.sizes
    write_job(
        job,
        read_parts(order, args),
        {"length": length, "width": width},
        order.kerf,
        order.trim,
    )
    with (job / "job.toml").open("a") as settings:
        settings.writelines(
            f"\n[[stock]]\nlength = {length}\nwidth = {width}\n"
            for length, width in others
        )
    limit = ["--work", args.work] if args.work else ["--time", args.time]
    command = [args.nestd, "nest", job, "-o", out, *limit, "--threads", "2"]
    subprocess.run(
        [*command, "--set", f"saw.stages={order.stages}"],
        check=True,
        capture_output=True,
    )
    sheets = json.loads((out / "report.json").read_text())["sheets"]
    used = (
        round(sum(sheet["stock"]["area"] for sheet in sheets))
        if others
        else len(sheets)
    )
    copies = sum(len(sheet["placements"]) for sheet in sheets)
    patterns = sum("same_as" not in sheet for sheet in sheets)
    return f"| {order.name} | {copies:,} | {order.stages} | {used:,} | {order.known:,} | {patterns} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("packingsolver", type=Path)
    parser.add_argument("gdrr", type=Path)
    parser.add_argument("--nestd", default="target/release/nestd")
    parser.add_argument("--time", default="10")
    parser.add_argument("--work", help="in place of the time")
    args = parser.parse_args()
    print(
        "| Order | Copies | Stages | nestd | Best known | Patterns |\n|---|--:|--:|--:|--:|--:|"
    )
    for order in ORDERS:
        with tempfile.TemporaryDirectory() as folder:
            print(run(order, args, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
