find_package(Python 3.11 COMPONENTS Interpreter Development.Module QUIET)
if(NOT Python_FOUND)
  message(FATAL_ERROR "Berm needs the headers of Python 3.11 or later. On Debian, run:\n  sudo apt-get install python3-dev")
endif()
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NB_SUPPRESS_WARNINGS core.cc)
berm_configure(_core)
target_link_libraries(_core PRIVATE berm_cli)

if(SKBUILD)
  install(TARGETS _core LIBRARY DESTINATION berm)
else()
  # A package that works from the build folder, for the tests and the benchmarks.
  set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/berm)
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} berm/*.py)
  foreach(source ${sources})
    configure_file(${source} ${source} COPYONLY)
  endforeach()
endif()
