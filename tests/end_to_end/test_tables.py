"""A wall's or a potential's table is read as it was meant, or refused with advice that works."""
import json
import math
import re
from pathlib import Path

import pytest
from conftest import friction, read_table, refusal, run, wallflow, write
from pytest import approx

WALL = '[wall]\nplugin = "table"\nfile = "w.txt"\nvelocity = 0.4\n'
REST = "[species.gluon]\n[process.tt_gg]\n[strategy.full]\n"
TOP = WALL + "[species.top]\n" + REST
RIGHT = 0.021133  # of the tanh that these tables hold, with annihilation alone
Z = [1.5 * n for n in range(-20, 21)]
PHI = [75 * (1 + math.tanh(z / 5)) for z in Z]
S = [100 - phi / 1.5 for phi in PHI]
COUNT = range(len(Z))

pytestmark = pytest.mark.usefixtures("no_drawing")


def by_formula(mass2):
    return (WALL + '[species.top]\nplugin = "formula"\nstatistics = "fermion"\nstates = 12\n'
            f'mass2 = "{mass2}"\n' + REST)


def times(factor, values):
    return [factor * value for value in values]


def save(header, *columns, between=" "):
    write("w.txt", header + "\n" + "".join(between.join(map(str, row)) + "\n"
                                           for row in zip(*columns)))


def check(recipe=TOP, *arguments):
    return wallflow("check", write("recipe.toml", recipe), *arguments).stderr


@pytest.mark.parametrize("header, columns, between", [
    ("# z T h", (Z, [98 + phi / 50 for phi in PHI], PHI), " "),
    ("# z s h", (Z, S, PHI), " "),
    ("s;HIGGS;z", (S, PHI, Z), ";"),
    ("# z dφ φ", (Z, [phi * (150 - phi) / 375 for phi in PHI], PHI), " "),
    ("# z r Φ", (Z, [z + 100 for z in Z], PHI), " "),
    ("# z dphi/dz phi phi/T", (Z, S, PHI, times(0.01, PHI)), " "),
    ("Unnamed: 0,z,h", (COUNT, Z, PHI), ","),
    ("n,z,field", ([10 * n + 1 for n in COUNT], Z, PHI), ","),
    (" z phi", (COUNT, Z, PHI), " "),
    ('"z" "phi"', ([f'"{n + 1}"' for n in COUNT], Z, PHI), " "),
    ('"z","s","\\[Phi]"', (Z, S, PHI), ","),
    ('"z","phi"', ([f'"{2 * z:.0f}/2"' for z in Z], PHI), ","),
    ("# z, phi", (Z, PHI), " "),
    ("# z (1/GeV),phi (GeV)", (times(0.01, Z), PHI), "\t"),
    ("# z phi\n# 1/GeV GeV", (times(0.01, Z), PHI), " "),
    ("# z phi\n# units: [GeV^-1], [TeV]", (times(0.01, Z), times(1e-3, PHI)), " "),
    ("# At T = 100 GeV, with z in 1/GeV\nz,phi", (times(0.01, Z), PHI), ","),
    ("# z phi\n# phi(z) in units of T", (Z, times(0.01, PHI)), " "),
    ("# phi (T = 100 GeV) at the TeV scale, as phi/T is 1.5\nz phi", (Z, PHI), " "),
    ("# z in units of the inverse temperature\nz phi", (Z, PHI), " "),
    ("z phi\n# z/GeV^-1 phi/T", (times(0.01, Z), times(0.01, PHI)), " "),
    ("z,phi\n1/T,GeV", (Z, PHI), ","),
    ("z\tphi\nGeV⁻¹\tMeV", (times(0.01, Z), times(1e3, PHI)), "\t"),
    ("# z*T phi/T", (Z, times(0.01, PHI)), " "),
    ("# z phi / TeV", (Z, times(1e-3, PHI)), " "),
    ("z:1/GeV,phiMeV", (times(0.01, Z), times(1e3, PHI)), ","),
    ("# phi [1] in equilibrium, as in [Moore]\nz phi", (Z, PHI), " "),
    ("z_invGeV,phi_TeV", (times(0.01, Z), times(1e-3, PHI)), ","),
    ("z,$\\phi$(z) [TeV]", (Z, times(1e-3, PHI)), ","),
], ids=lambda value: value if isinstance(value, str) else "")
def test_what_is_clear_is_read(header, columns, between):
    save(header, *columns, between=between)
    assert friction(run(TOP)) == approx(RIGHT, rel=1e-4)


