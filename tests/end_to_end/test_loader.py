"""Finding, loading, refusing and describing plugins."""
import shutil
from pathlib import Path

import pytest
from conftest import BUILD, SOURCE, linux_only, plugin_folder, refusal, wallflow, write
from recipes import OLD

TOP_LIBRARY = BUILD / "lib/wallflow/plugins/species_top.so"


def refusal_of(folder):
    return refusal(f'plugin_path = ["{folder}"]\n' + OLD)


@pytest.mark.parametrize("name, reason", [("other_abi", "ABI 9999"),
                                          ("no_stamp", "lacks the symbol wallflow_stamp")])
def test_a_library_that_is_no_plugin_of_this_release_is_refused(name, reason):
    message = refusal_of(plugin_folder(name))
    assert "recipe.toml:1: " in message and f"test_{name}.so" in message and reason in message


def test_a_name_cannot_be_taken_twice():
    Path("more").mkdir()
    shutil.copy(TOP_LIBRARY, "more/mine.so")
    message = refusal_of("more")
    assert "mine.so" in message and f"'top' is already taken by {TOP_LIBRARY.resolve()}" in message


def test_a_folder_may_be_named_twice_but_must_exist(monkeypatch):
    monkeypatch.setenv("WALLFLOW_PLUGIN_PATH", f"{TOP_LIBRARY.parent}::{plugin_folder('moody')}")
    wallflow("check", write("r.toml", f'plugin_path = "{plugin_folder("moody")}"\n' + OLD))
    assert "Misbehaves on request" in wallflow("plugins").stdout
    assert "cannot read the plugin folder" in refusal_of("absent")


@linux_only
def test_truncated_and_foreign_libraries_are_refused():
    whole = TOP_LIBRARY.read_bytes()
    needed = b"_ZN8wallflow7SpeciesD2Ev"
    assert needed in whole
    Path("more").mkdir()
    for content, reason in [(b"", "not a shared library"), (b"text " * 99, "not a shared library"),
                            (whole[:30], "truncated"), (whole[:5000], "truncated"),
                            (whole[:-1], "truncated"),
                            (whole[:18] + b"\x2b\0" + whole[20:], "another kind of machine"),
                            (whole.replace(needed, needed.upper()), "undefined symbol"),
                            (whole.replace(needed, needed[:-4] + b"D9Ev"), "another ABI"),
                            (whole.replace(b"_sdk.so.", b"_sdk.so9"), "another ABI")]:
        Path("more/bad.so").write_bytes(content)
        message = refusal_of("more")
        assert "bad.so is refused" in message and reason in message


def test_a_plugin_is_described_from_its_declarations():
    text = wallflow("plugins", "top").stdout
    assert all(part in text for part in ["y_t² φ²/2", "couplings.y_t", "default: 1", "2201.08220"])
    assert "did you mean 'tanh'" in wallflow("plugins", "tahn", status=2).stderr


def test_the_reference_page_is_current():
    page = (SOURCE / "docs/plugin-reference.md").read_text()
    assert page == wallflow("plugins", "--markdown").stdout, (
        "build/bin/wallflow plugins --markdown > docs/plugin-reference.md")


def test_a_new_kind_is_one_declaration(monkeypatch):
    monkeypatch.setenv("WALLFLOW_PLUGIN_PATH", str(plugin_folder("stranger")))
    assert wallflow("plugins").stdout.split("\n\n")[-1].split() == (
        "oracle plugins, for [oracle.LABEL] delphi Answers in riddles".split())
    assert "fee: what an answer costs" in wallflow("plugins", "delphi").stdout
    assert "## `[oracle.LABEL]`: oracle plugins" in wallflow("plugins", "--markdown").stdout
    assert "no strategy plugin" in refusal(OLD + '[strategy.ask]\nplugin = "delphi"')
    assert "no kind of plugin" in wallflow("new-plugin", "oracle", "x", status=2).stderr
