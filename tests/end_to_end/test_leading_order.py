"""Screening and splitting, in the viscosity, the friction and WallGo's files. The values of QCD are
from a separate solver that shares no code with wallflow."""
import numpy as np
import pytest
from conftest import CONFIGS, friction, plugin_folder, read_table, refusal, run, wallflow, write
from scipy.integrate import dblquad
from test_export_wallgo import N, weak_form

pytestmark = pytest.mark.usefixtures("no_drawing")
WALL = 'wall = { plugin = "tanh", vev = 150, width = 5, velocity = 0.4 }\n'
TOP = WALL + 'theory.plugin = "qcd"\n[species.top]\n[strategy.full]\n'


def viscosity(recipe, *settings):
    words = [word for setting in settings for word in ("--set", setting)]
    wallflow("viscosity", write("recipe.toml", recipe), "--out", "out", *words)
    [row] = read_table("out/viscosity.tsv")
    assert list(row) == ["case", "eta", "error", "eta_over_s"]
    assert float(row["error"]) < 1e-3 * float(row["eta"])
    return float(row["eta"])


@pytest.mark.parametrize("flavours, alpha, without, whole", [
    (0, 0.001, 59614, 54712), (0, 0.12, 15.649, 13.907),
    (6, 0.001, 341290, 321530), (6, 0.12, 101.15, 90.960)])
def test_the_viscosity_of_qcd(flavours, alpha, without, whole):
    recipe = f'theory = {{ plugin = "qcd", flavours = {flavours} }}\ncouplings.alpha_s = {alpha}'
    assert viscosity(recipe, "collisions.splitting=false") == pytest.approx(without, rel=1e-3)
    assert viscosity(recipe) == pytest.approx(whole, rel=1e-3)


@pytest.mark.parametrize("flavours, eta_1", [(0, 27.126), (6, 147.63)])
def test_at_weak_coupling_it_has_the_leading_log_of_arnold_moore_and_yaffe(flavours, eta_1):
    recipe = f'theory = {{ plugin = "qcd", flavours = {flavours} }}'
    g2 = 4 * np.pi * np.array([1e-5, 1e-7, 1e-9])
    eta = np.array([viscosity(recipe, f"couplings.alpha_s={x / (4 * np.pi)}") for x in g2])
    log = -np.log(g2 * (1 + flavours / 6)) / 2 + 1
    slope = np.linalg.solve(np.transpose([log, log**0, 1 / log]), 1 / (eta * g2**2))[0]
    assert 1 / slope == pytest.approx(eta_1, rel=2e-3)


def test_the_viscosity_of_a_scalar_is_jeons():
    recipe = '[theory]\nplugin = "lagrangian"\nfields.S.spin = "real_scalar"\n'
    assert viscosity(recipe + 'quartic."S^4" = "1/24"') == pytest.approx(3033.5, rel=1e-3)
    free = wallflow("viscosity", write("free.toml", recipe), status=1)
    assert "'S' is in no process" in free.stderr


def test_the_tops_friction():
    speeds = "--set", "wall.velocity=[0.2, 0.4, 0.8]"
    without = run(TOP, *speeds, "--set", "collisions.splitting=false")
    whole = run(TOP, *speeds)
    for v, first, second in (0.2, 0.013402, 0.00908), (0.4, 0.025905, 0.01813), (
            0.8, 0.040408, 0.03293):
        assert friction(without, v=v) == pytest.approx(first, rel=1e-3)
        assert friction(whole, v=v) == pytest.approx(second, rel=1e-2)
    # A solve with a tolerance of 5e-5 gives this.
    [row] = [row for row in whole if row["species"] == "total" and float(row["v"]) == 0.2]
    assert abs(float(row["friction"]) - 0.0091426) < float(row["error"])


def test_how_a_theory_is_written_changes_no_friction():
    old = "[strategy.old]\norder = 2\n"
    mine = WALL + """[theory]\nplugin = "lagrangian"
groups.c = { group = "SU(3)", coupling = "-g_s" }
fields.rest = { spin = "weyl", c = -3, copies = 10 }
fields.t = { spin = "dirac", c = "fundamental" }
[species.t]\nmass2 = "phi^2/2"\n"""
    assert friction(run(mine + old)) == pytest.approx(
        friction(run(TOP.replace("[strategy.full]\n", old))), rel=1e-9)


