# The layers behind include/microtube/microtube.hpp, with every other symbol hidden. The program does not use it.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(microtube_library SHARED ${sources})
add_library(microtube::microtube ALIAS microtube_library)
target_compile_features(microtube_library PUBLIC cxx_std_17)
target_include_directories(microtube_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_include_directories(microtube_library PRIVATE ${PROJECT_SOURCE_DIR})
# The shared HDF5 goes before the static one that the layers name, which is not position-independent.
target_link_libraries(microtube_library PRIVATE microtube_inference microtube_sweep microtube_io
                      ${HDF5_HL_LIBRARIES} ${HDF5_C_LIBRARY_hdf5})
target_link_options(microtube_library PRIVATE LINKER:--exclude-libs,ALL)
# A linker with a sysroot, such as conda's, does not find the kernels by the library's own run path.
target_link_options(microtube_library INTERFACE $<BUILD_INTERFACE:LINKER:-rpath-link=${PROJECT_BINARY_DIR}/lib>
                    LINKER:-rpath-link=$<TARGET_FILE_DIR:microtube::microtube>/microtube)
# The interface only grows, so the soname stays that of the first release, and programs linked to it keep loading.
set_target_properties(microtube_library PROPERTIES OUTPUT_NAME microtube EXPORT_NAME microtube
                      VERSION ${PROJECT_VERSION} SOVERSION 0.1
                      CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
