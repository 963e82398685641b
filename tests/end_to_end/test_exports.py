"""The shared libraries export what the public headers declare, and little else."""
import re
import subprocess

import pytest
from conftest import BUILD, SOURCE

# Two that Parameter calls, three guards that must be one to a process, and one that would put the
# formula parser into every amplitude.
SHARED_INTERNALS = {"declare", "declarations", "QuietGsl", "SerialBlas", "parser_mutex",
                    "of_couplings"}


def exported(library):
    """Each symbol's name, without its arguments."""
    table = subprocess.run(["nm", "--dynamic", "--defined-only", "--demangle", library],
                           capture_output=True, text=True, check=True).stdout
    lines = [line.split(maxsplit=2)[2] for line in table.splitlines()]
    return {re.sub(r"^(typeinfo( name)?|vtable) for |\[abi:\w+\]|\(.*", "", line) for line in lines}


def declared(folder):
    """The classes and functions that its public headers mark for export."""
    text = "".join(file.read_text() for file in SOURCE.glob(f"{folder}/include/wallflow/*.hpp"))
    return {*re.findall(r"^(?:class|struct) WALLFLOW_API (\w+)", text, re.M),
            *re.findall(r"^WALLFLOW_API [^(]*?(\w+)\(", text, re.M)}


def owners(names):
    """The class that each belongs to, or the function itself."""
    assert [name for name in names if not name.startswith("wallflow::")] == []
    return {name.replace("::internal::", "::").split("::")[1] for name in names}


def test_the_sdk_exports_its_public_headers():
    found = owners(exported(BUILD / "lib/libwallflow_sdk.so"))
    assert found <= declared("sdk") | SHARED_INTERNALS
    # The exceptions are all inline.
    assert declared("sdk") - found <= {"InputError", "Failure", "ConvergenceFailure"}


def test_the_framework_exports_its_api():
    found = owners(exported(BUILD / "lib/libwallflow_framework.so"))
    # A class of the SDK's leaves its type and its inline members wherever it is used.
    assert found - declared("sdk") == declared("framework") >= {"run_recipe", "load_results"}


@pytest.mark.parametrize("name", ["sdk", "framework"])
def test_a_library_is_named_for_its_abi(name):
    header = (SOURCE / "sdk/include/wallflow/plugin.hpp").read_text()
    [abi] = re.findall(r"abi_version = (\d+)", header)
    headers = subprocess.run(["objdump", "-p", BUILD / f"lib/libwallflow_{name}.so"],
                             capture_output=True, text=True, check=True).stdout
    assert re.findall(r"SONAME +(\S+)", headers) == [f"libwallflow_{name}.so.{abi}"]
