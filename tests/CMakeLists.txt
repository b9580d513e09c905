find_package(GTest REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(TBB REQUIRED)
find_package(Threads REQUIRED)
include(GoogleTest)

function(ninefold_test_defaults target)
  ninefold_defaults(${target})
  target_link_libraries(${target} PRIVATE ninefold ninefold_kernels fmt::fmt GTest::gtest Threads::Threads)
  target_compile_definitions(${target} PRIVATE
    NINEFOLD_SOURCE_DIR="${PROJECT_SOURCE_DIR}" NINEFOLD_BINARY_DIR="${PROJECT_BINARY_DIR}")
  # Test code takes far longer to optimise than to run.
  target_compile_options(${target} PRIVATE -Og)
endfunction()

add_library(test_support OBJECT support/helpers.cpp support/random_models.cpp support/random_designs.cpp
  support/thrust_on_host.cpp support/vehicles.cpp)
ninefold_test_defaults(test_support)
target_link_libraries(test_support PUBLIC TBB::tbb)
if(NINEFOLD_WITH_CUDA)
  # CUDA 13 has moved Thrust into cccl/.
  list(TRANSFORM CUDAToolkit_INCLUDE_DIRS APPEND /cccl OUTPUT_VARIABLE cccl_dirs)
  target_include_directories(test_support SYSTEM PRIVATE ${cccl_dirs} ${CUDAToolkit_INCLUDE_DIRS})
  target_compile_definitions(test_support PRIVATE THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_TBB)
endif()

file(GLOB sources CONFIGURE_DEPENDS kernels/*_test.cpp)
add_library(kernel_suites OBJECT ${sources})
ninefold_test_defaults(kernel_suites)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
list(FILTER sources EXCLUDE REGEX "/tests/kernels/[^/]*$")
add_executable(ninefold_tests ${sources} support/on_host.cpp)
ninefold_test_defaults(ninefold_tests)
# A test file is small beside the headers that it includes, so many are compiled together.
set_target_properties(ninefold_tests kernel_suites PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 48)
target_link_libraries(ninefold_tests PRIVATE kernel_suites test_support nlohmann_json::nlohmann_json GTest::gtest_main)
add_dependencies(ninefold_tests ninefold_cli)
gtest_discover_tests(ninefold_tests NO_PRETTY_VALUES DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 600)

add_subdirectory(released)
if(NINEFOLD_EMULATOR)
  add_subdirectory(emulator)
endif()

# The kernel suites alone, for QEMU.
add_executable(kernel_tests EXCLUDE_FROM_ALL support/on_host.cpp)
ninefold_test_defaults(kernel_tests)
target_link_libraries(kernel_tests PRIVATE kernel_suites test_support GTest::gtest_main)

if(NINEFOLD_THREAD_TESTS)
  # All that the threads of a team run is instantiated in on_host.cpp, so only that needs the
  # sanitizer. It is linked first, so that its copies of inline functions are the ones kept.
  add_executable(thread_tests support/on_host.cpp)
  ninefold_test_defaults(thread_tests)
  target_compile_options(thread_tests PRIVATE -fsanitize=thread -g1)
  target_link_options(thread_tests PRIVATE -fsanitize=thread)
  target_link_libraries(thread_tests PRIVATE kernel_suites test_support GTest::gtest_main)
  # The Thrust pipeline is left out: it runs on oneTBB, which the sanitizer cannot see into.
  add_test(NAME cuda_kernels_under_thread_sanitizer
    COMMAND thread_tests "--gtest_filter=*/cuda_on_host:-*ParetoFilter*")
endif()
