// The runtime's functions for kernels, among them those that nvcc's own code calls.
#include <zstd.h>

#include <iostream>

#include "tests/emulator/machine.hpp"

using namespace ninefold::emulator;

namespace {

template <class T>
T field(const char* bytes) {
  T value;
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

/// The code of one source file, for several architectures.
class FatBinary {
 public:
  explicit FatBinary(const char* bytes) : bytes_(bytes) {}

  const Module& module() {
    std::call_once(parsed_, [&] { module_ = parse_ptx(ptx()); });
    return module_;
  }

 private:
  /// An entry has its kind at 0, its header's size at 4, its size at 8, its packed size at 16, flags at 40,
  /// and its unpacked size at 56.
  [[nodiscard]] std::string ptx() const {
    const char* entry = bytes_ + field<std::uint16_t>(bytes_ + 6);
    const char* end = entry + field<std::uint64_t>(bytes_ + 8);
    while (entry < end && field<std::uint16_t>(entry) != 1)
      entry += field<std::uint32_t>(entry + 4) + field<std::uint64_t>(entry + 8);
    if (entry >= end) unsupported("a build without PTX");
    const char* data = entry + field<std::uint32_t>(entry + 4);
    const auto flags = field<std::uint64_t>(entry + 40);
    if ((flags & 0x2000U) != 0) unsupported("PTX that is packed with LZ4, as by CUDA 12");
    if ((flags & 0x8000U) == 0) return {data, field<std::uint64_t>(entry + 8)};
    std::string text(field<std::uint64_t>(entry + 56), 0);
    if (ZSTD_isError(ZSTD_decompress(text.data(), text.size(), data, field<std::uint32_t>(entry + 16))) != 0)
      unsupported("PTX that cannot be unpacked");
    return text;
  }

  const char* bytes_;
  std::once_flag parsed_;
  Module module_;
};

/// By the address of the host's stand-in. It is filled before `main`.
std::map<const void*, std::pair<FatBinary*, std::string>>& registered() {
  static auto* const all = new std::map<const void*, std::pair<FatBinary*, std::string>>;
  return *all;
}

thread_local cudaLaunchConfig_t pushed_configuration{};

/// Of one of our block kernels, the type that it is instantiated with.
std::string short_name(const std::string& mangled) {
  const std::string_view prefix = "run_blocksINS1_";
  const std::size_t place = mangled.find(prefix);
  if (place == std::string::npos) return "other";
  std::size_t digits = 0;
  const std::size_t length = std::stoul(mangled.substr(place + prefix.size()), &digits);
  return mangled.substr(place + prefix.size() + digits, length);
}

void execute(Launch& launch, const std::string& name, bool times_out) {
  std::atomic<cudaError_t>& sticky = machine().gpus[launch.gpu].sticky;
  if (times_out) sticky = cudaErrorLaunchTimeout;
  if (sticky != cudaSuccess) return;
  try {
    const Counts own = run(launch);
    const std::lock_guard lock(machine().mutex);
    Counts& sum = machine().kernels[name];
    for (const auto count : {&Counts::launches, &Counts::warps, &Counts::warp_instructions,
                             &Counts::lane_instructions, &Counts::sectors, &Counts::bytes_used})
      sum.*count += own.*count;
    sum.longest_warp = std::max(sum.longest_warp, own.longest_warp);
    sum.widest_launch = std::max(sum.widest_launch, own.warps);
  } catch (const Fault& fault) {
    // A sticky error would do on a GPU. Here the program could hide the fault by going on without the device.
    std::cerr << "emulator: fault in " << name << ": " << fault.what() << '\n';
    std::_Exit(70);
  }
}

}  // namespace

extern "C" {

cudaError_t cudaLaunchKernelExC(const cudaLaunchConfig_t* config, const void* func, void** args) {
  if (const cudaError_t error = enter("cudaLaunchKernel")) return error;
  const dim3 grid = config->gridDim;
  const dim3 block = config->blockDim;
  if (grid.y * grid.z * block.y * block.z != 1) unsupported("a launch in several dimensions");
  if (grid.x == 0 || block.x == 0 || block.x > 1024) return noted(cudaErrorInvalidConfiguration);
  Stream& stream = stream_of(config->stream);
  if (stream.gpu != current_gpu()) return noted(cudaErrorInvalidResourceHandle);
  const auto& [binary, mangled] = registered().at(func);
  const Function& kernel = binary->module().functions.at(mangled);
  if (kernel.shared_bytes + config->dynamicSmemBytes > most_shared_bytes) return noted(cudaErrorInvalidValue);
  Launch launch{&binary->module(),
                &kernel,
                grid.x,
                block.x,
                config->dynamicSmemBytes,
                std::vector<std::byte>(kernel.parameter_bytes),
                stream.gpu,
                setting("EMULATED_BACKWARDS", 0) != 0};
  for (std::size_t i = 0; i < kernel.parameters.size(); ++i)
    std::memcpy(&launch.parameters[kernel.parameters[i].address], args[i], kernel.parameters[i].size);
  const std::lock_guard lock(machine().mutex);
  ++machine().launches_by_gpu[stream.gpu];
  const bool times_out = ++machine().launches == setting("EMULATED_TIMEOUT_AT", 0);
  stream.enqueue(
      [launch, name = short_name(mangled), times_out]() mutable { execute(launch, name, times_out); });
  return cudaSuccess;
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attr, const void* /*func*/) {
  *attr = {};
  attr->ptxVersion = attr->binaryVersion = 75;
  attr->maxThreadsPerBlock = 1024;
  return enter("cudaFuncGetAttributes");
}

cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessorWithFlags(int* numBlocks, const void* /*func*/,
                                                                   int blockSize, size_t /*dynamicSMemSize*/,
                                                                   unsigned /*flags*/) {
  *numBlocks = 1024 / blockSize;
  return cudaSuccess;
}

FatBinary* __cudaRegisterFatBinary(const char* const* wrapper) { return new FatBinary(wrapper[1]); }
void __cudaRegisterFatBinaryEnd(FatBinary* /*binary*/) {}
void __cudaUnregisterFatBinary(FatBinary* /*binary*/) {}
void __cudaRegisterVar() {}

void __cudaRegisterFunction(FatBinary* binary, const void* host, char* /*device*/, const char* name) {
  registered()[host] = {binary, name};
}

unsigned __cudaPushCallConfiguration(dim3 grid, dim3 block, size_t shared_bytes, cudaStream_t stream) {
  pushed_configuration = {grid, block, shared_bytes, stream, nullptr, 0};
  return 0;
}

cudaError_t __cudaPopCallConfiguration(dim3* grid, dim3* block, size_t* shared_bytes, cudaStream_t* stream) {
  *grid = pushed_configuration.gridDim;
  *block = pushed_configuration.blockDim;
  *shared_bytes = pushed_configuration.dynamicSmemBytes;
  *stream = pushed_configuration.stream;
  return cudaSuccess;
}

cudaError_t __cudaGetKernel(const void** handle, const void* host) {
  *handle = host;
  return cudaSuccess;
}

cudaError_t __cudaLaunchKernel(const void* kernel, dim3 grid, dim3 block, void** arguments,
                               size_t shared_bytes, cudaStream_t stream) {
  const cudaLaunchConfig_t configuration{grid, block, shared_bytes, stream, nullptr, 0};
  return cudaLaunchKernelExC(&configuration, kernel, arguments);
}
}
