"""Species, amplitudes and walls that need no compiler give what the compiled ones give."""
import json
import math
import random
from pathlib import Path

import pytest
from conftest import CONFIGS, friction, refusal, run, shared_file, write
from pytest import approx

TANH = '[wall]\nplugin = "tanh"\nvelocity = 0.4\n'
SPECIES = "[species.top]\n[species.gluon]\n[species.light_quarks]\n"
PAPER = "[process.tt_gg]\n[process.tg_tg]\n[process.tq_tq]\n"
QCD = PAPER + "[process.tt_tt]\n[process.gg_qq]\n[process.gq_gq]\n[process.gg_gg]\n"
FULL = '[strategy.FS]\nplugin = "full"\n'
OLD = '[strategy.OF]\nplugin = "old"\norder = 2\n'
GLUON = "--set=species.gluon.perturbed=true"
FILE = """[process.file]
plugin = "wallgo"
file = "m.json"
particles = { Top = "top", Gluon = "gluon", LightParticle = "light_quarks" }
parameters = { gs = "g_s", mq2 = "g_s^2/6", mg2 = "2*g_s^2" }
"""

pytestmark = pytest.mark.usefixtures("no_drawing")


def total(recipe, *arguments):
    return friction(run(recipe, *arguments))


def warnings():
    return " ".join(json.loads(Path("out/summary.json").read_text())["warnings"])


def pair(t, u):
    return f"{u}*{t}*(1/({t} - mq2)^2 + 1/({u} - mq2)^2)"


def elastic(s, t, u, compton, coulomb):
    return f"-{compton}*{s}*{u}/({u} - mq2)^2 + {coulomb}*({s}^2 + {u}^2)/({t} - mg2)^2"


def by_formula(label, legs, amplitude):
    return (f'[process.{label}]\nplugin = "formula"\nlegs = {json.dumps(legs.split())}\n'
            f'amplitude2 = "g_s^4*({amplitude})"\n'
            'parameters = { mg2 = "12*mq2", mq2 = "g_s^2/6" }\n')


def test_formula_copies_of_the_top_and_its_amplitudes():
    top = ('[species.top]\nplugin = "formula"\nstatistics = "fermion"\nstates = 12\n'
           'mass2 = "y_t^2*phi^2/2"\n')
    copies = (SPECIES.replace("[species.top]\n", top)
              + by_formula("a", "top top gluon gluon", "64/9*" + pair("t", "u"))
              + by_formula("b", "top gluon top gluon", elastic("s", "t", "u", "64/9", 16))
              + by_formula("c", "top light_quarks top light_quarks",
                           elastic("s", "t", "u", 0, "80/3")))
    couplings = "[couplings]\nalpha_s = 0.1\ny_t = 0.9\n"
    assert total(couplings + TANH + copies + FULL) == approx(
        total(couplings + TANH + SPECIES + PAPER + FULL), rel=1e-6)


def test_a_formulas_mistakes_name_their_line():
    def species(mass2, parameters="{}"):
        return refusal(TANH + '[species.x]\nplugin = "formula"\nstatistics = "boson"\nstates = 1\n'
                       f'mass2 = "{mass2}"\nparameters = {parameters}\n' + FULL)
    assert "recipe.toml:8" in (message := species("phii^2")) and "did you mean 'phi'" in message
    assert "recipe.toml:9" in (message := species("a", '{a = "b", b = "a"}'))
    assert "defined by one another" in message
    assert "already has a meaning" in species("phi^2", "{T = 1}")
    assert "is negative" in species("phi*(phi - 50)")
    pole = by_formula("pole", "top gluon top gluon", "(s^2 + u^2)/t^2")
    assert "diverge" in refusal(TANH + SPECIES + pole + FULL)


def tanh(z):
    return 75 * (1 + math.tanh(z / 5))


def on_wall(keys):
    return f"[wall]\nvelocity = 0.4\n{keys}\n" + SPECIES + PAPER + FULL


TABLE = on_wall('plugin = "table"\nfile = "wäll 1.csv"')


def test_a_tanh_as_a_table_or_a_formula():
    expected = total(TANH + SPECIES + PAPER + FULL)
    for text in (
            "note,z,phi\n" + "".join(f"fine,{z},{tanh(z)}\n" for z in range(-40, 41)),
            "# Z PHI\n" + "".join(f"{z + 500} {tanh(z):.4f}\n" for z in range(60, -61, -2)),
            "z (1/GeV),h\n" + "".join(f"{z / 1e4},{tanh(z / 100):.6g}\n"
                                      for z in range(-5000, 5001))):
        write("wäll 1.csv", text)
        assert total(TABLE) == approx(expected, rel=1e-3)
    for profile in ("0.75*T*(1 + tanh(z/5))", "150*exp(0.4*(z - 30))/(1 + exp(0.4*(z - 30)))"):
        assert total(on_wall(f'plugin = "formula"\nprofile = "{profile}"')) == approx(
            expected, rel=1e-3)


