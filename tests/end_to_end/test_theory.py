"""`wallflow theory`: masses and amplitudes against the literature, Feynman's rules and WallGo."""
import json
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from conftest import read_table, refusal, shared_file, wallflow, write
from feynman import Rules, special_unitary
from scipy.linalg import block_diag

pytestmark = pytest.mark.usefixtures("no_drawing")
GS2, G2, GY2 = 4 * np.pi * np.array([0.12, 1 / 30, 0.01])
HARD = 1e14  # an s at which screening is nothing


def entries(path):
    """A matrix-element file, by its particles' names."""
    file = json.loads(Path(path).read_text())
    names = {one["index"]: one["name"] for one in file["particles"]}
    return {tuple(names[n] for n in one["externalParticles"]): one["expression"].replace("^", "**")
            for one in file["matrixElements"]}


def derive(recipe):
    """Σ|M|²(legs, x) at t = −x s with no screening, and each field's thermal mass²."""
    wallflow("theory", write("recipe.toml", recipe), "--out", "out")
    states = {row["species"]: float(row["states"]) for row in read_table("out/legs.tsv")}
    formulas = entries("out/matrixElements.json")

    def squared(legs, x, s=HARD):
        return states[legs[0]] * eval(formulas.get(tuple(legs), "0"),
                                      {"_s": s, "_t": -x * s, "_u": (x - 1) * s})
    masses = {row["field"]: float(row["mass2"]) for row in read_table("out/thermal_masses.tsv")}
    return squared, masses


@pytest.mark.parametrize("x", [0.03, 0.41, 0.8])
def test_qcd_has_the_textbooks_amplitudes(x):
    squared, masses = derive('theory.plugin = "qcd"\n[species.top]\n[species.gluon]')
    assert masses == pytest.approx({"gluon": GS2, "q": GS2 / 3})
    s, t, u = 1, -x, x - 1
    g, q, other, n, m = "gluon", "top", "other_fermions", 2, 10

    def X(a, b, c):
        return (a * a + b * b) / (c * c)
    table = {(g, g, g, g): 1152 * (3 - s * u / t**2 - s * t / u**2 - t * u / s**2),
             (q, q, g, g): n * (128 / 3 * (u / t + t / u) - 96 * X(t, u, s)),
             (q, g, q, g): n * (96 * X(s, u, t) - 128 / 3 * (s / u + u / s)),
             (q, q, q, q): 16 * n * n * (X(s, u, t) + X(s, t, u) + X(t, u, s))
             - 32 / 3 * n * (s * s / t / u + u * u / s / t + t * t / s / u),
             (q, other, q, other): 16 * n * m * X(s, u, t),
             (q, q, other, other): 16 * n * m * X(t, u, s)}
    for legs, value in table.items():
        assert squared(legs, x) == pytest.approx(GS2**2 * value, rel=1e-9), legs


def test_the_standard_models_masses():
    _, masses = derive('theory.plugin = "standard_model"\ncouplings = {y_t = 0.9, lambda_h = 0.2}')
    expected = dict(gluon=GS2, weak=11 * G2 / 12, hypercharge=11 * GY2 / 12, eR=GY2 / 4,
                    H=3 * G2 / 16 + GY2 / 16 + 0.81 / 4 + 0.2 / 2, tR=GS2 / 3 + GY2 / 9 + 0.81 / 4,
                    Q3=GS2 / 3 + 3 * G2 / 16 + GY2 / 144 + 0.81 / 8)
    assert {name: masses[name] for name in expected} == pytest.approx(expected, rel=1e-8)


