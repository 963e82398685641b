"""The comparison, the report and its figures, and the slices of δf."""
import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
from browser import Browser
from conftest import CONFIGS, friction, read_table, refusal, run, wallflow, write

TOP = """
wall = { plugin = "tanh", velocity = [0.2, 0.4] }
species = { top = {}, gluon = {} }
process.tt_gg = {}
"""
QUICK = TOP + 'strategy.OF = { plugin = "old" }\nstrategy.NF = { plugin = "new" }\n'
PAPER_FIGURES = {
    "flow_paths", "friction", "deviation", "deviation_by_order", "cases", "errors",
    "friction_density_annihilation", "friction_density_scattering",
    "delta_f_momentum_scattering_even", "delta_f_momentum_scattering_odd",
    "delta_f_position_scattering", "delta_f_map_scattering",
    "convergence_annihilation", "convergence_scattering"}


@pytest.fixture(scope="module")
def paper(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    wallflow("run", CONFIGS / "paper.toml", "--out", folder)
    return folder


def blocks(file):
    """The blocks of a figure's data file, by their heading."""
    found = re.findall(r"^# \d+: (.*)\n#.*\n((?:[^#\n].*\n)+)", Path(file).read_text(), re.M)
    return {heading: np.loadtxt(rows.splitlines(), ndmin=2) for heading, rows in found}


def words_in(svg):
    return ["".join(text.itertext()).strip().replace("\u2060", "")
            for text in ElementTree.parse(svg).iter("{http://www.w3.org/2000/svg}text")]


def row_of(table, start):
    return next(line.split() for line in table.splitlines() if line.split()[:1] == [start])


def check_page(browser, folder, width):
    browser.open(Path(folder) / "report.html", width)
    sizes = browser.evaluate("[...document.images].filter(image => image.offsetHeight > 100)"
                             ".map(image => [image.parentNode.id, image.naturalWidth])")
    assert sorted(name.removeprefix("figure-") for name, size in sizes if size > 0) == sorted(
        file.stem for file in Path(folder).glob("figures/*.gp"))
    assert browser.evaluate("document.documentElement.scrollWidth") <= width
    assert browser.evaluate("document.scripts.length") == 0
    assert not browser.heard("Log.entryAdded", "Runtime.exceptionThrown", "Network.loadingFailed",
                             "Runtime.consoleAPICalled", "Page.javascriptDialogOpening")
    requests = [event["request"]["url"] for event in browser.heard("Network.requestWillBeSent")]
    assert [url.rsplit("/")[-1] for url in requests if not url.startswith("data:")] == [
        "report.html"]


def test_the_paper_has_every_figure_in_every_form(paper):
    assert {file.name for file in (paper / "figures").iterdir()} == {
        f"{name}.{ending}" for name in PAPER_FIGURES for ending in ("svg", "pdf", "dat", "gp")}
    assert all(file.read_bytes().startswith(b"%PDF") for file in paper.glob("figures/*.pdf"))
    legend = set(words_in(paper / "figures/flow_paths.svg"))
    assert {"transmitted", "reflected", "exiting"} <= legend
    rows = read_table(paper / "friction.tsv")
    drawn = blocks(paper / "figures/friction.dat")
    assert len(drawn) == 10
    for v, value, _ in drawn["scattering | FS"]:
        assert value == pytest.approx(friction(rows, case="scattering", strategy="FS", v=float(v)))


def test_the_page_in_a_browser(paper):
    shutil.copytree(paper, "copy")
    with Browser() as browser:
        for width in (1280, 375):
            check_page(browser, "copy", width)
        assert "tg_tg" not in browser.evaluate("document.body.innerText")
        browser.evaluate("document.querySelectorAll('details').forEach(one => one.open = true), 0")
        text = browser.evaluate("document.body.innerText")
    for words in ("What was run", "Errors and convergence", "arXiv:2007.10935", "tg_tg"):
        assert words in text


def test_jumps_between_classes_of_path_stay_sharp():
    """With no collisions δf jumps where particles that left the bubble meet reflected ones."""
    run('wall = { plugin = "tanh", velocity = 0.4 }\nspecies.top = {}\n'
        'strategy.FS.plugin = "full"\n'
        "delta_f.p = { z = -1, p_z = { from = -2, to = 0 } }\n"
        "delta_f.z = { z = { from = -2, to = 2 }, p_z = -0.5 }")
    heavy = 1.5**2 / 2
    for name, edge in [("p", -np.sqrt(heavy * (1 - ((1 + np.tanh(-1)) / 2)**2))),
                       ("z", np.arctanh(2 * np.sqrt(1 - 0.5**2 / heavy) - 1))]:
        [(x, delta_f)] = [block.T for block in blocks(f"out/figures/delta_f_{name}.dat").values()]
        jump = np.argmax(np.abs(np.diff(delta_f)))
        assert edge - 1e-4 < x[jump] < edge < x[jump + 1] < edge + 1e-4


def test_a_script_redraws_its_figure(paper):
    for ending in ("gp", "dat"):
        shutil.copy(paper / f"figures/friction.{ending}", ".")
    write("friction.gp", Path("friction.gp").read_text().replace("wall velocity v", "speed"))
    done = subprocess.run(["gnuplot", "friction.gp"], capture_output=True, text=True, check=True)
    assert done.stderr == ""
    assert "speed" in words_in("friction.svg") and Path("friction.pdf").exists()


def test_the_terminal_shows_deviations_from_the_reference():
    write("r.toml", QUICK + "case.one = {}\ncase.two.process.tt_gg.scale = 2\n")
    tables = wallflow("run", "r.toml", "--out", "out").stdout.split("\n\n")
    rows = read_table("out/friction.tsv")
    old, new, doubled = (friction(rows, v=0.4, case=case, strategy=strategy)
                         for case, strategy in [("one", "OF"), ("one", "NF"), ("two", "OF")])

    def check(table, first, second, deviation):
        assert [float(cell.rstrip("%")) for cell in row_of(table, "0.4")[1:]] == pytest.approx(
            [first, second, 100 * deviation], rel=5e-3)

    check(tables[0], old, new, new / old - 1)
    check(tables[2], old, doubled, doubled / old - 1)
    for arguments in (["run", "r.toml", "--out", "other", "--set", "report.reference=NF"],
                      ["report", "out", "--reference", "NF"]):
        cells = row_of(wallflow(*arguments).stdout, "0.4")
        assert float(cells[2].rstrip("%")) == pytest.approx(100 * (old / new - 1), rel=5e-3)
    assert "'NF'" in wallflow("report", "out", "--reference", "nf", status=2).stderr


def test_compare_sets_folders_side_by_side():
    first = friction(run(QUICK, out="a"), strategy="OF", v=0.4)
    second = friction(run(QUICK, "--set", "wall.width=8", out="b"), strategy="OF", v=0.4)
    run(TOP + 'strategy.third = { plugin = "old", order = 3, velocity = [0.4, 0.7] }', out="c")
    table = wallflow("compare", "a", "b", "c").stdout
    assert [float(cell.rstrip("%")) for cell in row_of(table, "0.4")[1:4]] == pytest.approx(
        [first, second, 100 * (second / first - 1)], rel=5e-3)
    assert "c (third)" in table and len(row_of(table, "0.7")) == 2
    assert "nowhere" in wallflow("compare", "a", "nowhere", status=2).stderr


def test_report_redraws_the_same_page_with_no_recipe_and_no_solve():
    run(QUICK + "delta_f.cut = { z = 0, p_z = { from = -2, to = 2 } }")
    before = {file: file.read_bytes() for file in Path("out").rglob("*.*") if file.suffix != ".pdf"}
    os.remove("recipe.toml")
    os.remove("out/report.html")
    shutil.rmtree("out/figures")
    wallflow("report", "out")
    for file, content in before.items():
        assert file.name.startswith(".") or file.read_bytes() == content


def test_the_figures_say_the_same_on_any_number_of_threads():
    def figures(threads):
        run(QUICK, "--threads", threads, out=threads)
        return {file.name: words_in(file) for file in Path(threads).glob("figures/*.svg")}
    alone = figures("1")
    assert len(alone) > 2  # Fewer would go to one gnuplot anyway.
    assert figures("2") == alone


def test_without_gnuplot_the_numbers_are_still_written():
    done = wallflow("run", write("r.toml", QUICK), "--out", "out", env={"PATH": "/nonexistent"})
    assert "warning" in done.stderr and "gnuplot is not installed" in done.stderr
    assert {file.suffix for file in Path("out/figures").iterdir()} == {".dat", ".gp"}
    assert "0.021909" in Path("out/report.html").read_text()


def test_failures_are_shown_and_the_rest_is_drawn():
    recipe = write("r.toml", QUICK + "case.good = {}\ncase.bad.process.tt_gg.enabled = false")
    done = wallflow("run", recipe, "--out", "out", status=1)
    assert "needs_collisions" in done.stdout and "gnuplot" not in done.stderr
    assert "is in no process" in Path("out/report.html").read_text()
    assert np.isnan(blocks("out/figures/friction.dat")["bad | OF"][:, 1]).all()
    assert "good" in words_in("out/figures/friction.svg")


HOSTILE = ["<script>alert(1)</script>", "'`touch hit`\"", "a_b^c{d}@e~\\", "../../up", "a\tb\nc",
           "=1+1", "&#x0;&amp;]]>", "';system('touch hit');'", "%s%n#$data", "Ünï δ"]


def test_a_users_text_stays_text():
    quote = json.dumps
    recipe = f"title = {quote(' '.join(HOSTILE))}\n" + TOP + "".join(
        f'strategy.{quote(text)} = {{ plugin = "old", order = {1 + n % 2} }}\n'
        f"case.{quote(text)} = {{}}\n" for n, text in enumerate(HOSTILE))
    recipe += f"case.last.delta_f.{quote(HOSTILE[3])} = {{ z = 0, p_z = {{ from = 1, to = 2 }} }}"
    done = wallflow("run", write("in/r.toml", recipe), "--out", "in/deep/out")
    assert "gnuplot" not in done.stderr and "\t" not in done.stdout
    for script in Path("in/deep/out/figures").glob("friction.gp"):
        subprocess.run(["gnuplot", script.name], cwd=script.parent, check=True)
    files = [file for file in Path().rglob("*") if file.is_file() and file.name != "r.toml"]
    assert all(re.fullmatch(r"in/deep/out/(figures/)?[.\w-]+", str(file), re.A) for file in files)
    assert not list(Path().rglob("hit"))

    shown = [text.replace("\t", "\\t").replace("\n", "\\n") for text in HOSTILE]
    assert set(shown) <= set(words_in("in/deep/out/figures/friction.svg"))
    assert all(words_in(svg) for svg in files if svg.suffix == ".svg")
    with Browser() as browser:
        check_page(browser, "in/deep/out", 375)
        assert browser.evaluate("document.title") == " ".join(shown)
        assert set(shown) <= set(browser.evaluate(
            "[...document.querySelectorAll('th')].map(cell => cell.textContent)"))


def test_a_grid_of_delta_f_integrates_to_the_profile():
    p, weight = np.polynomial.legendre.leggauss(40)
    p, weight = 30 * ((p + 1) / 2)**2, 30 * (p + 1) / 2 * weight
    run(QUICK + f"delta_f.all = {{ velocity = 0.4, strategies = 'OF', z = 0, "
                f"p_perp = {p.tolist()}, p_z = {(-p).tolist() + p.tolist()} }}")
    with h5py.File("out/results.h5") as file:
        [sample] = [sample["arrays"] for sample in file["samples"].values()]
        delta_f = sample["delta_f"][0]
        energy = np.hypot(sample["p_perp"][:][:, None], sample["p_z"][:])
    condensate = (weight * p) @ (delta_f / (2 * energy)) @ np.tile(weight, 2) / (4 * np.pi**2)
    [row] = [row for row in read_table("out/profiles.tsv") if float(row["z"]) == 0
             and (row["strategy"], row["species"], row["v"]) == ("OF", "top", "0.4")]
    assert 12 * 0.75 * 0.15 * condensate == pytest.approx(float(row["F"]), rel=1e-4)


def test_a_slice_follows_an_override_of_the_velocity():
    recipe = write("r.toml", QUICK + "delta_f.cut = { velocity = 0.2, z = { from = -1, to = 1 }, "
                                     "p_z = 1 }")
    done = wallflow("run", recipe, "--out", "out", "--set", "wall.velocity=0.3")
    assert "taken at v = 0.3" in done.stderr
    wallflow("run", "out/recipe.toml", "--out", "again")
    assert Path("again/figures/delta_f_cut.dat").read_text() == Path(
        "out/figures/delta_f_cut.dat").read_text()


@pytest.mark.parametrize("keys, words", [
    ("delta_f.a = { z = 0 }", "delta_f.a.p_z"),
    ("delta_f.a = { z = 0, pz = 1 }", "'p_z'"),
    ("delta_f.a = { z = 0, p_z = { from = 1, to = 1 } }", "above"),
    ("delta_f.a = { z = 0, p_z = 1, p_perp = -1 }", "at least 0"),
    ("delta_f.a = { z = 0, p_z = 1, strategies = ['FS'] }", "'FS'"),
    ("delta_f.a = { z = 0, p_z = 1, species = 'tpo' }", "'top'"),
    ("delta_f.a = { z = { from = 0, to = 1, points = 9999 }, "
     "p_z = { from = 0, to = 1, points = 9999 } }", "at most"),
    ("report.reference = 'FS'", "report.reference")])
def test_refusals(keys, words):
    message = refusal(QUICK + keys)
    assert words in message and "recipe.toml:7" in message
