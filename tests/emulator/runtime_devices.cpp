// The runtime's functions for devices, errors and streams. One that is not defined here fails to link.
#include <utility>

#include "tests/emulator/machine.hpp"

using namespace ninefold::emulator;

extern "C" {

cudaError_t cudaDriverGetVersion(int* driverVersion) {
  *driverVersion = CUDART_VERSION;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  static_cast<void>(enter("cudaGetDeviceCount"));
  last_error() = cudaSuccess;
  *count = static_cast<int>(setting("EMULATED_GPUS", 1));
  return noted(*count > 0 ? cudaSuccess : cudaErrorNoDevice);
}

cudaError_t cudaGetDevice(int* device) {
  *device = current_gpu();
  return noted(setting("EMULATED_GPUS", 1) > 0 ? cudaSuccess : cudaErrorNoDevice);
}

cudaError_t cudaSetDevice(int device) {
  if (static_cast<std::uint64_t>(device) >= setting("EMULATED_GPUS", 1)) return noted(cudaErrorInvalidDevice);
  const int before = std::exchange(current_gpu(), device);
  const cudaError_t error = enter("cudaSetDevice");
  if (error == cudaErrorDevicesUnavailable) current_gpu() = before;
  return error;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* prop, int /*device*/) {
  *prop = {};
  std::string_view("PTX interpreter").copy(prop->name, sizeof prop->name);
  prop->major = 7;
  prop->minor = 5;
  return cudaSuccess;
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attr, int /*device*/) {
  static const std::map<cudaDeviceAttr, int> values{{cudaDevAttrMaxGridDimX, INT32_MAX},
                                                    {cudaDevAttrMultiProcessorCount, 40},
                                                    {cudaDevAttrMaxSharedMemoryPerBlock, 49152}};
  if (!values.contains(attr)) unsupported("the device attribute " + std::to_string(attr));
  *value = values.at(attr);
  return cudaSuccess;
}

cudaError_t cudaPeekAtLastError() {
  const cudaError_t sticky = machine().gpus[current_gpu()].sticky;
  return sticky != cudaSuccess ? sticky : last_error();
}

cudaError_t cudaGetLastError() {
  const cudaError_t error = cudaPeekAtLastError();
  last_error() = cudaSuccess;
  return error;
}

const char* cudaGetErrorString(cudaError_t error) {
  static const std::map<cudaError_t, const char*> texts{
      {cudaErrorMemoryAllocation, "out of memory"},
      {cudaErrorLaunchTimeout, "the launch timed out"},
      {cudaErrorIllegalAddress, "an illegal memory access"},
      {cudaErrorNoDevice, "no device was found"},
      {cudaErrorDevicesUnavailable, "the device is busy or unavailable"}};
  return texts.contains(error) ? texts.at(error) : "an invalid argument";
}

const char* cudaGetErrorName(cudaError_t /*error*/) { return "cudaError"; }

cudaError_t cudaDeviceSynchronize() {
  const cudaError_t error = enter("cudaDeviceSynchronize");
  return error == cudaErrorDevicesUnavailable ? error : drain();
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* pStream, unsigned flags) {
  if (flags != cudaStreamNonBlocking) unsupported("a stream that waits for the default stream");
  if (const cudaError_t error = enter("cudaStreamCreate")) return error;
  const std::lock_guard lock(machine().mutex);
  *pStream =
      reinterpret_cast<cudaStream_t>(&machine().gpus[current_gpu()].streams.emplace_back(current_gpu()));
  return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t /*stream*/) { return enter("cudaStreamDestroy"); }

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  static_cast<void>(enter("cudaStreamSynchronize"));
  stream_of(stream).wait();
  return noted(machine().gpus[stream_of(stream).gpu].sticky);
}

/// It is not counted: how often a host asks depends on how slow the emulator is.
cudaError_t cudaStreamQuery(cudaStream_t stream) {
  Stream& own = stream_of(stream);
  return own.idle() ? noted(machine().gpus[own.gpu].sticky) : cudaErrorNotReady;
}
}
