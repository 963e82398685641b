"""The figures in the manual's tables and sentences are what the program gives.

test_docs.py checks its output blocks, and the tests of the physics check those against references.
"""
import re

import pytest
from conftest import CONFIGS, SOURCE, friction, read_table, run, wallflow
from recipes import TOP

pytestmark = pytest.mark.usefixtures("no_drawing")


def numbers(page, start):
    """Those that follow `start`, on its line."""
    [line] = re.findall(re.escape(start) + "(.*)", (SOURCE / "docs" / page).read_text())
    return [float(word) for word in re.findall(r"\d+\.\d+", line)]


def speed(recipe, *changes):
    wallflow("velocity", CONFIGS / recipe, "--out", "out", *(f"--set={one}" for one in changes))
    return [float(row["v_w"]) for row in read_table("out/velocity.tsv")
            if row["strategy"] in ("FS", "full")]


def test_leading_log_beside_leading_order():
    shown = [numbers("leading-order.md", f"\n| {name} |") for name in (
        "leading log", "`qcd` without splitting", "`qcd`", "`standard_model`")]
    rows = run(CONFIGS / "leading_order.toml", "--set=wall.velocity=[0.2, 0.4, 0.8]")
    assert [float(row["friction"]) for row in rows if row["species"] == "total"] == pytest.approx(
        [value for line in shown for value in line[:3]], rel=2e-3)
    assert speed("leading_order_singlet.toml") == pytest.approx([line[3] for line in shown],
                                                                abs=1.5e-3)


@pytest.mark.parametrize("recipe", ["singlet.toml", "light_higgs.toml"])
def test_a_tanh_beside_a_free_wall(recipe):
    tanh, free, error = numbers("wall-shape.md", f"| `{recipe}` |")
    assert speed(recipe, "wall.plugin=tanh") + speed(recipe) == pytest.approx([tanh, free],
                                                                              abs=error)


def test_the_quarks_asymptotic_mass():
    recipe = TOP + "[process.tg_tg]\n[process.tq_tq]\n[strategy.full]\n"
    heavier = [f"--set=process.{name}.mq2=g_s^2/3" for name in ("tt_gg", "tg_tg")]
    assert [friction(run(recipe, *changes), v=0.4) for changes in ([], heavier)] == pytest.approx(
        numbers("recipes.md", "at v = 0.4, from"), rel=2e-3)
