set(kernel_sources assembly/stress_operators.cpp assembly/curved_operators.cpp assembly/curved_turbulent_flow.cpp
                   assembly/curved_laminar_flow.cpp assembly/operators.cpp assembly/laminar_flow.cpp
                   assembly/turbulent_flow.cpp assembly/separation_rows.cpp assembly/open_rows.cpp
                   assembly/update.cpp linear/gmres.cpp linear/line_solver.cpp
                   linear/dissection_tree.cpp linear/multifrontal_lu.cpp
                   linear/marching_lu.cpp numerics/threads.cpp numerics/cpu_quota.cpp numerics/large_arrays.cpp)
list(TRANSFORM kernel_sources PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
microtube_layer(solver microtube_turbulence Eigen3::Eigen Boost::headers EXCEPT ${kernel_sources})

# The kernels are built once for each x86-64 level. The dynamic loader picks the best that the processor can run from
# the glibc-hwcaps folders, so one binary runs anywhere and still uses the vector units it finds.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  set(MICROTUBE_VECTOR_LEVELS x86-64-v3 x86-64-v4 CACHE STRING "Rising levels of the kernels, besides the baseline")
endif()
set(MICROTUBE_BASELINE_FLAGS "" CACHE STRING "Compiler flags for the baseline kernels, such as -march=native")

include(CheckCXXSourceRuns)
install(CODE "execute_process(COMMAND \"${CMAKE_COMMAND}\" --build \"${PROJECT_BINARY_DIR}\" --target microtube_every_level
                              COMMAND_ERROR_IS_FATAL ANY)")

function(microtube_kernels target folder)
  add_library(${target} SHARED ${kernel_sources})
  target_include_directories(${target} PRIVATE ${PROJECT_BINARY_DIR}/layers/solver)
  target_link_libraries(${target} PRIVATE microtube_turbulence Eigen3::Eigen Boost::headers)
  target_compile_definitions(${target} PRIVATE EIGEN_DONT_PARALLELIZE)  # The threads already share the columns.
  target_include_directories(${target} SYSTEM PRIVATE ${XSIMD_INCLUDE_DIR})
  # GCC 12 warns falsely inside its own AVX-512 headers, and about the ABI of vectors that never leave this library.
  target_compile_options(${target} PRIVATE -ffp-contract=fast -Wno-psabi -Wno-uninitialized
                         $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized> ${ARGN})
  if(MICROTUBE_SANITIZE)
    target_compile_options(${target} PRIVATE -Og)  # Six times faster than -O0, while -O1 takes minutes to compile.
  endif()
  set_target_properties(${target} PROPERTIES OUTPUT_NAME microtube_kernels CXX_VISIBILITY_PRESET hidden
                        VISIBILITY_INLINES_HIDDEN ON UNITY_BUILD OFF LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/${folder})
  install(TARGETS ${target} LIBRARY DESTINATION ${MICROTUBE_PRIVATE_LIBDIR}/${folder})
endfunction()

# The rest links against the level that this processor runs, so a build of named targets compiles no other.
if(MICROTUBE_SANITIZE)  # The unit tests spend no time in these.
  set_source_files_properties(assembly/curved_operators.cpp assembly/curved_turbulent_flow.cpp
                              assembly/curved_laminar_flow.cpp assembly/separation_rows.cpp assembly/open_rows.cpp
                              PROPERTIES COMPILE_OPTIONS -O0)
endif()

microtube_kernels(microtube_kernels . ${MICROTUBE_BASELINE_FLAGS})
# The loader would prefer a level that an earlier configuration left behind.
file(GLOB built_levels RELATIVE ${PROJECT_BINARY_DIR}/lib/glibc-hwcaps ${PROJECT_BINARY_DIR}/lib/glibc-hwcaps/*)
foreach(level ${built_levels})
  if(NOT level IN_LIST MICROTUBE_VECTOR_LEVELS)
    file(REMOVE_RECURSE ${PROJECT_BINARY_DIR}/lib/glibc-hwcaps/${level})
  endif()
endforeach()

set(own_kernels microtube_kernels)
add_custom_target(microtube_every_level DEPENDS microtube_kernels)
foreach(level ${MICROTUBE_VECTOR_LEVELS})
  microtube_kernels(microtube_kernels_${level} glibc-hwcaps/${level} -march=${level})
  target_link_options(microtube_kernels_${level} PRIVATE LINKER:-z,${level})  # A lesser processor gets a message.
  add_dependencies(microtube_every_level microtube_kernels_${level})
  string(MAKE_C_IDENTIFIER ${level} name)
  if(NOT CMAKE_CROSSCOMPILING)
    check_cxx_source_runs("int main() { return !__builtin_cpu_supports(\"${level}\"); }" runs_${name})
  endif()
  if(runs_${name})
    set(own_kernels microtube_kernels_${level})
  endif()
endforeach()
target_link_libraries(microtube_solver PUBLIC ${own_kernels})
