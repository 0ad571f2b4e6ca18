cmake_minimum_required(VERSION 3.25)
project(berm VERSION 0.1.0 DESCRIPTION "Reliability-based design of port and geotechnical structures" LANGUAGES CXX)

option(BERM_TESTS "Build the tests" OFF)
option(BERM_BENCHMARKS "Build the benchmarks" OFF)
option(BERM_WERROR "Treat compiler warnings as errors" OFF)
option(BERM_SANITIZE "Build with the address and undefined-behaviour sanitisers" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/targets.cmake)
add_subdirectory(src)

if(BERM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
