"""For `pip install .`: CMake builds wallflow, and installs all of it inside the Python package."""
import os
import re
import sys
from pathlib import Path

# Debian 12 lacks scikit-build-core, which an installation with no network would need.
from skbuild import setup

# A compiler takes up to a gigabyte, so a large machine does not get a job for each core.
os.environ.setdefault("CMAKE_BUILD_PARALLEL_LEVEL", str(min(os.cpu_count() or 1, 8)))
[VERSION] = re.findall(r"project\(wallflow VERSION (\S+)",
                       Path("CMakeLists.txt").read_text(encoding="utf-8"))
setup(version=VERSION, packages=["wallflow"], package_dir={"": "python"},
      cmake_install_dir="python/wallflow", cmake_install_target="install/strip",
      cmake_args=["-DWALLFLOW_TESTS=OFF", "-DWALLFLOW_PYTHON_DIR=.",
                  f"-DPython_EXECUTABLE={sys.executable}", "-DCMAKE_REQUIRE_FIND_PACKAGE_Python=ON",
                  "-DCMAKE_REQUIRE_FIND_PACKAGE_pybind11=ON"])
