find_package(TBB REQUIRED)
find_package(hwy REQUIRED)

add_library(ninefold_kernels STATIC
  common/bsh_options.cpp
  cpu/bsh.cpp
  cpu/parallel.cpp
  cpu/pareto_filter.cpp
  reference/bsh.cpp
  reference/pareto_filter.cpp)
ninefold_defaults(ninefold_kernels)
target_link_libraries(ninefold_kernels PRIVATE TBB::tbb hwy::hwy)

if(NINEFOLD_WITH_CUDA)
  set(block_kernels cuda/bsh.cu)
  target_sources(ninefold_kernels PRIVATE ${block_kernels} cuda/pareto_filter.cu cuda/status.cu)
  target_link_libraries(ninefold_kernels PRIVATE CUDA::cudart_static)
  # Thrust's kernels are not ours to tune, so only the block kernels are held to this.
  set_source_files_properties(${block_kernels} PROPERTIES COMPILE_OPTIONS
    "-Xptxas=--warn-on-spills$<$<BOOL:${NINEFOLD_STRICT}>:,--warning-as-error>")
else()
  target_sources(ninefold_kernels PRIVATE cuda/absent.cpp)
endif()
