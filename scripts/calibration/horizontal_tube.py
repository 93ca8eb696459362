#!/usr/bin/env python3
"""What buoyancy does to Nu in developed laminar flow through a heated horizontal tube.

The result is printed beside the law in post/warnings/buoyancy.cpp.
The cross-section is solved in Boussinesq's approximation, for the stream function of its two vortices. The wall has one
temperature all round, as a metal one has, which gives the larger effect. Lengths are in R, the vortices' velocities in
a/R, and temperatures in qR/k. Ra is g beta q D^4 / (k nu a).
"""
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

CELLS = 48  # Along the radius, and around half of the circle from its top.
DR, DPHI = 1 / CELLS, np.pi / CELLS
RINGS = (np.arange(CELLS) + 0.5) * DR
R, PHI = np.repeat(RINGS, CELLS), np.tile(np.pi * RINGS, CELLS)


def line(below: Any, here: Any, above: Any, first: float, last: float) -> Any:
    """A stencil whose value beyond either end is `first` or `last` times the nearest one."""
    below, here, above = (np.full(CELLS, 1.0) * weight for weight in (below, here, above))
    here[0] += first * below[0]
    here[-1] += last * above[-1]
    return sparse.diags([below[1:], here, above[:-1]], [-1, 0, 1])


def operators(parity: int) -> tuple[Any, Any, Any]:
    """The Laplacian and the gradient's two parts, of a field that is zero on the wall and even or odd in phi."""
    same = np.eye(CELLS)
    radial = line(1 - DR / (2 * RINGS), -2, 1 + DR / (2 * RINGS), 0, -1) / DR**2
    around = line(1, -2, 1, parity, parity) / DPHI**2
    across_axis = sparse.kron(np.diag(same[0]), parity * same[::-1])
    return (sparse.kron(radial, same) + sparse.kron(np.diag(RINGS**-2), around),
            (sparse.kron(line(-1, 0, 1, 0, -1), same) - across_axis) / (2 * DR),
            sparse.kron(np.diag(1 / RINGS), line(-1, 0, 1, parity, parity)) / (2 * DPHI))


def nusselt(rayleigh: float, prandtl: float) -> float:
    (laplace, d_r, d_phi), (odd_laplace, odd_d_r, odd_d_phi) = operators(1), operators(-1)
    wall_vorticity = sparse.diags((R > 1 - DR) * 16 / (R * DR**4))  # Thom's rule.
    psi = np.zeros(CELLS**2)
    for _ in range(400):
        u, v = sparse.diags(odd_d_phi @ psi), sparse.diags(-odd_d_r @ psi)
        carried = u @ d_r + v @ d_phi
        w = spsolve((carried / prandtl - laplace).tocsc(), np.ones_like(R))
        w /= np.average(w, weights=R)
        T = spsolve((carried - laplace).tocsc(), -2 * w)
        torque = -rayleigh / 16 * (np.sin(PHI) * (d_r @ T) + np.cos(PHI) * (d_phi @ T))
        transport = odd_laplace - (u @ odd_d_r + v @ odd_d_phi) / prandtl
        change = spsolve((transport @ odd_laplace + wall_vorticity).tocsc(), torque) - psi
        psi += 0.35 * change
        if abs(change).max() <= 1e-4 * abs(psi).max():
            return float(-2 / np.average(T, weights=R * w))
    raise SystemExit(f"no convergence at Ra {rayleigh:g} and Pr {prandtl:g}")


if __name__ == "__main__":
    forced = nusselt(0, 1)
    print(f"Nu without buoyancy: {forced:.3f}\n      Ra  the law, then Nu over that at Pr 0.7, 5 and 50")
    for Ra in (3e3, 7.5e3, 2e4, 1e5, 3e5):
        print(f"{Ra:8.0f}  {(1 + (Ra / 7500)**2)**0.085:.3f} ",
              *(f"{nusselt(Ra, Pr) / forced:.3f}" for Pr in (0.7, 5, 50)))
