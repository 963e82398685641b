"""The Python package, as the build tree has it."""
import ctypes
import importlib
import os
import re
import signal
import subprocess
import sys
import time
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from conftest import BUILD, FOR_PYTHON, SOURCE, friction, read_table, run, write

PACKAGES = BUILD / "lib" / "python3" / "dist-packages"
ENVIRONMENT = {**FOR_PYTHON, "PYTHONPATH": str(PACKAGES)}
sys.path.insert(0, str(PACKAGES))
if not PACKAGES.exists():
    pytest.skip("built without Python", allow_module_level=True)
wallflow = importlib.import_module("wallflow")

TOP = """
wall = { plugin = "tanh", velocity = [0.2, 0.4] }
species = { top = {}, gluon = {} }
process.tt_gg = {}
strategy.OF.plugin = "old"
"""
YUKAWA = {"plasma": {"temperature": 8},
          "model": {"outside": [0.4], "inside": [27], "parameters": {"y": 0.55}},
          "strategy": {"LTE": {"plugin": "equilibrium"}}}
AS_FORMULA = {"model.plugin": "formula", "model.potential":
              "-4.5*pi^2*T^4/90 + (-1.2 + 1.2*y)*T^2*phi/24 + (1 + (0.1 + 4*y^2)*T^2/24)*phi^2/2"
              " - 1.2*phi^3/6 + 0.1*phi^4/24"}


def potential(fields, T, y):
    phi = fields  # so that the result is an array of one, as WallGo's models give it
    return (-4.5 * np.pi**2 * T**4 / 90 + (-1.2 + 1.2 * y) * T**2 * phi / 24
            + (1 + (0.1 + 4 * y**2) * T**2 / 24) * phi**2 / 2 - 0.2 * phi**3 + phi**4 / 240)


def test_a_path_a_dict_and_a_stored_folder_give_the_programs_numbers():
    expected = friction(run(TOP, "--set", "wall.width=7"), v=0.4)
    changes = {"wall.width": np.int64(7), "wall.velocity": np.array([0.2, 0.4])}
    for results in (wallflow.run("recipe.toml", set=changes), wallflow.load("out"),
                    wallflow.run(tomllib.loads(TOP), set=changes, out=Path("again"), threads=1)):
        assert results.ok and results["friction"].dtype == float
        [found] = results.where(species="total", v=0.4)["friction"]
        assert found == results.summary["points"][1]["friction"]  # with all its digits
        assert float(f"{found:.10g}") == expected
        [profile] = results.samples("profile", v=0.4)
        area = np.diff(profile["z"]) @ (profile["F"][1:] + profile["F"][:-1]) / 2
        assert area == pytest.approx(expected, rel=1e-4)
    assert read_table("again/friction.tsv") == read_table("out/friction.tsv")


def test_delta_f_comes_as_a_grid():
    results = wallflow.run(tomllib.loads(TOP), set={"delta_f.a": {"z": [0, 1], "p_z": range(3)}})
    [sample] = results.samples("delta_f", label="a", species="top")
    assert sample["delta_f"].shape == (2, 1, 3) and list(sample["z"]) == [0, 5]


def test_errors_are_exceptions():
    recipe = tomllib.loads(TOP)
    for changes, words in [({"wall.widht": 1}, "did you mean 'width'"),
                           ({"wall.velocity": float("nan")}, "wall.velocity"),
                           ({"wall.width": None}, "NoneType"), ({"wall.width": True}, "expected")]:
        with pytest.raises(wallflow.InputError, match=words):
            wallflow.run(recipe, set=changes)
    for call in (wallflow.run, wallflow.load):
        with pytest.raises(wallflow.InputError, match="nowhere"):
            call("nowhere")
    recipe["case"] = {"good": {}, "bad": {"process": {"tt_gg": {"enabled": False}}}}
    with pytest.raises(wallflow.Failure, match="needs_collisions") as failure:
        wallflow.run(recipe)
    for results in (failure.value.results, wallflow.run(recipe, check=False)):
        assert not results.ok
        assert list(np.isnan(results["friction"])) == list(results["case"] == "bad")


def test_a_function_gives_its_formulas_velocity():
    by_function = wallflow.velocity(YUKAWA, potential=potential, out="out")
    by_formula = wallflow.velocity(YUKAWA, set=AS_FORMULA)
    assert by_function["v_w"] == pytest.approx(by_formula["v_w"], abs=1e-5)
    assert by_function["v_lte"] == pytest.approx([0.43452], abs=2e-4)
    [curve] = wallflow.load("out").samples("pressure")
    assert np.nanmin(curve["pressure"]) < 0 < np.nanmax(curve["pressure"])


def test_a_function_gets_each_of_its_fields():
    def two_fields(fields, T, y):
        return potential(fields[0], T, y) + 50 * (fields[1] - 3)**2

    model = {"model.fields": ["phi", "s"], "model.outside": [0.4, 3], "model.inside": [27, 3]}
    assert wallflow.velocity(YUKAWA, potential=two_fields, set=model)["v_lte"] == pytest.approx(
        [0.43452], abs=2e-4)


