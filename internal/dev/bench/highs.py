"""Run HiGHS, which Debian ships inside SciPy, on a program that relbound exported.

SciPy reads no MPS, and parsing it in Python is slow. So "convert FILE" stores the program as
arrays beforehand, and only "solve FILE" is timed.
"""

import sys

import numpy as np
from scipy import optimize, sparse  # type: ignore[import]


def sections(path: str) -> dict[str, list[list[str]]]:
    """Return the words of each line of a free MPS file, by section."""
    found: dict[str, list[list[str]]] = {}
    lines: list[list[str]] = []
    with open(path, encoding="utf-8") as file:
        for line in file:
            if line.startswith(" "):
                lines.append(line.split())
            elif not line.startswith("*"):
                lines = found.setdefault(line.split()[0], [])
    return found


def convert(path: str) -> None:
    """Store a program whose first row is its objective and whose other rows are equalities."""
    parts = sections(path)
    if any(kind != "E" for kind, _ in parts["ROWS"][1:]) or parts.get("RANGES"):
        sys.exit("only equalities are supported")
    rows = {name: i for i, (_, name) in enumerate(parts["ROWS"])}
    columns: dict[str, int] = {}
    entries = []
    for name, *pairs in parts["COLUMNS"]:
        column = columns.setdefault(name, len(columns))
        entries += [(float(value), rows[row], column) for row, value in zip(pairs[::2], pairs[1::2])]
    sides = np.zeros(len(rows))
    for _, row, value in parts["RHS"]:
        sides[rows[row]] = float(value)
    bounds = np.tile([0.0, np.inf], (len(columns), 1))
    for kind, _, name, value in parts.get("BOUNDS", []):
        bounds[columns[name], {"LO": [0], "UP": [1], "FX": [0, 1]}[kind]] = float(value)
    np.savez(path + ".npz", entries=np.array(entries), sides=sides, bounds=bounds)


def solve(path: str) -> None:
    """Print the minimum of a converted program, if HiGHS finds one."""
    data = np.load(path + ".npz")
    values, rows, columns = data["entries"].T
    matrix = sparse.csr_matrix((values, (rows.astype(int), columns.astype(int))))
    cost = matrix[0].toarray()[0]
    result = optimize.linprog(cost, A_eq=matrix[1:], b_eq=data["sides"][1:], bounds=data["bounds"], method="highs")
    if result.success:
        print("optimum", repr(result.fun))


if __name__ == "__main__":
    {"convert": convert, "solve": solve}[sys.argv[1]](sys.argv[2])
