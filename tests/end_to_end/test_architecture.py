"""Includes go one way, as docs/contributing.md says."""
import re

from conftest import SOURCE

# Each folder of the framework may include those before it.
LAYERS = ("base physics loader recipe data setup report io pipeline export scan cli stages"
          " api").split()


def includes(folder):
    found = [(file, name) for file in (SOURCE / folder).rglob("*.?pp")
             for name in re.findall(r'^#include "(.*)"', file.read_text(), re.M)]
    assert found
    return found


def test_the_frameworks_folders_form_layers():
    assert {path.name for path in SOURCE.glob("framework/*/") if path.is_dir()} == {
        *LAYERS, "include"}
    for height, layer in enumerate(LAYERS):
        for file, name in includes(f"framework/{layer}"):
            assert name.split("/")[0] in ["wallflow", *LAYERS[:height + 1]], (file, name)


def test_physics_is_apart():
    for file, name in includes("framework/physics/thermodynamics"):
        assert not re.match(r"physics/(hydro|wall|collisions)|wallflow/strategy", name), file
    for file, name in includes("framework/physics/hydrodynamics"):
        assert not re.match(r"physics/(wall|collisions)|wallflow/strategy", name), file
    for file, name in includes("framework/physics"):
        assert not re.match(r"base/(files|log|platform)", name), file


def test_calls_that_only_linux_has_are_in_one_folder():
    linux = re.compile(r"prctl|/proc/|sched_[gs]et|mallopt|flock\(|_np\(|SOCK_CLOEXEC|MSG_NOSIGNAL")
    found = {file.parent for folder in ("framework", "sdk", "plugins", "python")
             for file in (SOURCE / folder).rglob("*.?pp") if linux.search(file.read_text())}
    assert found == {SOURCE / "framework/base/platform"}


def test_public_headers_include_only_public_ones():
    for file, name in includes("sdk/include") + includes("framework/include"):
        assert "internal" in file.parts[-2] or re.fullmatch(r"wallflow/\w+\.hpp", name), file