def test_labels_and_ids_come_back_as_they_went_in():
    labels = ["+OF", "#1", "=a", "'-b", "'c"]
    recipe = {**tomllib.loads(TOP), "case": {"@x": {}},
              "strategy": {label: {"plugin": "old"} for label in labels}}
    results = wallflow.run(recipe, set={"wall.velocity": 0.4})
    assert list(results.where(case="@x", species="total")["strategy"]) == labels

    for n, ids in enumerate([labels + ['"q"'], ["1e3", "+2"], ["1", "2.0"], [" a ", "b\tc"]]):
        points = {"id": ids, "#n": range(len(ids)), "wall.velocity": [0.4] * len(ids)}
        rows = wallflow.scan(tomllib.loads(TOP), points, out=str(n)).where(species="total")
        assert list(rows["id"]) == ids and list(rows["#n"]) == list(points["#n"])
        if n < 2:
            assert list(wallflow.load(str(n)).where(species="total")["id"]) == ids
    with pytest.raises(wallflow.InputError, match="point 2 has no values"):
        wallflow.scan(recipe, {"wall.vev": [100, None]})


def test_pandas_values_serve_as_plain_ones():
    pd = pytest.importorskip("pandas")
    recipe = tomllib.loads(TOP)
    frame = pd.DataFrame({"wall.width": [7, 3], "wall.velocity": [0.25, 0.5], "note": [1, None]},
                         index=pd.Index(["#1", "#2"], name="id")).convert_dtypes()
    plain = list(wallflow.run(recipe, set={"wall.width": 7, "wall.velocity": 0.25})["friction"])
    speeds = frame["wall.velocity"][:1]
    for changes in (frame.drop(columns="note").iloc[0],
                    frame.iloc[:, :2].astype(float).to_records(index=False)[0],
                    *({"wall.width": np.longdouble(7), "wall.velocity": values}
                      for values in (speeds, speeds.array, pd.Index(speeds), np.float32(0.25)))):
        assert list(wallflow.run(recipe, set=changes)["friction"]) == plain
    assert list(wallflow.scan(recipe, frame).where(id="#1")["friction"]) == plain
    with pytest.raises(wallflow.InputError, match="wall.width"):
        wallflow.run(recipe, set={"wall.width": pd.NA})


def test_the_host_keeps_its_gsl_error_handler():
    script = """
import ctypes, ctypes.util
gsl = ctypes.CDLL(ctypes.util.find_library("gsl"))
handler = ctypes.CFUNCTYPE(None)(lambda: print("handled"))
gsl.gsl_set_error_handler(handler)
import wallflow
gsl.gsl_sf_log(ctypes.c_double(-1))
"""
    done = subprocess.run([sys.executable, "-B", "-c", script], capture_output=True, text=True,
                          env={**ENVIRONMENT, "PATH": "/usr/bin:/sbin"})
    assert "handled" in done.stdout, done.stderr

    gsl = ctypes.CDLL(wallflow._core.__file__)  # and so the very GSL that it is linked to
    gsl.gsl_set_error_handler.restype = ctypes.c_void_p
    heard = []
    handler = ctypes.CFUNCTYPE(None)(lambda: heard.append(1))

    def with_an_error(fields, T, y):
        gsl.gsl_sf_log(ctypes.c_double(-1))
        return potential(fields, T, y)

    before = gsl.gsl_set_error_handler(handler)
    try:
        with ThreadPoolExecutor(2) as pool:
            assert all(pool.map(lambda _: wallflow.velocity(YUKAWA, potential=with_an_error).ok,
                                range(3)))
        with pytest.raises(wallflow.InputError):
            wallflow.run({"wall": {}})
        assert not heard
        gsl.gsl_sf_log(ctypes.c_double(-1))
        assert heard
    finally:
        gsl.gsl_set_error_handler(ctypes.c_void_p(before))


def test_what_a_potential_raises_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        wallflow.velocity(YUKAWA, potential=lambda fields, T, y: 1 / 0, threads=2)
    with pytest.raises(TypeError):
        wallflow.velocity(YUKAWA, potential=lambda fields, T, y: None)
    with pytest.raises(wallflow.Failure, match="NaN"):
        wallflow.velocity(YUKAWA, potential=lambda fields, T, y: np.nan)


def test_a_scan_equals_single_runs():
    recipe = tomllib.loads(TOP)
    columns = {"id": ["007", 'a "b",\tc'], "wall.width": np.array([3.25, -1]),
               "wall.velocity": [[0.1, 0.3], 0.5]}
    rows = [dict(zip(columns, row)) for row in zip(*columns.values())]
    single = wallflow.run(recipe, set={"wall.width": 3.25, "wall.velocity": [0.1, 0.3]})
    for results in (wallflow.scan(recipe, columns, out="out"), wallflow.scan(recipe, rows),
                    wallflow.load("out")):
        assert list(results.where(id="007")["friction"]) == list(single["friction"])
        assert np.isnan(results["friction"][-1]) and "wall.width" in results.errors[0]
    from_file = wallflow.scan(recipe, write("points.csv", "wall.width\n3.25\n"),
                              set={"wall.velocity": [0.1, 0.3]})
    assert list(from_file["friction"]) == list(single["friction"])


