add_executable(berm_bench main.cc fused_armour_simd.cc)
berm_configure(berm_bench)
target_include_directories(berm_bench PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(berm_bench PRIVATE berm fmt::fmt hwy::hwy)
