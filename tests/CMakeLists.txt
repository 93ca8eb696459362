find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

# The tests of FOLDER are tests/FOLDER/test_SUBJECT.cpp and .py. Those in C++ make one program a layer.
foreach(layer fluid turbulence solver post refinement reduce io sweep validation library)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/test_*.cpp)
  if(NOT sources)
    continue()
  endif()
  add_executable(test_${layer} ${sources})
  target_include_directories(test_${layer} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(test_${layer} PRIVATE MICROTUBE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(test_${layer} PRIVATE microtube_${layer} microtube_options GTest::gmock_main rapidcheck)
  add_test(NAME ${layer} COMMAND test_${layer} --gtest_brief=1)
  set_tests_properties(${layer} PROPERTIES LABELS unit)
endforeach()

# Those in Python meet the program as its users do.
find_program(MICROTUBE_TEST_PYTHON python3 HINTS ${MICROTUBE_PYTHON_HINTS})
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS test_*.py)
foreach(script ${scripts})
  cmake_path(GET script STEM name)
  add_test(NAME ${name} COMMAND ${MICROTUBE_TEST_PYTHON} -m pytest -q -p no:cacheprovider ${script})
  set_tests_properties(${name} PROPERTIES LABELS program ENVIRONMENT "MICROTUBE=$<TARGET_FILE:microtube>")
endforeach()

add_subdirectory(fuzz)
