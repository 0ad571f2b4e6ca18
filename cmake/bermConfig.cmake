# The library is static, so its users link what it links.
include(CMakeFindDependencyMacro)
find_dependency(fmt CONFIG)
find_dependency(hwy CONFIG)
find_dependency(pugixml CONFIG)
find_dependency(TBB CONFIG)
find_dependency(tomlplusplus CONFIG)
find_dependency(Iconv)
include(${CMAKE_CURRENT_LIST_DIR}/bermTargets.cmake)
