find_package(benchmark REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
# The rivals that we measure against.
find_package(Pagmo REQUIRED)
find_library(GLPK_LIBRARY glpk REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(ninefold_bench ${sources})
ninefold_defaults(ninefold_bench)
target_link_libraries(ninefold_bench PRIVATE ninefold ninefold_kernels benchmark::benchmark fmt::fmt nlohmann_json::nlohmann_json Pagmo::pagmo ${GLPK_LIBRARY})
target_compile_definitions(ninefold_bench PRIVATE
  NINEFOLD_SOURCE_DIR="${PROJECT_SOURCE_DIR}" NINEFOLD_COMMAND="$<TARGET_FILE:ninefold_cli>")
add_dependencies(ninefold_bench ninefold_cli)
