"""The benchmark on a rectangle with SciPy's sparse LU: bilinear elements and the midpoint rule.

    python3 scipy_plane.py CELLS STEPS FILE

It solves i u_t = -Δu + (x² + y²) u on (-10, 10)² between walls, and prints its peak memory. SuperLU gets
the ordering and the mode that are meant for a symmetric matrix.
"""

import re
import sys
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

HALF_WIDTH, DT = 10.0, 1e-3


def main(cells, steps, path):
    h = 2 * HALF_WIDTH / cells
    inner = np.linspace(-HALF_WIDTH, HALF_WIDTH, cells + 1)[1:-1]
    x, y = (axis.ravel() for axis in np.meshgrid(inner, inner, indexing="ij"))
    shape = (cells - 1, cells - 1)
    line_mass = sparse.diags([h / 6, 2 * h / 3, h / 6], [-1, 0, 1], shape)
    line_stiffness = sparse.diags([-1 / h, 2 / h, -1 / h], [-1, 0, 1], shape)
    mass = sparse.kron(line_mass, line_mass, "csr")
    potential = sparse.diags(x * x + y * y)
    system = (
        2j / DT * mass
        - sparse.kron(line_stiffness, line_mass)
        - sparse.kron(line_mass, line_stiffness)
        - (mass @ potential + potential @ mass) / 2
    ).tocsc()
    factors = splu(system, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    del system
    source = 2j / DT * mass
    u = np.exp(-((x + 2) ** 2) - y * y + 3j * y)
    for _ in range(steps):
        u = 2 * factors.solve(source @ u) - u
    np.pad(u.reshape(shape), 1).tofile(path)
    print(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])


main(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3])