def random_theory(n, rng):
    """SU(n) × U(1) with every sort of field and term, as a recipe and as tensors."""
    g, g1, q, r, *c = rng.uniform(0.3, 1.2, 15) * rng.choice([-1, 1], 15)
    t, f = special_unitary(n)
    d = len(t)
    recipe = f"""
[theory]
plugin = "lagrangian"
groups.G = {{ group = "SU({n})", coupling = {g} }}
groups.U = {{ group = "U(1)", coupling = {g1} }}
[theory.fields]
Q = {{ spin = "weyl", G = {n}, U = {q} }}
N = {{ spin = "weyl", hand = "right" }}
E = {{ spin = "dirac", U = {r} }}
X = {{ spin = "weyl", G = "adjoint" }}
H = {{ spin = "scalar", G = {n}, U = {q} }}
P = {{ spin = "real_scalar", G = {d} }}
S = {{ spin = "real_scalar" }}
[theory.yukawa]
"bar(Q) H N" = {c[0]}
"H† X Q" = {c[1]}
"bar(E) E S" = {c[2]}
"i N N S" = {c[3]}
"X bar(N) P" = {c[4]}
[theory.quartic]
"|H|^4" = {c[5]}
"|H|^2 S^2" = {c[6]}
"conj(H) P H S" = {c[7]}
"conj(H) P P H" = {c[8]}
"tr(P^4)" = {c[9]}
"S^4" = {c[10]}
"""
    # Left-handed: Q, N̄, E_L, Ē_R, X. Real: Re H, Im H, P, S.
    fermions, scalars = np.eye(n + 3 + d), np.eye(2 * n + d + 1)
    Q, (N, EL, ER), X = fermions[:n], fermions[n:n + 3], fermions[n + 3:]
    H, P, S = (scalars[:n] + 1j * scalars[n:2 * n]) / np.sqrt(2), scalars[2 * n:-1], scalars[-1]
    e = np.einsum
    on_fermions = [block_diag(g * t[a], np.zeros((3, 3)), -1j * g * f[a]) for a in range(d)]
    on_fermions.append(g1 * np.diag([q] * n + [0, r, -r] + [0] * d))
    on_scalars = [2j * (H.conj().T @ (g * t[a]) @ H).imag - 1j * g * P.T @ f[a] @ P
                  for a in range(d)] + [2j * (g1 * q * H.conj().T @ H).imag]
    y = (c[0] * e("ka,ki,j->aij", H.conj(), Q, N) + c[2] * e("a,i,j->aij", S, EL, ER)
         + c[1] * e("ka,bkl,bi,lj->aij", H.conj(), t, X, Q) - 1j * c[3] * e("a,i,j->aij", S, N, N)
         + c[4] * e("ba,bi,j->aij", P, X, N))
    h2, matrix = H.conj().T @ H, e("bkl,ba->akl", t, P)
    v = (c[5] * e("ab,cd->abcd", h2, h2) + c[6] * e("ab,c,d->abcd", h2, S, S)
         + c[7] * e("ka,bkl,lc,d->abcd", H.conj(), matrix, H, S, optimize=True)
         + c[8] * e("ka,bkl,clm,md->abcd", H.conj(), matrix, matrix, H, optimize=True)
         + c[9] * e("akl,blm,cmn,dnk->abcd", *[matrix] * 4, optimize=True)
         + c[10] * e("a,b,c,d->abcd", S, S, S, S))
    rules = Rules(np.pad(g * f, (0, 1)), np.array(on_fermions), np.array(on_scalars), y, v)
    names = dict(A=["G"] * d + ["U"],
                 psi=[f"Q[G={k + 1}]" for k in range(n)] + ["N", "E_L", "E_R"] + ["X"] * d,
                 phi=[f"H[G={k + 1},{part}]" for part in ("re", "im") for k in range(n)]
                 + ["P"] * d + ["S"])
    return recipe, rules, {**names, "dag": names["psi"]}


@pytest.mark.parametrize("n, seed", [(2, 1), (2, 2), (3, 3)])
def test_a_random_theory_agrees_with_feynmans_rules(n, seed):
    rng = np.random.default_rng(seed)
    recipe, rules, names = random_theory(n, rng)
    owner = {name: ("f" if kind in ("psi", "dag") else "b") + str(rng.integers(3))
             for kind in names for name in names[kind]}
    labels = sorted(set(owner.values()))
    for label in labels:
        takes = [name for name in owner if owner[name] == label]
        recipe += f"[species.{label}]\nperturbed = false\ntakes = {json.dumps(takes)}\n"
    squared, _ = derive(recipe)
    x = rng.uniform(0.1, 0.9)
    member = {kind: np.array([[owner[name] == label for name in names[kind]] for label in labels],
                             float) for kind in names}
    expected = sum(np.einsum("aw,bx,cy,dz,wxyz->abcd", *(member[kind] for kind in kinds), values,
                             optimize=True) for kinds, values in rules.squared(1, -x).items())
    found = [squared(legs, x) for legs in product(labels, repeat=4)]
    assert np.count_nonzero(found) > 100
    np.testing.assert_allclose(found, expected.ravel(), rtol=1e-8, atol=1e-9)


def test_the_files_screening_has_the_masses_that_the_manual_gives():
    squared, _ = derive('theory.plugin = "qcd"\n[species.top]\n[species.gluon]')
    legs = "top", "other_fermions", "top", "other_fermions"
    assert squared(legs, 0.1, 5) / squared(legs, 0.1) == pytest.approx(
        (0.5 / (0.5 + 2 * GS2 / np.e))**2)
    legs = "top", "top", "gluon", "gluon"
    assert squared(legs, 0.5, 1) / squared(legs, 0.5) == pytest.approx(0.5 / (0.5 + GS2 / 3))


QUARKS = dict(TopL=["Q3[weak=1]"], TopR=["tR"], LightQuark=["light_quarks"], Gluon=["gluon"],
              W=["weak"], LepL=["L"], LepR=["eR"])
SM = """[couplings]\nalpha_y = 0\ny_t = {}\n[theory]\nplugin = "lagrangian"
extends = "standard_model"\n"""
PEERS = {
    "ew": (SM.format(0), {**QUARKS, "H": ["H"]}),
    "idm": (SM.format(1) + 'fields.D = { spin = "scalar", weak = 2, hypercharge = 0.5 }\n',
            {**QUARKS, "Higgs": ["H"], "A": ["D[weak=1]", "D[weak=2,im]"], "H": ["D[weak=2,re]"]}),
    "yukawa": ("""[theory]\nplugin = "lagrangian"\nyukawa = { "bar(psi) psi phi" = 1 }
fields = { psi = { spin = "dirac" }, phi = { spin = "real_scalar" } }\n""",
               dict(Phi=["phi"], PsiL=["psi_L"], PsiR=["psi_R"]))}


