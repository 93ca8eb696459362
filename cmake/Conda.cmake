# A folder that is first configured inside a conda environment takes its libraries and its Python from there. It goes on
# doing so when it is later built from another shell.

set(MICROTUBE_CONDA_PREFIX "$ENV{CONDA_PREFIX}" CACHE STRING "The conda environment to build against, if any")

# Otherwise the system's Python is preferred: the first on PATH is often a private one that lacks the system's modules.
set(MICROTUBE_PYTHON_HINTS /usr/bin)
if(NOT MICROTUBE_CONDA_PREFIX)
  return()
endif()

list(PREPEND MICROTUBE_PYTHON_HINTS ${MICROTUBE_CONDA_PREFIX}/bin)
list(APPEND CMAKE_PREFIX_PATH ${MICROTUBE_CONDA_PREFIX})
# The environment's compiler has a C library of its own, which the system's static libraries do not fit.
cmake_path(IS_PREFIX MICROTUBE_CONDA_PREFIX ${CMAKE_CXX_COMPILER} NORMALIZE compiler_is_from_conda)
if(compiler_is_from_conda)
  list(APPEND CMAKE_SYSTEM_IGNORE_PREFIX_PATH / /usr /usr/local)
endif()
