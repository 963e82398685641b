"""The wall's speed in local equilibrium, by a method that shares nothing with wallflow's.

wallflow holds T_n fixed and looks for the speed at which the wall makes no entropy. This takes the
walls that make none, and asks for each at which T_n its shock ends (Ai, Laurent and van de Vis,
arXiv:2303.10171). The phases are known in closed form. Each model has T_n = 1.
"""
import functools
import itertools
import math

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, minimize_scalar
from scipy.special import k0, k1


class Phase:
    """From a function of T that gives the pressure and the entropy."""

    def __init__(self, state, end=math.inf):
        self.state, self.end = state, end

    def p(self, t):
        return self.state(t)[0]

    def s(self, t):
        return self.state(t)[1]

    def e(self, t):
        return t * self.s(t) - self.p(t)

    def c2(self, t):
        h = 1e-5 * min(1, 100 * (self.end / t - 1))
        return 2 * h / math.log(self.s(t * math.exp(h)) / self.s(t * math.exp(-h)))


def power_law(enthalpy, power, vacuum=0.0, end=math.inf):
    return Phase(lambda t: (enthalpy * t**power / power - vacuum, enthalpy * t**(power - 1)), end)


def first_root(f, points):
    before, was = None, None
    for x in points:
        now = f(x)
        if was is not None and (now > 0) != (was > 0):
            return brentq(f, before, x, xtol=1e-14)
        before, was = x, now
    return None


class Bag:
    """Constant sound speeds, at φ = 0 and 1. `ratio` is that of the enthalpies at T = 1."""

    def __init__(self, alpha, ratio, c2_out=1 / 3, c2_in=1 / 3, barrier=10):
        mu, nu = 1 + 1 / c2_out, 1 + 1 / c2_in
        vacuum = (3 * alpha - (1 - ratio)) / nu + 1 / mu - ratio / nu
        self.outside, self.inside = power_law(1, mu, vacuum), power_law(ratio, nu)
        height = barrier * alpha
        for phase, sign in ((self.outside, 1), (self.inside, -1)):
            phase.end = first_root(
                lambda t: height - 3 * sign * (self.inside.p(t) - self.outside.p(t)),
                np.geomspace(1, 1e4, 2000)) or math.inf
        step = "phi^2*(3 - 2*phi)"
        self.guesses = 0, 1
        self.potential = (f"-(T^{mu}/{mu} - ({vacuum}))*(1 - {step}) - {ratio}*T^{nu}/{nu}*{step}"
                          f" + {height}*phi^2*(1 - phi)^2")


class Quartic:
    """`depth` runs from 0 at T_c to 1 where the barrier vanishes."""

    def __init__(self, a, d, e, lam, depth):
        t0_2 = 1 - e * e / (lam * d) * (1 - depth)

        def field(t):
            root = math.sqrt(9 * e * e * t * t - 8 * lam * d * (t * t - t0_2))
            return (3 * e * t + root) / (2 * lam)

        def state(t):
            phi = field(t)
            return (a * t**4 - d * (t * t - t0_2) * phi**2 + e * t * phi**3 - lam * phi**4 / 4,
                    4 * a * t**3 - 2 * d * t * phi**2 + e * phi**3)
        self.outside = power_law(4 * a, 4)
        self.inside = Phase(state, math.sqrt(t0_2 / (1 - 9 * e * e / (8 * lam * d))))
        self.guesses = 0, 1.1 * field(1)
        self.potential = f"-{a}*T^4 + {d}*(T^2 - {t0_2})*phi^2 - {e}*T*phi^3 + {lam}*phi^4/4"


class Conformal:
    """Three bosons of mass g φ, whose loop breaks the symmetry at φ = w."""

    def __init__(self, light, g, w):
        n = np.arange(1, 30)
        a, b = light * math.pi**2 / 90, 3 * g**4 / (64 * math.pi**2)

        def temperature(x):
            """At which the minimum has m/T = x."""
            return g * w * math.exp(-4 * (k1(n * x) / n).sum() / x) / x
        lightest = minimize_scalar(lambda x: -temperature(x), bounds=(1, 6), method="bounded").x

        @functools.cache
        def state(t):
            x = brentq(lambda x: temperature(x) - t, lightest, 1.01 * g * w / t, xtol=1e-14)
            phi, k = x * t / g, 3 / (2 * math.pi**2)
            k2 = k0(n * x) + 2 * k1(n * x) / (n * x)
            return (a * t**4 - b * phi**4 * (math.log(phi**2 / w**2) - 0.5)
                    + k * x * x * t**4 * (k2 / n**2).sum(),
                    (4 * a + k * x**3 * ((k1(n * x) + 4 * k2 / (n * x)) / n).sum()) * t**3)
        self.outside = power_law(4 * (light + 3) * math.pi**2 / 90, 4)
        self.inside = Phase(state, temperature(lightest))
        self.guesses = 0, w
        self.potential = (f"-{a}*T^4 + {b}*phi^4*(log(phi^2/{w}^2 + 1e-200) - 0.5)"
                          f" + 3*T^4*Jb(({g}*phi/T)^2)/(2*pi^2)")


