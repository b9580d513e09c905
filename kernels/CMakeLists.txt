file(GLOB sources CONFIGURE_DEPENDS common/*/*.cpp cpu/*.cpp reference/*.cpp)
add_library(ninefold_kernels STATIC ${sources})
# In a unity build, the files of cpu/ stay apart, since Highway includes each several times.
set_target_properties(ninefold_kernels PROPERTIES UNITY_BUILD_MODE GROUP)
file(GLOB sources common/*/*.cpp)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP common)
file(GLOB sources reference/*.cpp)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP reference)
ninefold_defaults(ninefold_kernels)
target_compile_options(ninefold_kernels PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:${NINEFOLD_KERNEL_OPTIONS}>")
target_include_directories(ninefold_kernels SYSTEM PUBLIC $<BUILD_INTERFACE:${RANDOM123_INCLUDE_DIR}>)
target_link_libraries(ninefold_kernels PRIVATE TBB::tbb hwy::hwy)

if(NINEFOLD_WITH_CUDA)
  file(GLOB block_kernels CONFIGURE_DEPENDS cuda/*.cu)
  list(FILTER block_kernels EXCLUDE REGEX "/pareto_filter.cu$")
  target_sources(ninefold_kernels PRIVATE ${block_kernels} cuda/pareto_filter.cu)
  target_link_libraries(ninefold_kernels PRIVATE CUDA::cudart_static)
  # Thrust's kernels are not ours to tune, so only the block kernels are held to this.
  set_source_files_properties(${block_kernels} PROPERTIES COMPILE_OPTIONS
    "-Xptxas=--warn-on-spills$<$<BOOL:${NINEFOLD_STRICT}>:,--warning-as-error>")
else()
  target_sources(ninefold_kernels PRIVATE cuda/absent.cpp)
endif()
