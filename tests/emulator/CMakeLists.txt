# Stands in for the CUDA runtime. Its objects come before that library, from which the linker then takes nothing;
# a call that they lack would bring it in, and fail with duplicate symbols.
find_package(CUDAToolkit QUIET)
if(NOT CUDAToolkit_FOUND)
  return()
endif()
find_library(ZSTD_LIBRARY zstd REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(emulator OBJECT EXCLUDE_FROM_ALL ${sources})
ninefold_defaults(emulator)
set_target_properties(emulator PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16)
target_compile_options(emulator PRIVATE -O2 -frounding-math -fwrapv -fno-strict-aliasing)
target_include_directories(emulator SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
target_link_libraries(emulator PRIVATE nlohmann_json::nlohmann_json PUBLIC ${ZSTD_LIBRARY} Threads::Threads)

# A build without CUDA can still lint it.
if(NOT NINEFOLD_WITH_CUDA)
  return()
endif()

ninefold_program(ninefold_emulated ninefold-emulated ${PROJECT_SOURCE_DIR}/host/cli/main.cpp)
add_executable(emulated_kernel_tests ../support/on_host.cpp)
ninefold_test_defaults(emulated_kernel_tests)
target_link_libraries(emulated_kernel_tests PRIVATE kernel_suites test_support GTest::gtest_main)
add_executable(emulator_probe probe.cu)
ninefold_defaults(emulator_probe)

add_custom_target(emulated)
foreach(target ninefold_emulated emulated_kernel_tests emulator_probe)
  set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON)
  target_link_libraries(${target} PRIVATE emulator)
  add_dependencies(emulated ${target})
endforeach()
