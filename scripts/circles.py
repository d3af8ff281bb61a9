"""Finds circles between the product's C files, and fails if there is one.

A .c file and the header of its name count as one. It uses another if it includes its header, or
names a function that it defines.
"""
import re
import sys
from collections import defaultdict, deque
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LAYERS = ("base", "sparse", "mesh", "fem", "solver", "problems", "output", "apps")

INCLUDE = re.compile(r'^#include "(.+)\.h"', re.MULTILINE)
COMMENT_OR_STRING = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'""",
                               re.DOTALL)
DEFINITION = re.compile(r"^(?!static|INLINE|typedef)\w[\w *]*?\b([a-z]\w*)\([^;{]*\) \{$",
                        re.MULTILINE)
NAME = re.compile(r"(?<![.>\w])[a-z]\w*")

Uses = dict[str, dict[str, str]]  # for each unit, the units that it uses, and through what


def read_uses(root: Path) -> Uses:
    sources = {path: path.read_text(encoding="utf-8")
               for layer in LAYERS for path in sorted((root / layer).rglob("*.[ch]"))}
    units = {path: str(path.relative_to(root).with_suffix("")) for path in sources}
    code = {path: COMMENT_OR_STRING.sub("", text)
            for path, text in sources.items() if path.suffix == ".c"}
    homes = defaultdict(list)
    for path, text in code.items():
        for function in DEFINITION.findall(text):
            homes[function].append(units[path])
    homes.pop("main", None)

    uses: Uses = {unit: {} for unit in units.values()}
    for path, unit in units.items():
        for name in sorted(set(NAME.findall(code.get(path, ""))) & homes.keys()):
            if unit not in homes[name]:
                uses[unit].update(dict.fromkeys(homes[name], name))
        for header in INCLUDE.findall(sources[path]):
            if header != unit and header in uses:
                uses[unit].setdefault(header, "#include")
    return uses


def shortest_circle(uses: Uses, start: str) -> list[str]:
    paths, seen = deque([[start]]), set()
    while paths:
        path = paths.popleft()
        for unit in uses[path[-1]]:
            if unit == start:
                return path
            if unit not in seen:
                seen.add(unit)
                paths.append([*path, unit])
    return []


def main() -> int:
    uses = read_uses(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT)
    shown: set[str] = set()
    for circle in sorted((shortest_circle(uses, unit) for unit in uses), key=len):
        if circle and not shown.intersection(circle):
            shown.update(circle)
            steps = zip(circle, [*circle[1:], circle[0]])
            print("circle:", "; ".join(f"{a} uses {b} ({uses[a][b]})" for a, b in steps))
    return 1 if shown else 0


if __name__ == "__main__":
    sys.exit(main())