@pytest.mark.parametrize("header, cause", [
    ("# z phi/v", "w.txt:1: column 'phi/v' must be in GeV or TeV or MeV or T, but is in 'v'"),
    ("# z/L phi", "is in 'L'"),
    ("# z phi\n# fm GeV", "w.txt:2: column 'z' must be in 1/T"),
    ("# z phi\n# 1/T furlong", "is in 'furlong'"),
    ("z phi\n1/T keV", "w.txt:2: column 'phi' must be in GeV"),
    ("z phi[GeV]\n# 1/T TeV", "w.txt:2: this line has column 'phi' in 'TeV', but line 1"),
    ("# z phi\n# lengths in 1/GeV", "w.txt:2: this line names the unit '1/GeV', but not its"),
    ("# everything in units of T\nz phi", "w.txt:1: this line names the unit 'T'"),
    ("# z phi\n# 1/GeV GeV furlong", "names the unit '1/GeV'"),
    ("# z phi\n# [Angstrom] [erg]", "is in 'Angstrom'"),
    ("# z phi\n# units: inch erg", "is in 'inch'"),
    ("# z phi\n# z in furlongs, phi in GeV", "is in 'furlongs'"),
    ("# z dphi", "named like a slope or a power"),
    ("# z phi^2", "named like a slope or a power"),
    ("# z T", "at least one field"),
])
def test_what_is_unclear_is_refused_by_name(header, cause):
    save(header, Z, PHI)
    assert cause in refusal(TOP)


def test_a_field_that_is_small_for_gev_gets_a_warning():
    save("z phi", Z, times(0.01, PHI))
    assert "changes by only 1.5 GeV" in check()
    save("z phi (GeV)", Z, times(0.01, PHI))
    assert "warning" not in check()


@pytest.mark.parametrize("header", ["z a b", "z h Higgs"])
def test_the_higgs_is_never_guessed(header):
    save(header, Z, PHI, S)
    first = header.split()[1]
    assert "could be the Higgs" in refusal(by_formula("phi^2/2"))
    [advice] = re.findall(r"fields = \[.*\]", refusal(TOP))
    assert friction(run(TOP.replace(WALL, WALL + advice + "\n"))) == approx(RIGHT, rel=1e-4)
    assert friction(run(by_formula(f"{first}^2/2"))) == approx(RIGHT, rel=1e-4)


def test_check_says_what_it_read():
    save("i s z[1/GeV] h/T", COUNT, S, times(0.01, Z), times(0.01, PHI))
    said = check()
    for words in ("z is column 3, 'z[1/GeV]', in 1/GeV", "field 1 (h) is column 4, 'h/T', in T",
                  "field 2 (s) is column 2, 's', in GeV (the default)", "'i' only counts the rows"):
        assert words in said
    assert "warning" not in said


def test_a_wall_that_is_cut_short():
    # A tanh's slope is 1/cosh² of its largest: 15% at z = 8, and 7% at z = 10.
    def cut(low, high):
        z = [n / 2 for n in range(2 * low, 2 * high + 1)]
        save("z phi", z, [75 * (1 + math.tanh(x / 5)) for x in z])
    cut(-30, 8)
    assert "w.txt:78: the field 'phi' has not levelled off at z = 8/T" in refusal(TOP)
    cut(-8, 30)
    assert "w.txt:2: the field 'phi' has not levelled off at z = -8/T" in refusal(TOP)
    cut(-30, 10)
    run(TOP)
    [warning] = json.loads(Path("out/summary.json").read_text())["warnings"]
    assert "has not levelled off at z = 10/T" in warning

    save("z phi s", Z, PHI, [z + 30.5 for z in Z])
    assert "warning" not in check()
    assert "the field 's' has not levelled off" in refusal(by_formula("phi^2 + s^2"))


def test_a_potentials_units():
    recipe = ('plasma.temperature = 8\n[strategy.equilibrium]\n[model]\nplugin = "table"\n'
              'file = "w.txt"\noutside = [0.4]\ninside = [27]\n')
    phi, t = zip(*((x - 5.0, 6 + n / 4) for x in range(46) for n in range(21)))
    v = [-4.5 * math.pi**2 * T**4 / 90 - 0.54 * T**2 * x / 24 + (1 + 1.31 * T**2 / 24) * x**2 / 2
         - 0.2 * x**3 + x**4 / 240 for x, T in zip(phi, t)]
    for header, size in (("# phi T V\n# V(phi,T) in GeV^4", 1), ("phi T V\nMeV MeV MeV^4", 1e3),
                         ("# phi and T in TeV, V in TeV⁴\nphi T V(phi,T)", 1e-3)):
        save(header, times(size, phi), times(size, t), times(size**4, v))
        wallflow("velocity", write("recipe.toml", recipe), "--out", "out")
        assert float(read_table("out/velocity.tsv")[0]["v_lte"]) == approx(0.43452, abs=2e-4)
    save("phi T V/T^4", phi, t, v)
    assert "is in 'T^4'" in refusal(recipe, command="velocity")
