#!/bin/sh
# ./quickstart.sh        gets what is missing, builds wallflow and runs the paper's recipe
# ./quickstart.sh test   builds the tests too, and runs them all
# ./quickstart.sh tools  only installs, on Debian: all of the above needs, and the linters
set -eu
cd "$(dirname "$0")"

packages="build-essential cmake ninja-build pkg-config libboost-dev libtomlplusplus-dev libgsl-dev
  libspdlog-dev doctest-dev libopenblas-dev liblapacke-dev libtbb-dev libcli11-dev
  nlohmann-json3-dev libhdf5-dev libmuparser-dev gnuplot-nox fonts-dejavu-core libopenmpi-dev
  openmpi-bin pybind11-dev python3-dev python3-numpy"
for_tests="git file time python3-pytest python3-scipy python3-h5py python3-setuptools python3-venv
  python3-wheel python3-pip python3-skbuild python3-pandas chromium poppler-utils"
linters="clang-format clang-tidy flake8 mypy"

task=${1:-run}
case $task in
  run) ;;
  test) packages="$packages $for_tests" ;;
  tools) packages="$packages $for_tests $linters" ;;
  *) sed -n '2,4s/^# //p' "$(basename "$0")" >&2; exit 2 ;;
esac

has() { command -v "$1" > /dev/null; }

# Whether CMake finds all that the task needs, wherever that came from.
can_build() {
  has cmake && [ "$task" != tools ] || return 1
  trial=$(mktemp -d)
  found=0
  cmake -S . -B "$trial" -DWALLFLOW_MPI=OFF -DWALLFLOW_PYTHON=OFF \
    -DWALLFLOW_TESTS="$([ "$task" = test ] && echo ON || echo OFF)" > /dev/null 2>&1 || found=1
  if [ "$task" = test ] && [ "$found" = 0 ]; then
    "$(sed -n 's/^WALLFLOW_TEST_PYTHON:[A-Z]*=//p' "$trial/CMakeCache.txt")" \
      -c 'import h5py, pytest, scipy' 2> /dev/null || found=1
  fi
  rm -rf "$trial"
  return $found
}

# sudo is tried only where it needs no password, or where an administrator can type theirs.
may_use_sudo() {
  has sudo && { sudo -n true 2> /dev/null || { [ -t 0 ] && id -Gn | grep -qwE 'sudo|admin|wheel'; }; }
}

from_debian() {
  has apt-get && has dpkg-query || return 1
  missing=""
  for package in $packages; do
    if ! dpkg-query -W -f='${Status}' "$package" 2> /dev/null | grep -q 'ok installed'; then
      missing="$missing $package"
    fi
  done
  if [ -n "$missing" ]; then
    as_root=""
    if [ "$(id -u)" != 0 ]; then
      may_use_sudo || return 1
      as_root=sudo
    fi
    echo "Installing$missing"
    $as_root apt-get update || echo "The package lists could not be updated; trying the old ones" >&2
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $missing ||
      return 1
  fi
  [ "$task" = tools ] || can_build  # an older release's packages may be too old
}

# Makes the environment in build-env/, and starts this script again inside it.
from_conda() {
  conda=$(command -v micromamba || command -v mamba || command -v conda ||
    echo "${MAMBA_EXE:-${CONDA_EXE:-}}")
  [ -n "$conda" ] && [ "$task" != tools ] && [ "${CONDA_PREFIX:-}" != "$PWD/build-env" ] || return 1
  if [ ! -f build-env/complete ]; then
    echo "Making a conda environment in $PWD/build-env"
    rm -rf build-env
    CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true \
      "$conda" env create --prefix "$PWD/build-env" --file environment.yml || return 1
    touch build-env/complete
  fi
  case $(basename "$conda") in
    conda) exec "$conda" run --no-capture-output --prefix "$PWD/build-env" ./quickstart.sh "$task" ;;
    *) exec "$conda" run --prefix "$PWD/build-env" ./quickstart.sh "$task" ;;
  esac
}

if ! { { [ -n "${CONDA_PREFIX:-}" ] && can_build; } || from_debian || can_build || from_conda; }; then
  echo "Install Miniforge (it needs no root) and start again, or have these Debian packages or" \
    "their like installed:" ${missing:-$packages} >&2
  exit 1
fi
[ "$task" != tools ] || exit 0

# A compiler takes up to 1 GB, so memory may allow fewer jobs than there are cores.
jobs=$(nproc 2> /dev/null || getconf _NPROCESSORS_ONLN)
gigabytes=$(awk '/^MemAvailable/ { print int($2 / 1048576) + 1 }' /proc/meminfo 2> /dev/null || true)
[ "${gigabytes:-$jobs}" -ge "$jobs" ] || jobs=$gigabytes

# A build folder that is there already keeps its generator and its settings.
if [ ! -f build/CMakeCache.txt ] && has ninja; then
  export CMAKE_GENERATOR=Ninja
fi

if [ "$task" = test ]; then
  cmake -S . -B build -DWALLFLOW_TESTS=ON
  cmake --build build --parallel "$jobs"
  ctest --test-dir build --output-on-failure --parallel "$jobs"
else
  cmake -S . -B build
  cmake --build build --parallel "$jobs" --target wallflow_product
  build/bin/wallflow run configs/paper.toml
  echo "The program is $PWD/build/bin/wallflow"
  echo "The results are in $PWD/results/paper: open report.html there"
  if [ "${CONDA_PREFIX:-}" = "$PWD/build-env" ]; then
    echo "For figures and Python, activate the conda environment $PWD/build-env first"
  fi
fi