def save_wall(phi, step, digits):
    reach = round(60 / step)
    write("wäll 1.csv", "z,phi\n" + "".join(
        f"{n * step},{phi(n * step):{digits}}\n" for n in range(-reach, reach + 1)))


def spiked(z):
    return tanh(z) + 10 * math.exp(-((z - 3) / 0.6)**2)


def test_a_dense_table_that_was_rounded_or_is_noisy():
    expected = total(TANH + SPECIES + PAPER + FULL)
    noise = random.Random(1).gauss
    for phi, digits in ((tanh, ".3f"), (tanh, ".4g"), (lambda z: tanh(z) + noise(0, 1e-3), "")):
        save_wall(phi, 0.02, digits)
        assert total(TABLE) == approx(expected, rel=1e-3) and "noisy" not in warnings()
    save_wall(tanh, 0.02, ".0f")
    assert total(TABLE) == approx(expected, rel=1e-2) and "rounded or noisy" in warnings()


def test_a_narrow_spike_is_not_taken_for_noise():
    expected = total(on_wall('plugin = "formula"\n'
                             'profile = "75*(1 + tanh(z/5)) + 10*exp(-((z - 3)/0.6)^2)"'))
    assert expected != approx(total(TANH + SPECIES + PAPER + FULL), rel=1e-2)  # its loss would show
    save_wall(spiked, 0.02, ".3f")
    assert total(TABLE) == approx(expected, rel=1e-3)


@pytest.mark.parametrize("phi", [tanh, spiked])
def test_a_moment_methods_error_holds_on_a_rough_table(phi):
    save_wall(phi, 0.5, ".4g")
    row = run(TABLE.replace(FULL, OLD))[-1]
    exact = total(TABLE.replace(FULL, OLD + "tolerance = 2e-5\n"))
    assert float(row["friction"]) == approx(exact, abs=float(row["error"]))


def test_several_fields_in_a_table():
    mass = ('[species.x]\nplugin = "formula"\nstatistics = "fermion"\nstates = 4\n'
            'mass2 = "phi^2/2 + s^2/4"\n' + FULL)
    write("w.tsv", "S\tz\tphi\n" + "".join(
        f"{50 * (1 - math.tanh((z - 2) / 3))}\t{z}\t{tanh(z)}\n"
        for z in (n / 2 for n in range(-100, 101))))
    kinks = ('fields = ["phi", "s"]\nvev = [150, 0]\noutside = [0, 100]\nwidth = [5, 3]\n'
             "offset = [0, 2]\n")
    assert total('[wall]\nvelocity = 0.4\nplugin = "table"\nfile = "w.tsv"\n' + mass) == approx(
        total(TANH + kinks + mass), rel=1e-3)


def test_what_is_no_wall():
    for text, cause in (("z,phi\n0,0\n2,1\n1,2\n3,3\n", "1.csv:4: z must rise or fall"),
                        ("z,phi\n0,0\n1,1\n", "at least 4 rows"),
                        ("z,phi\n0,1\n1,1\n2,1\n3,1\n", "no field changes"),
                        ("z [fm],phi\n0,0\n", "must be in 1/T")):
        write("wäll 1.csv", text)
        assert cause in refusal(TABLE)
    for profile, cause in (("z", "does not level off"), ("z > 3 ? 150 : 0", "jumps at z = 3"),
                           ("sqrt(5 - z)", "level off"), ("5", "no field changes")):
        assert cause in refusal(on_wall(f'plugin = "formula"\nprofile = "{profile}"'))


def entries(gluon_factor=1):
    """tt_gg, tg_tg and tq_tq from the top's side, and those and gq_gq from the gluon's."""
    found = [([0, 0, 1, 1], "64/9*" + pair("_t", "_u")),
             ([1, 1, 0, 0], f"{gluon_factor}*16/3*" + pair("_t", "_u"))]
    for a, b, factor, compton, coulomb in ((0, 1, 1, "64/9", 16), (0, 2, 1, 0, "80/3"),
                                           (1, 0, gluon_factor, "16/3", 12), (1, 2, 1, "80/3", 60)):
        found += [([a, b, a, b], f"{factor}*({elastic('_s', '_t', '_u', compton, coulomb)})"),
                  ([a, b, b, a], f"{factor}*({elastic('_s', '_u', '_t', compton, coulomb)})")]
    return found


