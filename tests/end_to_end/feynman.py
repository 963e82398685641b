"""Tree amplitudes by brute force: Feynman's rules in his gauge, read off the Lagrangian as tensors,
with explicit spinors and polarisations. It shares no formula with the helicity amplitudes.

All momenta come in. A field is "A" (vector, μ), "psi" or "dag" (fermion, α), or "phi" (scalar).
"""
from itertools import permutations, product

import numpy as np

METRIC = np.diag([1., -1, -1, -1])
PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
SIGMA_BAR = np.array([np.eye(2), *-PAULI])
EPSILON = np.array([[0., 1], [-1, 0]])
KINDS = ["A", "psi", "dag", "phi"]


def sign(kinds, order):
    odd = [n for n in order if kinds[n] in ("psi", "dag")]
    return (-1) ** sum(a > b for i, a in enumerate(odd) for b in odd[i + 1:])


class Rules:
    """L = −F²/4 + ψ† iσ̄·Dψ + (Dφ)²/2 − (Y_aij ψ_i ψ_j φ_a + h.c.) − V_abcd φ_a φ_b φ_c φ_d, where
    D = ∂ − i T A. The couplings are in f, T and θ. Y and V need not be symmetric."""

    def __init__(self, f, t, theta, y, v):
        self.counts = dict(A=len(f), psi=t.shape[1], dag=t.shape[1], phi=theta.shape[1])
        self.sizes = {kind: count * {"A": 4, "phi": 1}.get(kind, 2)
                      for kind, count in self.counts.items()}
        e, g = np.einsum, METRIC
        one = {kind: np.eye(count) for kind, count in self.counts.items()}
        # Vectors have upper indices, and ∂ is −i p.
        self.terms = {
            ("A", "A"): lambda p: e("ab,mn->ambn", one["A"], g) * (p[0] @ g @ p[1]) / 2,
            ("phi", "phi"): lambda p: -one["phi"] * (p[0] @ g @ p[1]) / 2,
            ("dag", "psi"): lambda p: e("ij,mxy,m->ixjy", one["psi"], SIGMA_BAR, g @ p[1]),
            ("dag", "psi", "A"): lambda p: e("aij,mxy,mn->ixjyan", t, SIGMA_BAR, g),
            ("phi", "phi", "A"): lambda p: -e("aij,m->ijam", theta, g @ p[0]),
            ("A", "A", "A"): lambda p: 1j * e("abc,n,mr->ambncr", f, g @ p[0], g),
            ("psi", "psi", "phi"): lambda p: -e("aij,xy->ixjya", y, EPSILON),
            ("dag", "dag", "phi"): lambda p: -e("aij,xy->jyixa", y.conj(), EPSILON),
            ("A", "A", "A", "A"): lambda p: -e("eab,ecd,mr,ns->ambncrds", f, f, g, g,
                                               optimize=True) / 4,
            ("phi", "phi", "A", "A"): lambda p: -e("aki,bkj,mn->ijambn", theta, theta, g) / 2,
            ("phi", "phi", "phi", "phi"): lambda p: -v}

    def vertex(self, kinds, momenta):
        total = np.zeros([self.sizes[kind] for kind in kinds], complex)
        for order in permutations(range(len(kinds))):
            if term := self.terms.get(tuple(kinds[n] for n in order)):
                value = term([momenta[n] for n in order])
                value = value.reshape([self.sizes[kinds[n]] for n in order])
                total += sign(kinds, order) * value.transpose(np.argsort(order))
        return total

    def waves(self, kind, p):
        """A row for each state and helicity."""
        if kind == "A":
            own = np.hstack([np.zeros((2, 1)), np.linalg.svd(p[None, 1:])[2][1:]])
        elif kind == "phi":
            own = np.ones((1, 1))
        else:
            slash = np.einsum("mxy,m->xy", SIGMA_BAR, METRIC @ p)
            null = np.linalg.svd(slash if kind == "psi" else slash.T)[2][1:].conj()
            own = null * np.sqrt(2 * abs(p[0]))
        return np.kron(np.eye(self.counts[kind]), own)

    def squared(self, s, t):
        """For each four kinds, |M|² of each four states, summed over helicities."""
        cosine = 1 + 2 * t / s
        out = np.array([np.sqrt(1 - cosine**2) * 0.6, np.sqrt(1 - cosine**2) * 0.8, cosine])
        p = np.sqrt(s) / 2 * np.array([[1, 0, 0, 1], [1, 0, 0, -1], [-1, *-out], [-1, *out]])
        waves = {(kind, n): self.waves(kind, p[n]) for kind in KINDS for n in range(4)}

        def current(kinds, i, j):
            """Of two legs, on the field that they exchange."""
            return np.concatenate([np.einsum(
                "ax,by,xyz->abz", waves[kinds[0], i], waves[kinds[1], j],
                self.vertex((*kinds, inner), [p[i], p[j], -p[i] - p[j]]), optimize=True)
                for inner in KINDS], axis=2)

        channels = []
        for order in (0, 1, 2, 3), (0, 2, 1, 3), (0, 3, 1, 2):
            total = p[order[0]] + p[order[1]]
            propagator = np.linalg.inv(np.block(
                [[self.vertex((a, b), [total, -total]) for b in KINDS] for a in KINDS]))
            # The second vertex should have the exchanged field first, which turns a fermion's sign.
            propagator *= np.repeat([1, -1, -1, 1], [self.sizes[kind] for kind in KINDS])
            pairs = list(product(KINDS, repeat=2))
            channels.append((order, {two: current(two, *order[:2]) @ propagator for two in pairs},
                             {two: current(two, *order[2:]) for two in pairs}))
        result = {}
        for kinds in product(KINDS, repeat=4):
            if sum(kind in ("psi", "dag") for kind in kinds) % 2:
                continue
            amplitude = 0
            if set(kinds) <= {"A", "phi"}:
                amplitude = np.einsum("aw,bx,cy,dz,wxyz->abcd",
                                      *(waves[kind, n] for n, kind in enumerate(kinds)),
                                      self.vertex(kinds, p), optimize=True)
            for order, left, right in channels:
                value = np.tensordot(left[kinds[order[0]], kinds[order[1]]],
                                     right[kinds[order[2]], kinds[order[3]]], (2, 2))
                amplitude = amplitude - sign(kinds, order) * value.transpose(np.argsort(order))
            shape = [size for kind in kinds for size in (self.counts[kind], -1)]
            shape[1::2] = [2 if kind == "A" else 1 for kind in kinds]
            result[kinds] = (abs(amplitude)**2).reshape(shape).sum(axis=(1, 3, 5, 7))
        return result


def special_unitary(n):
    """The generators in the fundamental, in an order of their own, and f."""
    t = []
    for i, j in product(range(n), repeat=2):
        unit = np.outer(np.eye(n)[i], np.eye(n)[j])
        if i != j:
            t.append((unit + unit.T) / 2 if i < j else 1j * (unit - unit.T) / 2)
        elif i > 0:
            t.append(np.diag([1] * i + [-i] + [0] * (n - i - 1)) / np.sqrt(2 * i * (i + 1)))
    t = np.array(t, complex)
    triple = np.einsum("aij,bjk,cki->abc", t, t, t)
    return t, (-2j * (triple - triple.transpose(1, 0, 2))).real
