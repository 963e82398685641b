"""For `pip install .`: CMake builds wallflow, and installs all of it inside the Python package."""
import os
import re
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class CMakeBuild(build_ext):
    def build_extension(self, extension: Extension) -> None:
        module = Path(self.get_ext_fullpath(extension.name)).resolve()
        tree = Path(self.build_temp).resolve()
        # A compiler takes up to a gigabyte, so a large machine does not get a job for each core.
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(min(os.cpu_count() or 1, 8)))
        for arguments in (
                ["-S", str(ROOT), "-B", str(tree), "-DWALLFLOW_TESTS=OFF",
                 "-DWALLFLOW_PYTHON_DIR=.", f"-DPython_EXECUTABLE={sys.executable}",
                 "-DCMAKE_REQUIRE_FIND_PACKAGE_Python=ON",
                 "-DCMAKE_REQUIRE_FIND_PACKAGE_pybind11=ON"],
                ["--build", str(tree), "--parallel", jobs],
                ["--install", str(tree), "--strip", "--prefix", str(module.parent)]):
            subprocess.run(["cmake", *arguments], check=True)


[VERSION] = re.findall(r"project\(wallflow VERSION (\S+)",
                       (ROOT / "CMakeLists.txt").read_text(encoding="utf-8"))
setup(version=VERSION, ext_modules=[Extension("wallflow._core", [])],
      cmdclass={"build_ext": CMakeBuild}, options={"build": {"build_base": "build-pip"}})