def save(found, names=("Top", "Gluon", "LightParticle")):
    write("m.json", json.dumps({
        "particles": [{"index": i, "name": name} for i, name in enumerate(names)],
        "matrixElements": [{"externalParticles": legs, "expression": f"gs^4*({expression})"}
                           for legs, expression in found]}, indent=1))


def test_the_sides_of_a_matrix_element_file():
    compiled = TANH + SPECIES + PAPER + "[process.gq_gq]\n" + OLD
    recipe = TANH + SPECIES + FILE + OLD
    both = total(compiled, GLUON)
    shuffled = entries()
    random.Random(1).shuffle(shuffled)
    save(shuffled)
    assert total(recipe, GLUON) == approx(both, rel=1e-4) and "side" not in warnings()

    save(entries(gluon_factor=3), names=["Top", "Gluon"])
    by_number = recipe.replace("LightParticle", "2")
    assert total(by_number) == approx(total(compiled), rel=1e-4)
    doubled = total(compiled, GLUON, "--set=process.tt_gg.scale=2", "--set=process.tg_tg.scale=2")
    assert total(by_number, GLUON) == approx(doubled, rel=1e-4) and "disagree" in warnings()

    save([entry for entry in entries() if entry[0][0] == 0 or 0 not in entry[0]])
    assert total(recipe, GLUON) == approx(both, rel=1e-4) and "lacks" in warnings()


def test_a_matrix_element_files_mistakes():
    recipe = TANH + SPECIES + FILE + OLD
    save(entries())
    assert "'Gluon'" in refusal(recipe.replace('Gluon = "gluon", ', ""))
    assert "did you mean 'Gluon'" in refusal(recipe.replace("Gluon =", "Glon ="))
    assert "of its own" in refusal(recipe.replace('= "gluon"', '= "top"'))
    assert "m.json:17: entry 1: unknown name 'mq2'" in refusal(recipe.replace("mq2 =", "m ="))
    for text, cause in (('{\n"a": 1,,\n}', "m.json:2: this is not valid JSON"), ("", "too soon"),
                        ("[" * 100_000, "nested deeper"), ("[]", "matrixElements"),
                        ('/* " */\n// "\n/* "\n*/' + "[" * 100_000, "m.json:4: nested deeper"),
                        ('{"matrixElements": [{"externalParticles": [0, 1]}]}', "four external")):
        write("m.json", text)
        assert cause in refusal(recipe)


def test_wallgos_qcd_file():
    recipe = TANH + SPECIES + FILE.replace(
        "m.json", str(shared_file("wallgo/matrixElements.qcd.json")))
    assert total(recipe + FULL) == approx(total(TANH + SPECIES + QCD + FULL), rel=1e-4)


def test_wallgos_electroweak_file():
    species = "".join(
        f'[species.{name}]\nplugin = "formula"\nstatistics = "{statistics}"\nstates = {states}\n'
        f'mass2 = "{mass2}"\nperturbed = {json.dumps(mass2 != "0")}\n'
        for name, statistics, states, mass2 in (
            ("TopL", "fermion", 6, "phi^2/2"), ("TopR", "fermion", 6, "phi^2/2"),
            ("W", "boson", 9, "g_w^2*phi^2/4"), ("LightQuark", "fermion", 60, "0"),
            ("Gluon", "boson", 16, "0"), ("LepL", "fermion", 12, "0"), ("H", "boson", 4, "0")))
    rows = run(TANH + species + FULL + f"""
        [process.ew]
        plugin = "wallgo"
        file = "{shared_file('wallgo/matrixElements.ew.json')}"
        [process.ew.parameters]
        gs = "g_s"
        gw = "g_w"
        mq2 = "g_s^2/6"
        mg2 = "2*g_s^2"
        mw2 = "5*g_w^2/3"
        ml2 = "3*g_w^2/32"
        ms2 = 0.3
        """)
    assert "disagree" in warnings() and "negative" in warnings()
    # Weak interactions hand the left-handed top's δf on to the bath.
    assert 0 < friction(rows, "TopL") < friction(rows, "TopR")
    assert friction(rows, "W") > 0


@pytest.mark.parametrize("name", ["top_and_w", "background", "new_particle", "tabulated_wall"])
def test_the_worked_recipes_run(name):
    rows = run(CONFIGS / f"{name}.toml", "--set=wall.velocity=0.4")
    assert all(float(row["friction"]) > 0 for row in rows if row["species"] == "total")
