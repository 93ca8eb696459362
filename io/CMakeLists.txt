# Debian's shared HDF5 loads some thirty network and cryptography libraries, which would cost a short run a tenth of its
# time. The static one brings only what is used.
get_filename_component(hdf5_folder "${HDF5_C_LIBRARY_hdf5}" DIRECTORY)
find_library(HDF5_STATIC libhdf5.a HINTS ${hdf5_folder} NO_DEFAULT_PATH)
find_library(HDF5_HL_STATIC libhdf5_hl.a HINTS ${hdf5_folder} NO_DEFAULT_PATH)
if(HDF5_STATIC AND HDF5_HL_STATIC)
  list(FILTER HDF5_C_LIBRARIES EXCLUDE REGEX "libhdf5|libcurl|libcrypto|\\.a$")
  # Each shared library takes a few tenths of a millisecond to load, so its filters are static too.
  foreach(filter sz aec z)
    find_library(${filter}_STATIC lib${filter}.a)
  endforeach()
  if(sz_STATIC AND aec_STATIC AND z_STATIC)
    list(FILTER HDF5_C_LIBRARIES EXCLUDE REGEX "lib(sz|aec|z)\\.")
    list(PREPEND HDF5_C_LIBRARIES ${sz_STATIC} ${aec_STATIC} ${z_STATIC})
  endif()
  set(hdf5_libraries ${HDF5_HL_STATIC} ${HDF5_STATIC} ${HDF5_C_LIBRARIES} ${CMAKE_DL_LIBS})
else()
  set(hdf5_libraries ${HDF5_HL_LIBRARIES} ${HDF5_C_LIBRARIES})
endif()

microtube_layer(io microtube_reduce microtube_readers tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json ${hdf5_libraries})
target_include_directories(microtube_io SYSTEM PRIVATE ${HDF5_INCLUDE_DIRS})
microtube_embed(microtube_io template_files.inc io/case/templates/*.toml)
microtube_embed(microtube_io coolprop_script.inc io/fluid/sample_coolprop.py)
