"""The models of configs/, as a user of CosmoTransitions writes them: each mass by hand."""
import numpy as np
from cosmoTransitions.generic_potential import generic_potential


def stacked(*masses):
    return np.stack(np.broadcast_arrays(*masses), axis=-1)


class OnShell(generic_potential):
    """A Higgs doublet, with the loop that keeps the tree's minimum and masses."""
    m_h = 125

    def init(self):
        self.Ndim = 1
        self.num_fermion_dof = 90

    def fermion_massSq(self, X):
        return stacked((self.m_t * X[..., 0] / self.v)**2), np.array([12])

    def V1(self, bosons, fermions):
        vacuum = np.array([self.v], dtype=float)
        total = 0
        for sign, (m2, n), m0 in ((1, bosons[:2], self.boson_massSq(vacuum, 0.0)[0]),
                                  (-1, fermions, self.fermion_massSq(vacuum)[0])):
            scale2 = np.where(abs(m0) < 1e-6, self.m_h**2, m0)
            terms = m2**2 * (np.log(abs(m2) / scale2 + 1e-100) - 1.5) + 2 * m0 * m2
            total += sign * np.sum(n * terms, axis=-1) / (64 * np.pi**2)
        return total


class HiggsSextic(OnShell):
    v, m_t, cutoff = 246, 173, 700

    def init(self):
        super().init()
        self.num_boson_dof = 28
        self.lam = self.m_h**2 / (2 * self.v**2)

    def V0(self, X):
        x = X[..., 0]**2 - self.v**2
        return self.lam * x**2 / 4 + x**3 / (8 * self.cutoff**2)

    def boson_massSq(self, X, T):
        h2 = X[..., 0]**2
        x = h2 - self.v**2
        goldstone = self.lam * x + 3 * x**2 / (4 * self.cutoff**2)
        higgs = goldstone + 2 * self.lam * h2 + 3 * x * h2 / self.cutoff**2
        masses = stacked(higgs, goldstone, 80.379**2 * h2 / self.v**2, 91.1876**2 * h2 / self.v**2)
        return masses, np.array([1, 3, 6, 3]), None


class InertDoublet(OnShell):
    """With Parwani's resummation, and the thermal masses of the literature (arXiv:1504.05949)."""
    v, m_t = 246.22, 172.76

    def init(self):
        super().init()
        self.num_boson_dof = 32
        self.lam = self.m_h**2 / (2 * self.v**2)

    def V0(self, X):
        return self.lam * (X[..., 0]**2 - self.v**2)**2 / 4

    def boson_massSq(self, X, T):
        h2, v2, T2 = X[..., 0]**2, self.v**2, T * T
        g2, gp2, m_H2, m_A2 = 0.65**2, 0.35**2, 62.66**2, 300**2
        lam5 = lam4 = (m_H2 - m_A2) / v2
        lam3 = 2 * 0.0015 - lam4 - lam5
        mu2 = m_A2 - lam3 * v2 / 2
        both = 2 * lam3 + lam4 + 0.75 * (3 * g2 + gp2)
        pi1 = (6 * self.lam + both + 6 * self.m_t**2 / v2) * T2 / 12
        pi2 = (6 * 0.1 + both) * T2 / 12
        mean = (g2 + gp2) * (h2 / 4 + 2 * T2) / 2
        split = np.hypot((g2 - gp2) * (h2 / 4 + 2 * T2), np.sqrt(g2 * gp2) * h2 / 2) / 2
        masses = stacked(self.lam * (3 * h2 - v2) + pi1, self.lam * (h2 - v2) + pi1,
                         mu2 + (lam3 + lam4 + lam5) * h2 / 2 + pi2,
                         mu2 + (lam3 + lam4 - lam5) * h2 / 2 + pi2, mu2 + lam3 * h2 / 2 + pi2,
                         g2 * h2 / 4, g2 * (h2 / 4 + 2 * T2), (g2 + gp2) * h2 / 4,
                         mean + split, mean - split)
        return masses, np.array([1, 3, 1, 1, 2, 4, 2, 2, 1, 1]), None


class DarkU1(generic_potential):
    """With Arnold and Espinosa's ring term."""
    g = 1.2

    def init(self):
        self.Ndim = 1
        self.num_boson_dof, self.num_fermion_dof = 28 + 4, 90
        self.renormScaleSq = (self.g * 1000)**2
        self.lam = self.g**4 / (16 * np.pi**2)

    def V0(self, X):
        return self.lam * X[..., 0]**4 / 4

    def boson_massSq(self, X, T):
        phi2 = X[..., 0]**2
        return (stacked(3 * self.lam * phi2, self.lam * phi2, self.g**2 * phi2),
                np.array([1, 1, 3]), np.array([1.5, 1.5, 5 / 6]))

    def Vtot(self, X, T, include_radiation=True):
        X, T = np.asarray(X, dtype=float), np.asarray(T, dtype=float)
        bare = self.boson_massSq(X, T)[0]
        scalar = self.lam / 3 + self.g**2 / 4
        dressed = bare + np.array([scalar, scalar, self.g**2 / 3]) * (T * T)[..., None]
        rings = -T * np.sum(dressed**1.5 - bare**1.5, axis=-1) / (12 * np.pi)
        return super().Vtot(X, T, include_radiation) + rings
