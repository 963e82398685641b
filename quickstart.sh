#!/bin/sh
# ./quickstart.sh        installs what is missing, builds wallflow and runs the paper's recipe
# ./quickstart.sh test   builds the tests too, and runs them all
# ./quickstart.sh tools  only installs: all of the above needs, and the linters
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

install_missing() {
  if ! command -v apt-get > /dev/null; then
    echo "With no apt-get here, make sure that you have your system's equivalents of:" $packages
    return
  fi
  missing=""
  for package in $packages; do
    if ! dpkg-query -W -f='${Status}' "$package" 2> /dev/null | grep -q 'ok installed'; then
      missing="$missing $package"
    fi
  done
  [ -n "$missing" ] || return 0
  as_root=""
  if [ "$(id -u)" != 0 ]; then
    as_root=sudo
    if ! command -v sudo > /dev/null; then
      echo "Install these packages as root, and start again: apt-get install$missing" >&2
      exit 1
    fi
  fi
  echo "Installing$missing"
  $as_root apt-get update || echo "The package lists could not be updated; trying the old ones" >&2
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $missing
}

install_missing
[ "$task" != tools ] || exit 0

# A compiler takes up to 1 GB, so memory may allow fewer jobs than there are cores.
jobs=$(nproc)
gigabytes=$(awk '/^MemAvailable/ { print int($2 / 1048576) + 1 }' /proc/meminfo)
[ "${gigabytes:-$jobs}" -ge "$jobs" ] || jobs=$gigabytes

# A build folder that is there already keeps its generator and its settings.
[ -f build/CMakeCache.txt ] || export CMAKE_GENERATOR=Ninja
cmake -S . -B build

if [ "$task" = test ]; then
  cmake --build build --parallel "$jobs"
  ctest --test-dir build --output-on-failure --parallel "$jobs"
else
  cmake --build build --parallel "$jobs" --target wallflow_product
  build/bin/wallflow run configs/paper.toml
  echo "The program is $PWD/build/bin/wallflow"
  echo "The results are in $PWD/results/paper: open report.html there"
fi
