# The package microtube, importable from this folder of the build. Without its extension it still draws and loads.

option(MICROTUBE_EXTENSION "Build the Python extension, if Python's headers and pybind11 are found" ON)
option(MICROTUBE_WHEEL "Install only the extension and its libraries, as setup.py needs" OFF)
set(MICROTUBE_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the Python package goes, under the prefix")
set(MICROTUBE_DEBIAN_PYTHON "python3 (>= 3.9)" PARENT_SCOPE)

set(package ${CMAKE_CURRENT_BINARY_DIR}/microtube)
add_custom_target(microtube_python ALL ${CMAKE_COMMAND} -E copy_directory ${CMAKE_CURRENT_SOURCE_DIR}/microtube ${package})
if(NOT MICROTUBE_EXTENSION)
  return()
endif()

find_program(Python_EXECUTABLE python3 HINTS ${MICROTUBE_PYTHON_HINTS})
find_package(Python 3.9 QUIET COMPONENTS Interpreter Development.Module)
find_path(PYBIND11_INCLUDE_DIR pybind11/pybind11.h HINTS ${Python_SITELIB}/pybind11/include)
if(NOT Python_FOUND OR NOT PYBIND11_INCLUDE_DIR)
  set(missing "The Python extension needs Python's headers and pybind11 (Debian: python3-dev, pybind11-dev)")
  if(MICROTUBE_WHEEL)
    message(FATAL_ERROR "${missing}")
  endif()
  message(STATUS "${missing}; building without it")
  return()
endif()

Python_add_library(microtube_extension MODULE WITH_SOABI extension.cpp)
target_include_directories(microtube_extension PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(microtube_extension SYSTEM PRIVATE ${PYBIND11_INCLUDE_DIR})
target_link_libraries(microtube_extension PRIVATE microtube_library microtube_options)
target_compile_options(microtube_extension PRIVATE -O0)  # It only passes calls on, and so compiles faster.
set_target_properties(microtube_extension PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}
                      CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
add_dependencies(microtube_python microtube_extension)

math(EXPR next_minor "${Python_VERSION_MINOR} + 1")
set(MICROTUBE_DEBIAN_PYTHON "python3 (>= 3.${Python_VERSION_MINOR}), python3 (<< 3.${next_minor})" PARENT_SCOPE)
