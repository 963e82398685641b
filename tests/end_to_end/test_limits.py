"""Past a stated limit, the refusal is clear and needs under 1 GB and 10 s of CPU."""
import resource
from pathlib import Path

import pytest
from conftest import build_settings, run, wallflow, write
from recipes import MOODY, OLD


def cap():
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
    # AddressSanitizer reserves terabytes of addresses.
    if "sanitize" not in build_settings()["CMAKE_CXX_FLAGS"]:
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))


def refused(*arguments):
    message = wallflow(*arguments, status=2, preexec_fn=cap, timeout=120).stderr
    assert len(message) < 1000
    return message


def tables(pattern, count):
    return "".join(pattern.format(n) + "\n" for n in range(count))


def velocities(text):
    return OLD.replace("[0.2, 0.4]", text)


def mass(formula):
    return OLD + ('[species.x]\nplugin = "formula"\nstatistics = "boson"\nstates = 1\n'
                  f'mass2 = "{formula}"')


TOO_MUCH = {
    "bytes": (OLD + "#" * 2**20, "1 MB"),
    "brackets": ("x = " + "[" * 400_000, "16 deep"),
    "dots": ("a." * 400_000 + "a = 1", "16 deep"),
    "quoted dots": ("[" + '"#".' * 200_000 + "a]", "16 deep"),
    "keys": (OLD + "[couplings]\n" + tables("k{} = 1", 60_000), "2000"),
    "values": (velocities("[" + "1," * 400_000 + "]") + tables("[case.c{}]", 100), "200000"),
    "label": (OLD + f"[case.{'x' * 100_000}]", "200 bytes"),
    "key": (OLD + "x" * 500_000 + " = 1", "unknown key"),
    "step": (velocities("{ from = 0.1, to = 0.9, step = 1e-12 }"), "10000"),
    "tiny step": (velocities("{ from = 0.1, to = 0.9, step = 5e-324 }"), "10000"),
    "range": (velocities("{ from = 0.1, to = 0.9, points = 10001 }"), "10000"),
    "list": (velocities(str([n / 20_000 for n in range(1, 10_002)])), "10000"),
    "points": (velocities("{ from = 0.1, to = 0.9, step = 1e-4 }") + tables("[case.c{}]", 99),
               "20000"),
    "cases": (OLD + tables("[case.c{}]", 101), "100 cases"),
    "species": (OLD + tables('[species.s{}]\nplugin = "top"', 100), "at most 100"),
    "processes": (OLD + tables('[process.p{}]\nplugin = "tt_gg"', 1000), "at most 1000"),
    "strategies": (OLD + tables('[strategy.s{}]\nplugin = "new"', 100), "at most 100"),
    "fields": (OLD.replace("150", f"{[1] * 33}\nfields = {[f'f{n}' for n in range(33)]}"), "32"),
    "width": (OLD.replace("width = 5", "width = 1e200"), "1e+100/T"),
    "order": (OLD.replace("order = 1", "order = 1000000"), "at most 12"),
    "formula": (mass("1+" * 100_000 + "1"), "19000"),
    "nested formula": (mass("(" * 5000 + "1" + ")" * 5000), "100"),
}


@pytest.mark.parametrize("name", TOO_MUCH)
def test_a_recipe_past_a_limit(name):
    recipe, limit = TOO_MUCH[name]
    message = refused("run", write("r.toml", recipe))
    assert "r.toml" in message and limit in message.replace(",", "")


def test_endless_and_huge_files():
    write("r.toml", MOODY)
    assert "/dev/zero" in refused("run", "/dev/zero")
    assert "/dev/zero" in refused("scan", "r.toml", "/dev/zero")
    write("p.tsv", "wall.vev\n" + "1\n" * 1_000_001)
    assert "1000000" in refused("scan", "r.toml", "p.tsv").replace(",", "")
    with open("huge.tsv", "wb") as huge:
        huge.truncate(2**33)
    assert "64 MB" in refused("scan", "r.toml", "huge.tsv")
    Path("huge.tsv").unlink()


def test_many_cases_and_velocities_below_the_limits():
    recipe = MOODY.replace("[0.2, 0.4]", "{ from = 0.05, to = 0.95, step = 0.1 }")
    assert len(run(recipe + tables("[case.c{}]", 100))) == 2 * 10 * 100
