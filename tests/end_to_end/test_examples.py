"""wallflow example, and what the shipped recipes put on a screen and a page."""
import re
from pathlib import Path

import pytest
from conftest import CONFIGS, run, wallflow, write
from recipes import TOP


def test_each_example_is_listed_and_is_whole_in_an_empty_folder():
    listed = wallflow("example").stdout
    for recipe in CONFIGS.glob("*.toml"):
        assert f" {recipe.stem} " in listed
        wallflow("example", recipe.stem, "--out", recipe.stem)
        assert Path(recipe.stem, recipe.name).read_bytes() == recipe.read_bytes()
        wallflow("check", Path(recipe.stem, recipe.name))
    assert "wallflow transition singlet_transition.toml" in wallflow(
        "example", "singlet_transition").stdout
    wallflow("example", "scan.slurm")
    assert Path("scan.slurm").exists()


def test_an_example_replaces_nothing():
    write("tabulated_wall.csv", "mine")
    assert "there already" in wallflow("example", "tabulated_wall", status=2).stderr
    assert [file.read_text() for file in Path().iterdir()] == ["mine"]
    assert "did you mean 'singlet'" in wallflow("example", "singlett", status=2).stderr
    wallflow("example", "../configs/singlet", status=2)
    wallflow("example", "singlet")
    wallflow("example", "singlet")


@pytest.mark.parametrize("command, name", [("velocity", "singlet"), ("run", "tabulated_wall"),
                                           ("transition", "singlet_transition")])
def test_a_screen_is_short_and_a_page_opens_with_its_result(command, name):
    done = wallflow(command, CONFIGS / f"{name}.toml", "--out", "out")
    assert "warning" not in done.stderr or command == "transition"
    assert (done.stdout + done.stderr).count("\n") <= 30
    page = Path("out/report.html").read_text()
    first = page[page.index("<section"):page.index("</section>")]
    assert "<table" in first and "<img" in first
    assert not re.findall(r"<th[^>]*>([^<]*_[^<]*)<", page)


def test_the_papers_page_shades_where_linearising_is_doubtful():
    done = wallflow("run", CONFIGS / "paper.toml", "--out", "out")
    assert "doubtful" in done.stderr and (done.stdout + done.stderr).count("\n") <= 30
    page = Path("out/report.html").read_text()
    assert "<li>linearising" not in page and "grey range" in page and "<details>" in page
    assert "set object rect" in Path("out/figures/friction.gp").read_text()


@pytest.mark.usefixtures("no_drawing")
def test_many_cases_still_fit_a_screen():
    cases = "".join(f"[case.c{n}]\nwall.width = {n + 4}\n" for n in range(12))
    printed = wallflow("run", write("r.toml", TOP + "[strategy.old]\n" + cases)).stdout
    assert printed.count("\n") <= 28 and "report.html has the rest" in printed


@pytest.mark.usefixtures("no_drawing")
def test_a_negative_friction_is_said():
    recipe = TOP + "[process.tg_tg]\n[process.tq_tq]\n[strategy.old]\n[strategy.new]\n"
    speeds = "--set=wall.velocity=[0.5, 0.99]"
    negative = {row["strategy"] for row in run(recipe, speeds) if float(row["friction"]) < 0}
    said = wallflow("run", "recipe.toml", speeds).stderr
    assert negative and set(re.findall(r"(\w+): the friction is negative", said)) == negative
