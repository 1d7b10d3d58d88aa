#!/usr/bin/env python3
"""Writes THIRD-PARTY.txt and the package's copyright file from the crates that are built into nestd.

It fails on a licence that may not ship. With --check it writes nothing, and fails if a file is out of date.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGETS = ["x86_64-unknown-linux-gnu", "x86_64-pc-windows-msvc", "aarch64-apple-darwin"]
# Where a crate offers a choice, the first of these is taken.
ALLOWED = ["MIT", "Apache-2.0", "ISC", "BSD-3-Clause", "Zlib", "BSL-1.0", "CC0-1.0", "Unicode-3.0", "MPL-2.0"]
NOTICE_FILE = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)
# The files of the other licences in a choice, by what follows LICENSE in their names.
CHOICE_FILE = re.compile(r"licen[cs]e[-_](mit|apache|zlib|0?bsd|boost|cc0)|unlicense", re.IGNORECASE)

PREFACE = """\
Third-party notices

nestd's own code is under MIT or Apache-2.0, at your choice. The program also holds the Rust standard
library (MIT, copyright The Rust Project Developers) and the crates below. Each is listed with the
licence under which nestd uses it. All are used unchanged.

The source code of each crate, and so of all code under MPL-2.0, is published with the Rust package
registry. `cargo vendor` in nestd's source fetches exactly these versions.

.ci/notices.py writes this file.
"""

COPYRIGHT = """\
Format: https://www.debian.org/doc/packaging-manuals/copyright-format/1.0/
Upstream-Name: nestd
Copyright: The nestd developers, and the authors of the crates in THIRD-PARTY.txt
License: {licences}
 The program is built from nestd's own code and from crates under these licences.
 THIRD-PARTY.txt, beside this file, has their notices and tells where their source is.

Files: *
Copyright: The nestd developers
License: MIT or Apache-2.0
 See LICENSE-MIT beside this file, and /usr/share/common-licenses/Apache-2.0.
"""


@dataclass(frozen=True)
class Crate:
    title: str
    licences: list[str]
    texts: list[str]


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked"]
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def chosen_licences(title: str, expression: str) -> list[str]:
    """Takes one allowed licence from each choice in an expression such as `(MIT OR Zlib) AND ISC`."""
    chosen = []
    for choice in expression.split(" AND "):
        offered = re.split(r" OR | ?/ ?", choice.strip("()"))
        allowed = [licence for licence in ALLOWED if licence in offered]
        if not allowed:
            sys.exit(f"{title} is under {expression or 'no stated licence'}, which nestd may not ship")
        chosen.append(allowed[0])
    return chosen


def notice_texts(folder: Path, licences: list[str]) -> list[str]:
    def is_wanted(file: Path) -> bool:
        if not (file.is_file() and NOTICE_FILE.search(file.name)):
            return False
        choice = CHOICE_FILE.match(file.name)
        return not choice or any(licence.lower().startswith((choice[1] or "-").lower()) for licence in licences)

    texts = (file.read_text("utf-8", "replace") for file in sorted(folder.iterdir()) if is_wanted(file))
    return ["\n".join(line.rstrip() for line in text.splitlines()).strip("\n") for text in texts]


def linked_crates() -> list[Crate]:
    crates = {}
    for target in TARGETS:
        tree = cargo("tree", "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none")
        linked = {" ".join(line.split()[:2]) for line in tree.splitlines()}
        for package in json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))["packages"]:
            if package["source"] and f"{package['name']} v{package['version']}" in linked:
                title = f"{package['name']} {package['version']}"
                licences = chosen_licences(title, package["license"] or "")
                texts = notice_texts(Path(package["manifest_path"]).parent, licences)
                authors = ", ".join(author.split(" <")[0] for author in package["authors"]) or "its authors"
                unfiled = f"Copyright {authors}. The crate has no licence file, and states: {package['license']}."
                crates[title] = Crate(title, licences, texts or [unfiled])
    return [crates[title] for title in sorted(crates)]


def notices(crates: list[Crate]) -> str:
    """A text that several crates share stands once."""
    holders: defaultdict[str, list[str]] = defaultdict(list)
    spelling: dict[str, str] = {}
    for crate in crates:
        for text in crate.texts:
            holders[spelling.setdefault(" ".join(text.split()), text)].append(crate.title)
    index = "".join(f"{crate.title:<32} {' AND '.join(crate.licences)}\n" for crate in crates)
    rule = "=" * 79
    sections = ("\n".join([rule, *titles, rule, "", text, ""]) for text, titles in holders.items())
    return "\n".join([PREFACE, index, *sections])


def main() -> None:
    crates = linked_crates()
    used = [licence for licence in ALLOWED if any(licence in crate.licences for crate in crates)]
    files = {"THIRD-PARTY.txt": notices(crates), "systemd/copyright": COPYRIGHT.format(licences=" and ".join(used))}
    for name, text in files.items():
        if sys.argv[1:] != ["--check"]:
            (ROOT / name).write_bytes(text.encode())
        elif (ROOT / name).read_bytes() != text.encode():
            sys.exit(f"{name} is out of date: run .ci/notices.py")


if __name__ == "__main__":
    main()
