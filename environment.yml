# All that wallflow needs to be built, run and tested, with no root:
#   conda env create -f environment.yml
name: wallflow
channels:
  - conda-forge
  - nodefaults
dependencies:
  - binutils
  - c-compiler
  - cxx-compiler
  - cmake >=3.25
  - ninja
  - make
  - pkg-config
  - cli11
  - gsl
  - hdf5
  - libboost-headers
  - libiconv
  - muparser
  - nlohmann_json
  - openblas
  - spdlog
  - tbb-devel
  - tomlplusplus
  - gnuplot
  - font-ttf-dejavu-sans-mono
  - mpich
  - python
  - numpy
  - pybind11
  # For the tests.
  - doctest
  - git
  - h5py
  - pandas
  - pip
  - pytest
  - scikit-build
  - scipy
  - setuptools
  - wheel
