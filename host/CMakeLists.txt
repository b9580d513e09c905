add_library(ninefold STATIC)
add_library(ninefold::ninefold ALIAS ninefold)
# Every folder but those of the drivers. A unity build compiles the files of one folder together.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER sources EXCLUDE REGEX "^(cli|manual|mpi)/")
target_sources(ninefold PRIVATE ${sources})
foreach(source ${sources})
  string(REGEX MATCH "^(analyses/[a-z]+/|[a-z]+/)" folder ${source})
  string(MAKE_C_IDENTIFIER ${folder} group)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
set_target_properties(ninefold PROPERTIES UNITY_BUILD_MODE GROUP)
ninefold_defaults(ninefold)
ninefold_precompile(ninefold)
target_include_directories(ninefold PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_source_files_properties(devices/devices.cpp PROPERTIES COMPILE_DEFINITIONS NINEFOLD_VERSION="${PROJECT_VERSION}")
target_link_libraries(ninefold PRIVATE
  ninefold_kernels fmt::fmt $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> Iconv::Iconv
  $<BUILD_INTERFACE:Boost::headers> PkgConfig::ninefold_c_libraries pugixml::pugixml Threads::Threads)

file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main.cpp$")
add_library(ninefold_commands STATIC EXCLUDE_FROM_ALL ${sources})
ninefold_defaults(ninefold_commands)
target_link_libraries(ninefold_commands PUBLIC ninefold fmt::fmt PRIVATE CLI11::CLI11)

# A project that uses ours gets a program only if it asks for its target.
function(ninefold_program target name)
  add_executable(${target} ${ARGN})
  ninefold_defaults(${target})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
    EXCLUDE_FROM_ALL $<NOT:$<BOOL:${PROJECT_IS_TOP_LEVEL}>>)
  target_link_libraries(${target} PRIVATE ninefold_commands)
endfunction()

ninefold_program(ninefold_cli ninefold cli/main.cpp)
file(GLOB sources CONFIGURE_DEPENDS manual/*.cpp)
ninefold_program(ninefold_manual ninefold-manual ${sources})
target_link_libraries(ninefold_manual PRIVATE nlohmann_json::nlohmann_json)
# It runs for a millisecond, and would take long to optimise.
target_compile_options(ninefold_manual PRIVATE -O0)
if(NINEFOLD_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  ninefold_program(ninefold_mpi ninefold-mpi mpi/main.cpp mpi/remote_queue.cpp)
  target_link_libraries(ninefold_mpi PRIVATE MPI::MPI_CXX nlohmann_json::nlohmann_json)
endif()
