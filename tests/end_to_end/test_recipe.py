"""Reading recipes: what is refused and how, overrides, and the resolved recipe."""
import os
import random
import tomllib
from pathlib import Path

import pytest
from conftest import friction, plugin_folder, refusal, run, wallflow, write
from recipes import MOODY, OLD, TOP


def resolved(recipe, *arguments):
    return tomllib.loads(wallflow("check", write("recipe.toml", recipe), *arguments).stdout)


@pytest.mark.parametrize("old, new, line, cause", [
    ("width = 5", "widht = 5", 6, "did you mean 'width'"),
    ("[plasma]", "[plamsa]", 1, "did you mean 'plasma'"),
    ("[wall]", "[wal]", 3, "did you mean 'wall'"),
    ('plugin = "tanh"', 'plugn = "tanh"', 4, "did you mean 'plugin'"),
    ("velocity =", "velocty =", 7, "did you mean 'velocity'"),
    ("width = 5", 'width = "5"', 6, "expected a number"),
    ("order = 1", "order = true", 14, "expected a whole number"),
    ("order = 1", "order = 1.5", 14, "expected a whole number"),
    ("[species.gluon]", "[species.gluon]\nperturbed = 0", 10, "expected true or false"),
    ("0.4]", "\n1.0]", 8, "below 1"),
    ("[0.2, 0.4]", "0", 7, "above 0"),
    ("[0.2, 0.4]", "nan", 7, "finite"),
    ("[0.2, 0.4]", "[]", 7, "empty"),
    ("[0.2, 0.4]", "[0.2, 0.2]", 7, "twice"),
    ("[0.2, 0.4]", "{ from = 0.4, to = 0.2, step = 0.1 }", 7, "below `from`"),
    ("[0.2, 0.4]", "{ from = 0.2, to = 0.4, stop = 0.1 }", 7, "did you mean 'step'"),
    ("[0.2, 0.4]", "{ from = 0.2, to = 0.4, step = 0.1, points = 3 }", 7, "not both"),
    ("[0.2, 0.4]", "{ from = 0.2, to = 0.4 }", 7, "needs `step` or `points`"),
    ("[0.2, 0.4]", "{ from = 0.2, to = 0.4, points = 1 }", 7, "at least 2"),
    ("[0.2, 0.4]", "{ from = 0.2, to = 0.4, points = 2.5 }", 7, "a whole number"),
    ("[0.2, 0.4]", "{ from = 0.2, to = 0.2, points = 2 }", 7, "above `from`"),
    ("velocity = [0.2, 0.4]", "", 3, "wall.velocity: this key is required"),
    ("vev = 150", 'vev = [1, 2]\nfields = ["h", "h"]', 6, "two fields are named 'h'"),
    ("vev = 150", "vev = inf", 5, "finite"),
    ("vev = 150", "vev = 1e200", 8, "not finite"),
    ("temperature = 100", "temperature = -1", 2, "above 0"),
    ('"tanh"', '"tahn"', 4, "did you mean 'tanh'"),
    ("[process.tt_gg]", "[process.tt_ggg]", 11, "did you mean 'tt_gg'"),
    ("[species.gluon]", "", 11, "'gluon' is not a declared species"),
    ("[species.top]", '[species.total]\nplugin = "top"', 8, "sum over species"),
    ("[species.top]", "[species.top]\nperturbed = false", 8, "no species is perturbed"),
    ("[process.tt_gg]", "[[process]]", 11, "expected a table"),
    ("[process.tt_gg]", "[process.tt_gg]\nscale = -1", 12, "at least 0"),
    ("[process.tt_gg]", "[process.tt_tt]", 11, "among themselves"),
    ("[plasma]", "[couplings]\nalpha_S = 0.1\n[plasma]", 2, "did you mean 'alpha_s'"),
    ("[plasma]", "[couplings]\ng_s = 1.2\n[plasma]", 2, "set alpha_s"),
    ("[plasma]", '[collisions]\nkinematics = "masive"\n[plasma]', 2, "did you mean 'massive'"),
    ("[plasma]", "[case.a]\nwall.wdth = 3\n[plasma]", 2, "did you mean 'width'"),
    ("[plasma]", "title = 2024-01-01\n[plasma]", 1, "date"),
    ("width = 5", "width = .5", 6, "digit before its point"),
    ("width = 5", "width = 5.", 6, "digit after its point"),
    ("width = 5", "width = 0,5", 6, "decimal point"),
    ("width = 5", "width = 1.0D-3", 6, "power of ten"),
    ("vev = 150", "vev = 150 GeV", 5, "no unit"),
    ("vev = 150", "vev = −150", 5, "plain hyphen"),
    ('"tanh"', "“tanh”", 4, "straight quotes"),
    ('"tanh"', "tanh", 4, "needs quotes"),
    ("[species.gluon]", "[species.gluon]\nperturbed = False", 10, "lower case"),
])
def test_a_slip_is_refused_with_file_line_and_cause(old, new, line, cause):
    message = refusal(OLD.replace(old, new))
    assert f"recipe.toml:{line}: " in message and cause in message
    assert not Path("results").exists()


@pytest.mark.parametrize("assignment, cause", [
    ("wall.velocity=1.5", "below 1"), ("wall.velocity=fast", "expected a number"),
    ("wall.widht=3", "did you mean 'width'"), ("wall.width", "KEY=VALUE"),
    ("wall..width=3", "not a key"), ("case.none.wall.width=3", "no case 'none'"),
    ("strategy.Of.order=2", "did you mean 'OF'"), ("wall.width=3 # or 4", "expected a number"),
])
def test_a_wrong_override_is_named(assignment, cause):
    message = refusal(OLD, "--set", assignment)
    assert f"--set {assignment}: " in message and cause in message


