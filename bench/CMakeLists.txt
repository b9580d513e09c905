find_package(benchmark REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
# The rivals that we measure against.
find_package(Pagmo REQUIRED)
find_library(GLPK_LIBRARY glpk REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(benchmarks OBJECT ${sources})
ninefold_defaults(benchmarks)
target_link_libraries(benchmarks PUBLIC ninefold ninefold_kernels benchmark::benchmark fmt::fmt nlohmann_json::nlohmann_json Pagmo::pagmo ${GLPK_LIBRARY})
target_compile_definitions(benchmarks PRIVATE
  NINEFOLD_SOURCE_DIR="${PROJECT_SOURCE_DIR}" NINEFOLD_COMMAND="$<TARGET_FILE:ninefold_cli>")

add_executable(ninefold_bench)
target_link_libraries(ninefold_bench PRIVATE benchmarks)
add_dependencies(ninefold_bench ninefold_cli)

# For counts.py. Its times mean nothing.
if(TARGET emulated)
  add_executable(emulated_bench EXCLUDE_FROM_ALL)
  target_link_libraries(emulated_bench PRIVATE benchmarks emulator)
  add_dependencies(emulated emulated_bench)
endif()