def alpha(model):
    out, inside = model.outside, model.inside
    return (out.e(1) - inside.e(1) - (out.p(1) - inside.p(1)) / inside.c2(1)) / (3 * out.s(1))


def hottest(phase):
    return min(phase.end * (1 - 2e-5), 1e4)


def jouguet(model):
    """The slowest detonation's speed, or None if the inside phase ends first."""
    out, inside = model.outside, model.inside

    def speeds(t):
        product = (inside.p(t) - out.p(1)) / (inside.e(t) - out.e(1))
        ratio = (inside.e(t) + out.p(1)) / (out.e(1) + inside.p(t))
        return product * ratio, product / ratio
    top = hottest(inside)
    level = first_root(lambda t: inside.e(t) - out.e(1), np.geomspace(0.5, top, 50))
    t = level and first_root(lambda t: speeds(t)[1] - inside.c2(t),
                             level + np.geomspace(1e-7, 1, 200) * (top - level))
    return t and math.sqrt(speeds(t)[0])


def junction(model, v_w, t_c):
    """v₊ and T₊ of a wall that conserves entropy, or None."""
    out, inside = model.outside, model.inside

    def crossing(t_minus):
        v = min(v_w, math.sqrt(inside.c2(t_minus)))
        u, gamma_t = v / math.sqrt(1 - v * v), t_minus / math.sqrt(1 - v * v)
        flux = inside.s(t_minus) * u

        def shortfall(u_plus):
            return out.s(gamma_t / math.hypot(1, u_plus)) * u_plus - flux
        sonic = math.sqrt(out.c2(1) / (1 - out.c2(1)))
        u_plus = brentq(shortfall, 0, sonic, xtol=1e-15) if shortfall(sonic) > 0 else sonic
        t_plus = gamma_t / math.hypot(1, u_plus)
        return (flux * (t_plus * u_plus - t_minus * u) + out.p(t_plus) - inside.p(t_minus),
                u_plus / math.hypot(1, u_plus), t_plus, u_plus < sonic)

    # Toward a phase's end its sound speed falls, which gives a hybrid a second, hotter root.
    ladder = t_c * (1 - np.geomspace(1e-13, 0.95, 60))
    ladder = list(itertools.takewhile(lambda t: inside.s(t) > 0 and inside.c2(t) > 0, ladder))
    while t := first_root(lambda t: crossing(t)[0], ladder):
        if crossing(t)[3]:
            return crossing(t)[1:3]
        ladder = [lower for lower in ladder if lower < t]
    return None


def temperature_ahead(model, v_w, t_c):
    """The T_n of that wall, or 0 if it has no compression wave. The outside's c² is constant."""
    wall = junction(model, v_w, t_c)
    c2 = model.outside.c2(1)
    if wall is None or wall[0] >= v_w or wall[0] * v_w >= c2:
        return 0

    def boost(xi, u):
        return (xi - u) / (1 - xi * u)

    def slopes(log_u, y):
        u = math.exp(log_u)
        mu = boost(y[0], u)
        return [(1 - u * y[0]) * (mu * mu / c2 - 1) * y[0] / (2 * (1 - u * u)),
                u * mu / (1 - u * u)]

    def front(log_u, y):
        return boost(y[0], math.exp(log_u)) * y[0] - c2
    front.terminal = True
    start = math.log(boost(v_w, wall[0]))
    path = solve_ivp(slopes, [start, start - 25], [v_w, math.log(wall[1])], events=front,
                     rtol=1e-10, atol=1e-12, method="DOP853")
    xi, mu = path.y[0, -1], boost(path.y[0, -1], math.exp(path.t[-1]))
    if xi >= 1:
        return 0
    enthalpies = mu * (1 - xi * xi) / (xi * (1 - mu * mu))
    return math.exp(path.y[1, -1]) * enthalpies**(c2 / (1 + c2))


def equilibrium_speed(model):
    """0 with no drive, and 1 with no such wall up to 0.99."""
    def drive(t):
        return model.inside.p(t) - model.outside.p(t)
    if drive(1) <= 0:
        return 0
    t_c = first_root(drive, np.geomspace(1, hottest(model.inside), 100))
    if t_c is None:
        return 1
    v_w = first_root(lambda v: temperature_ahead(model, v, t_c) - 1, [0.003, 0.3, 0.5, 0.6, 0.99])
    return v_w if v_w and abs(temperature_ahead(model, v_w, t_c) - 1) < 1e-6 else 1
