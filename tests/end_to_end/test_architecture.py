"""Includes go one way, as docs/contributing.md says."""
import re

from conftest import SOURCE

# Each folder of the framework may include those before it.
LAYERS = ("base physics loader recipe results collisions setup run velocity report output export scan "
          "library cli").split()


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


def test_public_headers_include_only_public_ones():
    for file, name in includes("sdk/include") + includes("framework/include"):
        assert "internal" in file.parts[-2] or re.fullmatch(r"wallflow/\w+\.hpp", name), file
