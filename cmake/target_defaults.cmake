# Gives one of our targets the project's flags. None of them reaches a project that uses ours.
function(ninefold_defaults target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES
    CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON CUDA_STANDARD 20 CUDA_RUNTIME_LIBRARY Static)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
  target_compile_definitions(${target} PRIVATE NINEFOLD_WITH_CUDA=${NINEFOLD_WITH_CUDA})

  # Fused multiply-adds round differently, and could make back ends choose differently.
  set(cxx -ffp-contract=off -Wall -Wextra -Wpedantic -Wshadow)
  set(cuda --fmad=false --expt-relaxed-constexpr -Xcompiler=-ffp-contract=off,-Wall,-Wextra)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    list(APPEND cxx -fno-semantic-interposition)
    if(CMAKE_SYSTEM_PROCESSOR STREQUAL "aarch64")
      # Notes on how GCC before 10.1 passed pairs.
      list(APPEND cxx -Wno-psabi)
    endif()
    if(CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
      # GCC 12 reports overlapping copies in any "text" + std::string (its bug 105329).
      list(APPEND cxx -Wno-restrict)
    endif()
  endif()
  if(NINEFOLD_STRICT)
    list(APPEND cxx -Werror)
    list(APPEND cuda --Werror=all-warnings)
  endif()
  if(NINEFOLD_SANITIZE)
    list(APPEND cxx -fsanitize=${NINEFOLD_SANITIZE} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
    target_link_options(${target} PRIVATE -fsanitize=${NINEFOLD_SANITIZE})
  endif()
  target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:${cxx}>" "$<$<COMPILE_LANGUAGE:CUDA>:${cuda}>")
endfunction()

# Parsing these takes longer than compiling most of our files.
function(ninefold_precompile target)
  set(headers <algorithm> <chrono> <cmath> <filesystem> <functional> <map> <mutex> <numeric> <optional> <set> <span>
    <string> <variant> <vector> <fmt/format.h> ${ARGN})
  target_precompile_headers(${target} PRIVATE ${headers})
endfunction()
