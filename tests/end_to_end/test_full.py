"""The strategy `full`, through the command line: the reference values, and many species."""
import json
from pathlib import Path

import pytest

from conftest import SOURCE, build_settings, friction, read_table, refusal, run, wallflow, write

REFERENCE = [row for row in read_table(SOURCE / "tests" / "data" / "friction.tsv")
             if row["strategy"] == "full"]
SETUPS = list(dict.fromkeys(row["setup"] for row in REFERENCE))
WALL = 'wall = { plugin = "tanh", vev = 150, width = 5, velocity = 0.4 }\n'
BATH = ["[strategy.full]\n", "[species.gluon]\n", "[species.light_quarks]\n"]
TOP = BATH + ["[species.top]\n", "[process.tt_gg]\n", "[process.tq_tq]\n"]
PAIR = "64/9 * g_s^4 * u*t * (1/(t - g_s^2/6)^2 + 1/(u - g_s^2/6)^2)"
COULOMB = "80/3 * g_s^4 * (s^2 + u^2)/(t - 2*g_s^2)^2"


def fermion(label, states, mass2="phi^2/2"):
    return (f'[species.{label}]\nplugin = "formula"\nstatistics = "fermion"\n'
            f'states = {states}\nmass2 = "{mass2}"\n')


def process(label, legs, amplitude2):
    return (f'[process.{label}]\nplugin = "formula"\nlegs = {json.dumps(legs.split())}\n'
            f'amplitude2 = "{amplitude2}"\n')


def solve(tables, *arguments, **options):
    return run(WALL + "".join(tables), *arguments, **options)


@pytest.mark.parametrize("tolerance, allowed", [(1e-3, 1e-3), (1e-4, 2e-4)])
@pytest.mark.parametrize("setup", SETUPS)
def test_every_reference_friction(setup, tolerance, allowed):
    expected = [row for row in REFERENCE if row["setup"] == setup]
    first = expected[0]
    tables = [f'[collisions]\nkinematics = "{first["kinematics"]}"\n',
              f"[strategy.full]\ntolerance = {tolerance}\n",
              f"box = {first['box']}\n" if first["box"] != "0" else ""]
    for label in ["top", "gluon", "light_quarks", "w_boson", "leptons"]:
        perturbed = label in first["perturbed"].split(",")
        tables.append(f"[species.{label}]\nperturbed = {json.dumps(perturbed)}\n")
    tables += [f"[process.{name}]\n" for name in first["processes"].split(",")]
    rows = solve(tables, "--set", f"wall.velocity=[{', '.join(row['v'] for row in expected)}]")
    totals = [row for row in rows if row["species"] == "total"]
    assert len(totals) == len(expected)
    for found, row in zip(totals, expected):
        value, error = float(found["friction"]), float(found["error"])
        known = float(row["friction"])
        assert value == pytest.approx(known, rel=allowed)
        assert 0 < error <= tolerance * value
        assert abs(value - known) <= error + known * (float(row["last_refinement"]) + 5e-6)


def test_the_order_of_tables_changes_no_number():
    tables = TOP + ["[process.tg_tg]\n", fermion("chi", 4, "phi^2/5"),
                    process("chi_top", "chi top chi top", COULOMB)]
    forward, backward = solve(tables), solve(reversed(tables))
    assert len(forward) == 3
    assert sorted(tuple(row.values()) for row in forward) == \
        sorted(tuple(row.values()) for row in backward)


def test_a_species_split_in_halves_gives_the_same_total():
    tables = BATH + [fermion("a", 6), fermion("b", 6),
                     process("ab", "a b gluon gluon", f"{PAIR} / 2")]
    for half in "ab":
        # |M|² is summed over the states of the second leg, of which each half has half.
        tables += [process(half * 2, f"{half} {half} gluon gluon", f"{PAIR} / 2"),
                   process(half + "q", f"{half} light_quarks {half} light_quarks", COULOMB)]
    halves = solve(tables)
    assert friction(halves) == pytest.approx(friction(solve(TOP)), rel=1e-4)
    assert friction(halves, "a") == pytest.approx(friction(halves, "b"), rel=1e-4)


def test_species_that_share_no_process_keep_their_own_friction():
    w_boson = ["[species.w_boson]\n", "[process.wq_gq]\n"]
    together = solve(TOP + w_boson + [fermion("free", 12)])
    assert friction(together, "top") == friction(solve(TOP))
    assert friction(together, "w_boson") == friction(solve(BATH + w_boson))
    assert friction(together, "free") == pytest.approx(0.0342306, rel=1e-3)


def test_two_different_masses_interpolate_like_one():
    """Masses that differ by a hair take the general path, along a curve in two masses."""
    def total(mass2):
        return friction(solve([
            '[collisions]\nkinematics = "massive"\n', *BATH,
            fermion("a", 6), fermion("b", 6, mass2), process("ab", "a b gluon gluon", PAIR)]))
    assert total("phi^2/2 * (1 + 1e-9)") == pytest.approx(total("phi^2/2"), rel=3e-4)


