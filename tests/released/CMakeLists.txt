# Each folder holds what one release wrote, and a program written against it. Never regenerate one.
# The commands, flags and saved files are tested by tests/acceptance/test_released.py.
file(GLOB programs CONFIGURE_DEPENDS */program.cpp)
foreach(program ${programs})
  cmake_path(GET program PARENT_PATH folder)
  cmake_path(GET folder FILENAME release)
  add_executable(released_${release} ${program})
  ninefold_defaults(released_${release})
  # Joined into a file elsewhere, it would lose the lint settings of this folder.
  set_target_properties(released_${release} PROPERTIES UNITY_BUILD OFF)
  target_compile_options(released_${release} PRIVATE -O0)
  target_link_libraries(released_${release} PRIVATE ninefold::ninefold)
  # It runs in a copy, since opening a store may write to it.
  file(COPY ${folder} DESTINATION .)
  add_test(NAME Released.TheProgramOf_${release}_Runs COMMAND released_${release}
    WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${release})
endforeach()
