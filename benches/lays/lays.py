"""Plans the lays of 500 garments in five sizes, and prints the table of docs/maintainers/benchmarks.md.

Each plan is compared with the better of two long markers that get the same time: one of
the order's ratio, and one of the whole order. Only the standard library is needed.
"""

import argparse
import json
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

RATIO = [2, 4, 6, 5, 3]
EVEN = [25 * count for count in RATIO]
# The same 500 with no common factor, so that no one marker cuts them.
ODD = [53, 97, 151, 122, 77]
TABLES = [4000, 6000, 10000]
PLIES = 50


@dataclass
class Plan:
    # Millimetres of fabric for each garment.
    consumption: float
    plies: list[int]
    seconds: float


def plan(args: argparse.Namespace, counts: list[int], table: int | None) -> Plan:
    with tempfile.TemporaryDirectory() as folder:
        order, out = Path(folder, "order.csv"), Path(folder, "out")
        cells = ",".join(map(str, counts))
        order.write_text(f"File,{args.sizes}\n{args.pattern.name},{cells}\n")
        command = [args.nestd, "nest", order, args.pattern, "-o", out]
        command += ["--strip", args.width, "--threads", "2", "--seed", args.seed]
        command += ["--work", args.work] if args.work else ["--time", args.time]
        if table:
            command += ["--set", f"stock.max_length={table}"]
            command += ["--set", f"stock.max_plies={PLIES}"]
        start = time.monotonic()
        subprocess.run(command, check=True, capture_output=True)
        seconds = time.monotonic() - start
        report = json.loads((out / "report.json").read_text())
    if [garment["cut"] for garment in report["garments"]] != counts:
        raise SystemExit(f"the plan does not cut {counts}")
    fabric = sum(lay["length"] * lay["plies"] for lay in report["lays"])
    return Plan(fabric / sum(counts), [lay["plies"] for lay in report["lays"]], seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    sample = Path("samples/cutting-room/tee.dxf")
    parser.add_argument("pattern", type=Path, nargs="?", default=sample)
    parser.add_argument("--sizes", default="XS,S,M,L,XL", help="five of its sizes")
    parser.add_argument("--width", default="1500")
    parser.add_argument("--nestd", default="target/release/nestd")
    parser.add_argument("--seed", default="1")
    parser.add_argument("--time", default="10")
    parser.add_argument("--work", help="in place of the time")
    args = parser.parse_args()
    ratio, whole = (plan(args, counts, None).consumption for counts in (RATIO, EVEN))
    print(
        f"One marker of 20 takes {ratio:.1f} mm for each garment, and of 500 {whole:.1f}.\n"
    )
    print(
        "| Order | Table | Plies of each lay | mm for each | Against one marker | Seconds |"
    )
    print("|---|--:|---|--:|--:|--:|")
    for counts in (EVEN, ODD):
        for table in TABLES:
            laid = plan(args, counts, table)
            cells = [
                " ".join(map(str, counts)),
                f"{table // 1000} m",
                " ".join(map(str, laid.plies)),
                f"{laid.consumption:.1f}",
                f"{laid.consumption / min(ratio, whole) - 1:+.1%}",
                f"{laid.seconds:.1f}",
            ]
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
