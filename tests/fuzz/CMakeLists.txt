add_executable(ninefold_fuzz readers.cpp)
ninefold_defaults(ninefold_fuzz)
target_link_options(ninefold_fuzz PRIVATE -fsanitize=fuzzer)
target_link_libraries(ninefold_fuzz PRIVATE ninefold)