def test_a_scan_of_a_function_resumes_only_with_that_function():
    points = {"model.parameters.y": [0.55, 0.552]}

    def counted(fields, T, y, fail=False):
        with open("calls", "a") as calls:
            print(y, file=calls)
        if fail and y > 0.55:
            raise KeyboardInterrupt
        return potential(fields, T, y)

    with pytest.raises(KeyboardInterrupt):
        wallflow.scan(YUKAWA, points, potential=lambda *a, y: counted(*a, y, True), out="out")
    with pytest.raises(wallflow.InputError, match="unfinished"):
        wallflow.load("out")
    Path("calls").unlink()
    results = wallflow.scan(YUKAWA, points, potential=counted, out="out")
    calls = Path("calls").read_text().split()
    assert calls.count("0.55") < 10 < calls.count("0.552")
    assert results["v_w"] == pytest.approx(wallflow.scan(YUKAWA, points, set=AS_FORMULA)["v_w"],
                                           abs=1e-5)
    with pytest.raises(wallflow.InputError, match="another scan.*the function"):
        wallflow.scan(YUKAWA, points, potential=lambda *a, y: 1.01 * potential(*a, y), out="out")


@pytest.mark.parametrize("threads", [1, 2])
def test_a_function_that_hangs_or_crashes_costs_only_its_point(threads):
    def moody(fields, T, y):
        if y == 0.551:
            os.kill(os.getpid(), signal.SIGSEGV)
        while y == 0.552:
            pass
        if y == 0.553:
            os._exit(3)
        return potential(fields, T, y)

    wallflow.run(write("r.toml", TOP))  # so that this process has other threads
    results = wallflow.scan(YUKAWA, {"model.parameters.y": [0.551, 0.55, 0.552, 0.553, 0.55]},
                            potential=moody, time_limit=4, threads=threads)
    assert list(results["outcome"]) == ["crashed", "deflagration", "timeout", "crashed",
                                        "deflagration"]
    assert results["v_w"][1] == results["v_w"][4] == approx_speed()
    assert results.units["T_plus"] == "GeV" and "wall's speed" in results.meanings["v_w"]


def approx_speed():
    return pytest.approx(wallflow.velocity(YUKAWA, set=AS_FORMULA)["v_w"][0], abs=1e-5)


def test_an_exception_in_a_scans_function_reaches_the_caller():
    class Local(Exception):
        pass

    def picky(fields, T, y):
        if y > 0.55:
            raise Local(y)
        return potential(fields, T, y)

    with pytest.raises(Local, match="0.552") as raised:
        wallflow.scan(YUKAWA, {"model.parameters.y": [0.55, 0.552]}, potential=picky)
    assert raised.traceback[-1].name == "picky"


@pytest.mark.parametrize("call", [
    "wallflow.run(recipe, set={'wall.velocity': np.linspace(0.1, 0.9, 9999)}, out='out')",
    "wallflow.scan(recipe, {'wall.width': np.linspace(1, 9, 9999)})"])
def test_ctrl_c_stops_a_long_call_and_leaves_the_package_usable(call):
    write("r.toml", TOP.replace('"old"', '"full"'))
    script = f"""
import signal, numpy as np, wallflow
signal.signal(signal.SIGINT, signal.default_int_handler)
recipe = "r.toml"
try:
    print(flush=True)
    {call}
except KeyboardInterrupt:
    print(wallflow.run(recipe, set={{"strategy.OF.plugin": "old"}}).ok)
"""
    with subprocess.Popen([sys.executable, "-B", "-c", script], env=ENVIRONMENT,
                          stdout=subprocess.PIPE, text=True) as child:
        try:
            child.stdout.readline()
            time.sleep(0.5)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=30)[0] == "True\n"
        finally:
            child.kill()
    assert not Path("out").exists()


def test_the_stubs_name_what_the_module_has():
    stubs = (SOURCE / "python/wallflow/_core.pyi").read_text()
    assert set(re.findall(r"^(?:def |class )?(\w+)[:(]", stubs, re.M)) == {
        name for name in dir(wallflow._core) if not name.startswith("_")}


@pytest.mark.filterwarnings("ignore:linearising")
def test_a_budget_comes_back_from_a_call_a_folder_and_a_scan():
    recipe = tomllib.loads(TOP)
    assert wallflow.run(recipe).budget is None
    budget = wallflow.run(recipe, budget=True, out="out").budget
    [rates] = budget[(budget["source"] == "rates") & (budget["v"] == 0.4)]
    [doubled] = wallflow.run(recipe, set={"process.tt_gg.scale": 2}).where(species="total", v=0.4)
    assert doubled["friction"] in (rates["low"], rates["high"])
    np.testing.assert_array_equal(wallflow.load("out").budget["low"], budget["low"])
    scanned = wallflow.scan(recipe, {"id": ["1", "2"], "couplings.alpha_s": [0.1, 0.12]},
                            budget=True).budget
    assert list(scanned["id"]) == ["1"] * len(budget) + ["2"] * len(budget)
