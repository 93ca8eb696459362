# Everything that scripts/run and scripts/test need, for a machine on which you are not root. See docs/install.md.
name: microtube
channels:
  - conda-forge
  - nodefaults
dependencies:
  # Tools
  - binutils
  - gcc
  - gxx
  - cmake >=4
  - make
  - pkg-config
  # Libraries
  - eigen >=5
  - fmt >=12
  - hdf5
  - libboost-devel
  - libiconv
  - minizip
  - nlohmann_json
  - pugixml
  - tomlplusplus
  - uchardet
  - xsimd
  - zlib
  # The Python package and the plots
  - python >=3.11
  - h5py
  - matplotlib-base
  - numpy
  - pybind11
  # The tests
  - gmock
  - gtest
  - h5netcdf
  - joblib
  - openpyxl
  - pandas
  - pytest
  - python-build
  - rapidcheck
  - scipy
  - setuptools
  - wheel
  - xarray
  - xlsxwriter
