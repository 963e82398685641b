"""No result depends on the operators on disk, or on the threads."""
import random
import subprocess
from pathlib import Path

import pytest
from conftest import PROGRAM, read_table, run, wallflow, write
from recipes import SINGLET, TOP

FULL = TOP + '[strategy.FS]\nplugin = "full"\n'


@pytest.fixture(autouse=True)
def cache(monkeypatch, own_folder, no_drawing):
    monkeypatch.setenv("WALLFLOW_CACHE", "cache")


def entries():
    return {file: file.stat().st_mtime_ns for file in Path("cache").iterdir()}


def test_it_is_used_and_is_safe_to_damage_and_to_share(monkeypatch):
    racers = [subprocess.Popen([PROGRAM, "run", write(f"{n}.toml", FULL), "--out", str(n)],
                               stdout=subprocess.DEVNULL) for n in range(3)]
    assert [racer.wait() for racer in racers] == [0] * 3
    written = entries()
    rows = run(FULL)
    assert len(written) > 2 and entries() == written
    assert all(read_table(f"{n}/friction.tsv") == rows for n in range(3))

    generator = random.Random(2)
    contents = [file.read_bytes() for file in written]
    for damage in (lambda old: old[:generator.randrange(len(old))],
                   lambda old: old[:-9] + bytes([old[-9] ^ 64]) + old[-8:],
                   lambda old: contents[contents.index(old) - 1]):
        for file, old in zip(written, contents):
            file.write_bytes(damage(old))
        assert run(FULL) == rows
        assert [file.read_bytes() for file in written] == contents
    for place in "off", write("a file", "mine"):
        monkeypatch.setenv("WALLFLOW_CACHE", str(place))
        assert run(FULL) == rows
    assert not Path("off").exists() and Path("a file").read_text() == "mine"


@pytest.mark.parametrize("change", [
    "couplings.alpha_s=0.1", "process.tt_gg.scale=2", "collisions.kinematics=massive",
    "process.tt_gg.mq2=0.5", "species.top.collision_states=6"])
def test_an_entry_serves_only_the_same_physics(change, monkeypatch):
    before = run(FULL)
    cached = run(FULL, "--set", change)
    monkeypatch.setenv("WALLFLOW_CACHE", "off")
    assert cached == run(FULL, "--set", change)
    assert cached != before or "collision_states" in change


@pytest.mark.parametrize("shape", ["tanh", "free"])
def test_a_speed_has_the_same_digits_on_any_threads(shape):
    recipe = write("r.toml", SINGLET + f'wall.plugin = "{shape}"')
    for threads in 1, 2:
        wallflow("velocity", recipe, "--threads", threads, "--out", threads)
    assert read_table("1/velocity.tsv") == read_table("2/velocity.tsv")
