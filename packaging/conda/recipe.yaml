# rattler-build build --recipe packaging/conda --channel conda-forge --output-dir packages
package:
  name: wallflow
  version: 0.2.0

source:
  path: ../..

build:
  number: 0
  script:
    - >-
      cmake ${CMAKE_ARGS} -S . -B build -G Ninja -DCMAKE_BUILD_TYPE=Release
      -DCMAKE_INSTALL_PREFIX="${PREFIX}" -DWALLFLOW_TESTS=OFF -DWALLFLOW_MPI=OFF
      -DPython_EXECUTABLE="${PYTHON}" -DWALLFLOW_PYTHON_DIR="${SP_DIR#${PREFIX}/}/wallflow"
      -DCMAKE_REQUIRE_FIND_PACKAGE_pybind11=ON
    - cmake --build build --parallel "${CPU_COUNT}"
    - cmake --install build --strip

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ compiler('cxx') }}
    - ${{ stdlib('c') }}
    - cmake >=3.25
    - ninja
    - pkg-config
  host:
    - cli11
    - fmt
    - gsl
    - hdf5
    - libboost-headers
    - libiconv
    - libopenblas
    - muparser
    - nlohmann_json
    - openblas
    - pybind11
    - python
    - spdlog
    - tbb-devel
    - tomlplusplus
  run:
    - gnuplot
    - libopenblas
    - numpy
    - python

tests:
  - script:
      - wallflow example singlet_transition
      - wallflow transition singlet_transition.toml
      - python -c "import wallflow; assert wallflow.load('results/singlet_transition').ok"

about:
  summary: From a model to its bubble wall's speed and its gravitational waves
  license: MIT AND GPL-3.0-or-later
  license_file: LICENSE