def test_a_perturbed_vector_in_every_strategy():
    """On a thick wall δf is smooth, so the old formalism's series nears the full solution."""
    rows = run("""theory = { plugin = "qcd", flavours = 1 }
wall = { plugin = "tanh", vev = 30, width = 1000, velocity = 0.3 }
[species.gluon]\nperturbed = true\n[species.top]\nperturbed = false
[species.heavy]\nstatistics = "fermion"\nstates = 12\nmass2 = "phi^2/2"
[process.hg]\nplugin = "formula"\nlegs = ["heavy", "heavy", "gluon", "gluon"]\namplitude2 = "20"
[strategy.full]\n[strategy.old]\norder = 5\n[strategy.new]""")
    full = friction(rows, strategy="full")
    assert friction(rows, strategy="old") == pytest.approx(full, rel=0.05)
    assert friction(rows, strategy="new") == pytest.approx(full, rel=0.5)


def test_a_perturbed_scalar_and_photon_have_a_friction_in_the_moment_methods():
    """Unscreened, contact terms and splitting each give a chemical potential an infinite rate."""
    rows = run(WALL + """[theory]\nplugin = "lagrangian"
groups.U = { group = "U(1)", coupling = 0.6 }
fields = { Phi = { spin = "scalar", U = 1 }, e = { spin = "dirac", U = 1 } }
quartic = { "|Phi|^4" = 0.05 }
[species]\nU.mass2 = "0.36*phi^2"\nPhi.mass2 = "0.15*phi^2"
[strategy.old]""")
    assert min(friction(rows, "U"), friction(rows, "Phi")) > 0


def test_massive_kinematics_says_what_it_does_and_has_the_massless_limit():
    light = write("light.toml", TOP.replace("vev = 150", "vev = 10") + "tolerance = 3e-3")
    done = wallflow("run", light, "--out", "massive", "--set", "collisions.kinematics=massive")
    assert "keeps its massless rate" in done.stderr
    assert friction(read_table("massive/friction.tsv")) == pytest.approx(
        friction(run(light)), rel=0.05)


def test_slips_beside_a_theory_are_warned_of():
    twice = wallflow("check", write("r.toml", TOP + "[species.gluon]\n[process.tt_gg]"))
    assert "is in the process 'theory' too" in twice.stderr
    higgs = TOP.replace("qcd", "standard_model") + "[species.higgs]"
    assert "it has no `mass2`" in wallflow("check", write("r.toml", higgs)).stderr


def test_an_amplitude_that_vanishes_at_an_edge_shows_no_false_pole():
    recipe = WALL + """theory.plugin = "standard_model"
species = { top = {}, w_boson = {}, higgs = { mass2 = "0.4*phi^2" } }\n"""
    rows = run(recipe + "[strategy.old]\ntolerance = 0.1", "--set", "collisions.splitting=false")
    assert friction(rows, "higgs") > 0


def test_the_singlets_recipe_has_its_thermal_mass():
    wallflow("theory", CONFIGS / "singlet_theory.toml", "--out", "out")
    masses = {row["field"]: float(row["mass2"]) for row in read_table("out/thermal_masses.tsv")}
    assert masses["S"] == pytest.approx(1 / 4 + 0.9 / 6)


@pytest.fixture
def stranger(monkeypatch):
    monkeypatch.setenv("WALLFLOW_PLUGIN_PATH", str(plugin_folder("splitter")))
    return WALL + "species = { top = {}, gluon = {}, light_quarks = {}, leptons = {} }\n"


def test_a_strangers_energies_follow_its_legs(stranger):
    def solve(*orders):
        tables = "".join(f'[process.p{n}]\nplugin = "splitter"\nscale = {1 / len(orders)}\n'
                         f"legs = {list(order)}\n" for n, order in enumerate(orders))
        return friction(run(stranger + tables + "[strategy.old]"))
    others = (1, 0, 3, 2), (2, 3, 1, 0), (3, 2, 0, 1), (0, 1, 3, 2)
    for orders in [[order] for order in others] + [others]:
        assert solve(*orders) == pytest.approx(solve((0, 1, 2, 3)), rel=1e-3)


def test_a_strangers_splitting_reaches_wallgos_files(stranger):
    recipe = write("recipe.toml", stranger + "[process.splitter]\npower = -1")
    wallflow("export-wallgo", recipe, "--basis", N, "--out", "out")

    def density(x, p):
        return (p**2 / (2 * np.pi**2) / (50 * x) * (x * p)**2 / (np.exp(p) + 1)
                / -np.expm1(-x * p) / (1 + np.exp((x - 1) * p)))
    assert weak_form("out", "top", "top", lambda p, p_z: p, lambda p, p_z: p) == pytest.approx(
        dblquad(density, 0, 50, 0, 1)[0], rel=0.02)


@pytest.mark.parametrize("keys", ["power = -2", 'power = -1\nafter = "leptons"'])
def test_a_splitting_that_diverges_is_refused(stranger, keys):
    message = refusal(stranger + f"[strategy.old]\n[process.splitter]\n{keys}")
    assert "process.splitter" in message and "diverges where 'gluon' is soft" in message