def test_a_recipe_needs_a_strategy_and_a_file():
    assert "[strategy.LABEL]" in refusal(TOP)
    assert "absent.toml" in refusal(Path("absent.toml"))
    assert "did you mean 'run'" in wallflow("rnu", status=2).stderr
    assert "--threads" in refusal(OLD, "--threads", "0")


def test_a_negative_mass_is_refused_with_its_place():
    message = refusal(MOODY + '[species.x]\nplugin = "formula"\nstatistics = "boson"\n'
                      'states = 1\nmass2 = "(phi - 75)^2 - 4"')
    assert "recipe.toml:8: species.x: m² of 'x' is negative, -4 GeV², at z = 0/T" in message


def test_a_case_overrides_the_file_and_set_overrides_both():
    recipe = MOODY + "[case.z]\nwall.vev = 100\n[case.a]\ncouplings.y_t = 2\n"
    rows = run(recipe)
    assert [row["case"] for row in rows] == ["z"] * 4 + ["a"] * 4
    assert friction(rows, case="z", v=0.4) == pytest.approx(0.2)
    assert friction(rows, case="a", v=0.4) == pytest.approx(1.8)
    rows = run(recipe, "--set", "wall.vev=200", "--set", "wall.velocity=.5")
    assert [friction(rows, case=case) for case in "za"] == pytest.approx([1, 4])


def test_a_strategy_has_its_own_velocities_and_can_be_switched_off():
    rows = run(MOODY + 'velocity = { from = 0.05, to = 0.35, step = 0.05 }\n'
               '[strategy.b]\nplugin = "moody"\n[strategy.a]\nplugin = "moody"\nenabled = false')
    assert [(row["strategy"], row["v"]) for row in rows[::2]] == [
        ("moody", v) for v in "0.05 0.1 0.15 0.2 0.25 0.3 0.35".split()] + [
        ("b", "0.2"), ("b", "0.4")]


def test_a_range_takes_a_number_of_points_in_place_of_a_step():
    def speeds(recipe, *arguments, **options):
        return [row["v"] for row in run(recipe, *arguments, **options)[::2]]
    recipe = MOODY + "velocity = { from = 0.1, to = 0.7, points = 4 }"
    assert speeds(recipe) == speeds(Path("out/recipe.toml"), out="again") == [
        "0.1", "0.3", "0.5", "0.7"]
    assert speeds(recipe, "--set", "strategy.moody.velocity.step=0.4") == ["0.1", "0.5"]
    thirds = speeds(recipe.replace("points = 4", "step = 0.5"), "--set",
                    f"strategy.moody.velocity={{ to = {2 / 3}, points = 3 }}")
    assert thirds[::2] == ["0.1", str(2 / 3)] and float(thirds[1]) == pytest.approx(23 / 60)


def test_a_plugins_own_coupling_has_its_default_and_range():
    recipe = MOODY.replace("species.top", "species.sulky").replace(
        "= [\"", f'= ["{plugin_folder("sulky")}", "')
    assert resolved(recipe)["couplings"] == {"kappa": 0.25}
    assert friction(run(recipe, "--set", "couplings.kappa=1"), v=0.4) == pytest.approx(0.9)
    assert "above 0" in refusal(recipe, "--set", "couplings.kappa=-1")
    assert "no plugin reads" in refusal(MOODY, "--set", "couplings.kappa=1")


def test_a_disabled_process_needs_no_legs_and_keeps_its_couplings():
    recipe = MOODY + ('[couplings]\nk = 2\n[process.p]\nplugin = "formula"\nenabled = false\n'
                      'legs = ["top", "x", "top", "x"]\namplitude2 = "k"\n[process.tt_gg]\n')
    assert resolved(recipe, "--set", "process.tt_gg.enabled=false")["couplings"]["k"] == 2


def test_the_resolved_recipe_is_a_fixed_point_for_random_cases():
    changes = ["wall.width = 3", "wall.velocity = 0.3", "wall.velocity = [0.1, 0.7]",
               "wall.velocity = { from = 0.1, to = 0.3, step = 0.1 }", "couplings.y_t = 0.5",
               "wall.velocity = { from = 0.2, to = 0.3, points = 2 }",
               'strategy.extra.plugin = "moody"', 'strategy."a.b".plugin = "moody"',
               'species.w_boson = {}', "species.gluon.perturbed = true", "plasma.temperature = 1e2",
               'strategy.moody = { plugin = "equilibrium" }']
    generator = random.Random(1)
    for _ in range(6):
        recipe = MOODY + "size = 0.02\n"
        for label in generator.sample(["c", '"b b"', "default"], generator.randint(1, 3)):
            chosen = {change.split(" =")[0]: change for change in generator.sample(changes, 4)}
            recipe += f"[case.{label}]\n" + "\n".join(chosen.values()) + "\n"
        rows = run(recipe)
        assert run(Path("out/recipe.toml"), out="again") == rows
        assert (tomllib.loads(Path("again/recipe.toml").read_text())
                == tomllib.loads(Path("out/recipe.toml").read_text()))


@pytest.mark.parametrize("encoding, newline", [
    ("utf-8-sig", "\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("cp1252", "\r\n")])
def test_encodings_locales_and_odd_paths_change_nothing(encoding, newline):
    text = 'title = "Café"\n' + MOODY.replace("150", "150.5")
    saved = Path("mes données/é t é.toml")
    saved.parent.mkdir()
    saved.write_bytes(text.replace("\n", newline).encode(encoding))
    german = {**os.environ, "LC_ALL": "de_DE.UTF-8"}
    done = wallflow("check", saved, env=german)
    assert tomllib.loads(done.stdout) == resolved(text)
    assert ("Windows-1252" in done.stderr) == (encoding == "cp1252")
