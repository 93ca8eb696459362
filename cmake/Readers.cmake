# The libraries that read workbooks. Few runs need them, and each shared library slows every start, so they are linked
# statically where that can be done. uchardet's static library fits no shared one; io/text/charset_detector.cpp loads it.
find_package(PkgConfig REQUIRED)
pkg_check_modules(readers REQUIRED minizip pugixml uchardet)
find_package(ZLIB REQUIRED)
find_package(Iconv REQUIRED)  # Part of glibc, unless the headers of GNU libiconv come first, as with conda.

add_library(microtube_readers INTERFACE)
target_include_directories(microtube_readers SYSTEM INTERFACE ${readers_INCLUDE_DIRS})
foreach(reader minizip pugixml)
  find_library(${reader}_STATIC lib${reader}.a HINTS ${readers_LIBRARY_DIRS})
  find_library(${reader}_SHARED ${reader} HINTS ${readers_LIBRARY_DIRS} REQUIRED)
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -shared -o ${PROJECT_BINARY_DIR}/CMakeFiles/probe.so
                          -Wl,--whole-archive ${${reader}_STATIC} -Wl,--no-whole-archive
                  RESULT_VARIABLE fits_no_shared_library OUTPUT_QUIET ERROR_QUIET)
  target_link_libraries(microtube_readers INTERFACE $<IF:$<BOOL:${fits_no_shared_library}>,${${reader}_SHARED},${${reader}_STATIC}>)
endforeach()

find_library(z_STATIC libz.a)
set(in_program $<AND:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>,$<BOOL:${z_STATIC}>>)
target_link_libraries(microtube_readers INTERFACE $<IF:${in_program},${z_STATIC},ZLIB::ZLIB> Iconv::Iconv ${CMAKE_DL_LIBS})
