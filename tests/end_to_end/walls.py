"""What the tests of `wallflow velocity` share."""
import json
import math
import os
from pathlib import Path

import h5py
from conftest import plugin_folder, read_table, wallflow, write


def walls(recipe, *settings, status=0):
    """Each strategy's entry in summary.json. No gnuplot is in reach, which saves the drawing."""
    path = recipe if isinstance(recipe, Path) else write("recipe.toml", recipe)
    wallflow("velocity", path, "--out", "out", *(f"--set={setting}" for setting in settings),
             status=status, env={**os.environ, "PATH": str(Path.cwd())})
    found = json.loads(Path("out/summary.json").read_text())["walls"]
    return {wall["strategy"]: wall for wall in found}


def only(*labels):
    """Of the strategies of configs/singlet.toml."""
    return [f"strategy.{name}.enabled=false" for name in ("FS", "OF1", "NF", "LTE")
            if name not in labels]


def wall(recipe, *settings):
    [found] = walls(recipe, *settings).values()
    return found


def failure(recipe, *settings):
    [found] = walls(recipe, *settings, status=1).values()
    [row] = read_table("out/velocity.tsv")
    assert row["outcome"] == found["outcome"]
    assert set(list(row.values())[3:]) == {"nan"}
    assert found["v_w"] is None and not found["zeros"]
    with h5py.File("out/results.h5") as stored:
        assert math.isnan(stored["walls/0"].attrs["v_w"])
    return f'{found["outcome"]}: {found["message"]}'


def shape(found):
    first, *others = found["fields"]
    return [first["width"], *(field[key] for field in others for key in ("width", "centre"))]


def warnings():
    """Of the latest run."""
    return json.loads(Path("out/summary.json").read_text())["warnings"]


class Template:
    """Two phases with constant sound speeds, at phi = 0 and 1. At T = 1 the outside has w = 1."""

    def __init__(self, alpha, ratio, c2_out=1 / 3, c2_in=1 / 3):
        self.alpha, self.ratio, self.c2_out, self.c2_in = alpha, ratio, c2_out, c2_in
        self.mu, self.nu = 1 + 1 / c2_out, 1 + 1 / c2_in
        self.drive = (3 * alpha - (1 - ratio)) / self.nu
        self.vacuum = self.drive + 1 / self.mu - ratio / self.nu

    def outside(self, t):
        return t**self.mu, t**self.mu / self.mu - self.vacuum

    def inside(self, t):
        return self.ratio * t**self.nu, self.ratio * t**self.nu / self.nu

    def recipe(self, friction="0"):
        """`friction` is in units of the driving pressure."""
        step = "phi^2*(3 - 2*phi)"
        return f"""
            plugin_path = "{plugin_folder('scripted')}"
            plasma.temperature = 1
            strategy.S = {{ plugin = "scripted", friction = "{self.drive}*({friction})" }}
            species.x = {{ plugin = "formula", statistics = "boson", states = 1, mass2 = "{step}" }}
            [model]
            plugin = "formula"
            outside = 0
            inside = 1
            potential = '''-(T^{self.mu}/{self.mu} - {self.vacuum})*(1 - {step})
                - {self.ratio}*T^{self.nu}/{self.nu}*{step} + {8 * self.alpha}*phi^2*(1 - phi)^2'''
            """