def test_an_older_processor_gives_the_same_friction_but_for_rounding(monkeypatch):
    def frictions():
        solve(TOP, "--set", "wall.velocity=[0.1, 0.3, 0.5, 0.7]")
        return [point["friction"]
                for point in json.loads(Path("out/summary.json").read_text())["points"]]
    found = {}
    for instructions in ("", "avx2", "baseline"):
        monkeypatch.setenv("WALLFLOW_SIMD", instructions)
        found[instructions] = frictions()
        assert found[instructions] == pytest.approx(found[""], rel=1e-8)
    if not {"avx2", "fma"} <= set(Path("/proc/cpuinfo").read_text().split()):
        pytest.skip("this processor has only the baseline")
    if build_settings()["CMAKE_BUILD_TYPE"] != "Release":
        pytest.skip("the compiler fuses multiply-adds only when it optimises fully")
    # Fused multiply-adds round differently, which shows that the choice was heeded.
    assert found["baseline"] != found["avx2"]


def point_summary():
    [point] = json.loads(Path("out/summary.json").read_text())["points"]
    return point


def test_the_papers_iteration_converges_with_annihilation():
    rows = solve(BATH + ["[species.top]\n", "[process.tt_gg]\n"], "--set", "wall.velocity=0.2",
                 "--set", "strategy.full.box=7", "--set", "strategy.full.iteration=paper")
    assert abs(friction(rows) - 0.0105266) <= float(rows[0]["error"]) <= 1e-3 * 0.0105266
    history = point_summary()["history"]
    assert 2 <= len(history) <= 10
    assert history[-1] == pytest.approx(friction(rows), rel=1e-6)


def test_the_papers_kinematics_gives_its_pattern_of_scattering():
    rows = run(SOURCE / "configs/paper_kinematics.toml", "--set", "wall.velocity=[0.2, 0.8]")

    def effect(kinematics, v):
        return (friction(rows, case=f"{kinematics}_scattering", v=v)
                / friction(rows, case=f"{kinematics}_annihilation", v=v) - 1)
    assert [effect("paper", 0.2), effect("paper", 0.8)] == pytest.approx([0.10, -0.19], abs=0.005)
    assert min(effect("massless", 0.2), effect("massive", 0.2)) > 0.3


def test_the_papers_kinematics_leaves_the_approximations_as_they_are():
    tables = TOP[1:] + ["[strategy.old]\n[strategy.new]\n"]
    assert solve(tables, "--set", "collisions.kinematics=paper") == solve(tables)


def test_the_papers_iteration_keeps_its_history_when_it_diverges():
    rows = solve(TOP + ["[process.tg_tg]\n"], "--set", "strategy.full.box=7",
                 "--set", "strategy.full.iteration=paper", status=1)
    assert {(row["status"], row["friction"]) for row in rows} == {("diverged", "nan")}
    history = point_summary()["history"]
    assert abs(history[-1]) > 100 * abs(history[0])


@pytest.mark.parametrize("amplitude2, cause", [
    ("(s^2 + u^2)/t^2", "t-channel propagator needs a thermal mass"),
    ("-s/u", "u-channel propagator needs a thermal mass"),
    ("1/s^2", "as s → 0"),
    ("s^2/(t + 0.5)^2", "has a pole at"),
    ("t*u/(s - 3)^2", "has a pole at s = 3"),
    ("sqrt(t)", "not finite"),
    (f"-{COULOMB}", "growing mode")])
def test_a_bad_amplitude_is_refused_by_name(amplitude2, cause):
    message = refusal(WALL + "".join(BATH) + "[species.top]\n" +
                      process("culprit", "top gluon top gluon", amplitude2), command="check")
    assert "recipe.toml:6" in message and "culprit" in message and cause in message


def test_a_negative_amplitude_that_is_outweighed_is_a_warning():
    legs = "top light_quarks top light_quarks"
    write("recipe.toml", WALL + "".join(TOP) + process("minus", legs, f"-0.25 * {COULOMB}"))
    assert "minus" in wallflow("run", "recipe.toml", "--out", "less").stderr
    assert friction(read_table("less/friction.tsv")) == pytest.approx(
        friction(solve(TOP, "--set", "process.tq_tq.scale=0.75")), rel=1e-5)


def test_species_that_collide_only_among_themselves_are_refused():
    message = refusal(WALL + "[strategy.full]\n[species.top]\n[species.gluon]\nperturbed = true\n"
                      "[process.tt_gg]\n")
    assert "'gluon', 'top' collide only among themselves" in message


def test_a_wall_far_outside_the_stated_range():
    rows = solve(TOP, "--set", "wall.vev=1e-3", "--set", "wall.width=1e-3")
    # So thin and light a wall sees no collision at all.
    assert friction(rows) == pytest.approx(
        friction(solve(TOP[:4], "--set", "wall.vev=1e-3")), rel=2e-3)


def test_only_the_width_in_free_paths_matters_however_small_it_is():
    def total(width, scale):
        return friction(solve(TOP, "--set", f"wall.width={width}",
                              "--set", f"process.tt_gg.scale={scale}",
                              "--set", f"process.tq_tq.scale={scale}"))
    thin = total(1e-6, 1)
    assert [total(1e-20, 1), total(5, 1e-20)] == pytest.approx([thin, thin], rel=1e-4)
    # Reflected particles scatter back to the wall in the end, which they never do with no process.
    assert thin > 1.05 * friction(solve(TOP[:4]))


def test_a_perturbation_that_underflows_fails_by_name():
    assert solve(TOP, "--set", "wall.velocity=1e-200", status=1)[0]["status"] == "underflow"


def test_weak_coupling_converges_despite_its_forward_peak():
    def total(tolerance):
        rows = solve(TOP, "--set", "couplings.alpha_s=1e-3",
                     "--set", f"strategy.full.tolerance={tolerance}")
        return friction(rows), float(rows[0]["error"])
    value, error = total(1e-3)
    assert abs(value - total(3e-4)[0]) <= error