@pytest.mark.parametrize("name", PEERS)
def test_the_poles_are_those_of_wallgos_files(name):
    theirs = entries(shared_file(f"wallgo/matrixElements.{name}.json"))
    recipe, species = PEERS[name]
    for label, takes in species.items():
        recipe += f"[species.{label}]\nperturbed = false\ntakes = {json.dumps(takes)}\n"
    squared, _ = derive(recipe)
    states = {row["species"]: float(row["states"]) for row in read_table("out/legs.tsv")}
    fermions = {row["species"] for row in read_table("out/legs.tsv")
                if row["statistics"] == "fermion"}
    values = dict.fromkeys("mg2 mw2 mq2 ml2 ms2 mf2 mh2 mH2 mA2 gamma lam3H v".split(), 0)
    values.update(gs=GS2**0.5, g3=GS2**0.5, gw=G2**0.5, y=1, yt1=1)
    x, compared = 1e-9, 0
    for legs in product(species, repeat=4):
        if not any(other[0] == legs[0] for other in theirs):
            continue
        power = 1 if (legs[0] in fermions) != (legs[2] in fermions) else 2
        own = squared(legs, x, 1e30) / states[legs[0]] * x**power
        peer = eval(theirs.get(legs, "0"), {**values, "_s": 1, "_t": -x, "_u": x - 1}) * x**power
        compared += own > 1e-5
        assert peer == pytest.approx(own * known_difference(legs), abs=1e-5), legs
    assert compared > 5


def known_difference(legs):
    """A file's pole over the true one. docs/leading-order.md explains each."""
    vertices = {frozenset(legs[::2]), frozenset(legs[1::2])}
    if vertices == {frozenset(["TopL", "LightQuark"])}:
        return 0 if legs[0] == legs[1] else 2
    scalars = {"H", "Higgs", "A"}
    return 7 / 8 if frozenset(["W"]) in vertices and any(v <= scalars for v in vertices) else 1


DARK = """[theory]\nplugin = "lagrangian"
groups = { G = { group = "SU(3)", coupling = 1 }, U = { group = "U(1)", coupling = 1 } }
[theory.fields]
q = { spin = "dirac", G = 3, copies = 2 }
e = { spin = "weyl", U = 1 }
H = { spin = "scalar", G = 3, U = 1 }
S = { spin = "real_scalar" }
"""


@pytest.mark.parametrize("lines, cause", [
    ('x = { spin = "weyl", G = 6 }', "theory.fields.x.G: unknown representation 6 of SU(3)"),
    ('x = { spin = "weyl", g = 3 }', "theory.fields.x.g: unknown key"),
    ('x = { spin = "real_scalar", U = 1 }', "a real scalar can only be"),
    ('x = { spin = "dirac", G = 8, copies = 1e9 }', "too many fields"),
    ('q_L = { spin = "weyl" }', "already has a meaning"),
    ('[theory.yukawa]\n"e e S" = 1', "not gauge invariant under 'U': its charges add up to 2"),
    ('[theory.yukawa]\n"q q S" = 1', "not gauge invariant under 'G'"),
    ('[theory.yukawa]\n"bar(e) e S" = 1', "not Lorentz invariant"),
    ('[theory.yukawa]\n"bar(q) H bar(e)" = 1', "'q' has copies"),
    ('[theory.yukawa]\n"i bar(q) q S" = 1', "vanishes"),
    ('[theory.yukawa]\n"bar(q_L) q_R S" = 1\n"bar(q_R) q_L S" = 1', "has this term already"),
    ('[theory.yukawa]\n"bar(q) q S" = "y_q"', "y_q"),
    ('[theory.quartic]\n"H† H H† H" = 1', "more than one way"),
    ('[theory.quartic]\n"H* H S^2" = 1', "a product or a conjugate"),
    ('[theory.quartic]\n"|H|^2 S" = 1', "four scalars"),
    ('[theory.quartic]\n"|H S^2" = 1', "expected |"),
    ('[species.q]\n[species.one]\ntakes = "q[2]"', "the state 'q_L[2,G=1]' is claimed twice"),
    ('[species.one]\ntakes = ["e", "S"]', "both fermions and bosons"),
    ('[species.one]\ntakes = "q[3]"', "'q' has no part '3'"),
    ('[species.SS]', "no field of this name"),
    ('[species.top]', "has no states of the theory"),
    ('[species.top]\ntakes = "q"', "collision_states = 24"),
    ('[species.top]\ntakes = "H"', "its statistics are not"),
])
def test_bad_input_is_refused_on_its_line(lines, cause):
    message = refusal(DARK + lines, command="theory")
    assert cause in message
    assert int(message.split("recipe.toml:")[1].split(":")[0]) > DARK.count("\n")


@pytest.mark.parametrize("command", ["theory", "viscosity"])
def test_the_commands_need_a_theory(command):
    assert "needs a [theory]" in refusal("[species.top]", command=command)
