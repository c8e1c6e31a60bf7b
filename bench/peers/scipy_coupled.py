"""The coupled benchmark with NumPy and LAPACK: Numerov's differences and ETD Crank-Nicolson.

    python3 scipy_coupled.py CELLS STEPS FILE

It solves i u_t = -u_xx - (|u_1|² + |u_2|²) u between walls, on cells of 0.1, and prints its peak memory.
"""

import re
import sys
from pathlib import Path

import numpy as np
from scipy.linalg.lapack import zgttrf, zgttrs

H, DT = 0.1, 1e-3


def force(u):
    return 1j * (u.real**2 + u.imag**2).sum(axis=0) * u


def main(cells, steps, path):
    x = H * np.arange(1, cells)
    beside = np.full(cells - 2, 2 / 12 - 1j * DT / H**2)
    *factors, _ = zgttrf(beside, np.full(cells - 1, 20 / 12 + 2j * DT / H**2), beside)

    def solve(right):
        weighted = 10 * right
        weighted[:, 1:] += right[:, :-1]
        weighted[:, :-1] += right[:, 1:]
        weighted /= 12
        return zgttrs(*factors, weighted.T, overwrite_b=True)[0].T

    u = np.array([np.sin(x / 3) * np.exp(1j * x), np.sin(x) / 2])
    for _ in range(steps):
        before = force(u)
        b = solve(4 * u + 2 * DT * before) - u
        u = b + DT * solve(force(b) - before)
    np.pad(u, ((0, 0), (1, 1))).T.tofile(path)
    print(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])


main(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3])
