cmake_minimum_required(VERSION 3.25)
project(harbours LANGUAGES CXX)

if(BERM_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(berm GIT_REPOSITORY ${BERM_GIT_URL} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(berm)
else()
  find_package(berm REQUIRED)
endif()

add_executable(harbours harbours.cc)
target_link_libraries(harbours PRIVATE berm::berm)
