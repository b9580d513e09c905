#pragma once

#include <cstring>
#include <memory>

#include "kernels/cuda/block_team.cuh"
#include "kernels/cuda/workspace.cuh"
#include "kernels/launch_group.hpp"

namespace ninefold::kernels::cuda {

/// One launch for all these requests, which are for the same kernel and GPU.
template <class Kernel>
void launch_together(std::span<const LaunchRequest* const> requests) {
  std::vector<Part<Kernel>> parts;
  std::int64_t blocks = 0;
  std::size_t shared = 0;
  Workspace& leader = *requests.front()->workspace;
  use_gpu(requests.front()->gpu);
  for (const LaunchRequest* request : requests) {
    for (const Part<Kernel>& part :
         std::span(static_cast<const Part<Kernel>*>(request->parts), request->count)) {
      if (part.blocks == 0) continue;
      parts.push_back(part);
      parts.back().first_block = std::exchange(blocks, blocks + part.blocks);
      shared = std::max(shared, part.memory.input_bytes + part.memory.shared_used);
    }
    request->workspace->upload(leader.stream());
  }
  if (blocks == 0) return;
  const auto* table =
      reinterpret_cast<const Part<Kernel>*>(leader.upload_table(std::as_bytes(std::span(parts))));
  run_blocks<<<static_cast<unsigned>(blocks), Kernel::threads, shared, leader.stream()>>>(
      table, static_cast<int>(parts.size()));
  checked(cudaGetLastError(), "a kernel launch");
  leader.wait();
}

/// The Device of launch.hpp on a GPU.
class Gpu {
 public:
  explicit Gpu(const Context& context)
      : own_(context.lease != nullptr ? nullptr : std::make_unique<Workspace>()),
        lease_(context.lease != nullptr ? *context.lease : GpuLease{own_.get()}),
        workspace_(*lease_.workspace) {}

  template <class T>
  T* allocate(std::size_t count) {
    return reinterpret_cast<T*>(workspace_.take(count * sizeof(T)));
  }

  std::byte* scratch(std::size_t bytes) { return workspace_.take_scratch(bytes); }

  void start_over() {
    if (lease_.group == nullptr) workspace_.clear();
  }

  template <class T>
  void copy_in(T* to, const T* from, std::size_t count) {
    if (count > 0) std::memcpy(workspace_.twin_of(to, count * sizeof(T)), from, count * sizeof(T));
  }

  template <class T>
  void copy_out(T* to, const T* from, std::size_t count) {
    if (count > 0) std::memcpy(static_cast<void*>(to), workspace_.twin_of(from, 0), count * sizeof(T));
  }

  [[nodiscard]] std::size_t free_bytes() const {
    return static_cast<std::size_t>(lease_.memory_share * static_cast<double>(workspace_.free_bytes()));
  }

  /// Every GPU gives a block 48 KB. The rest is for its Part.
  static std::size_t shared_bytes() { return std::size_t{47} << 10U; }
  static int team_size(int threads) { return threads; }
  static double launch_work() { return 4e6; }

  template <class Kernel>
  void launch(std::span<const Part<Kernel>> parts) {
    static_assert(sizeof(Part<Kernel>) <= 1024);
    const LaunchRequest request{launch_together<Kernel>, lease_.gpu, &workspace_, parts.data(), parts.size()};
    if (lease_.group == nullptr) return launch_together<Kernel>(std::array{&request});
    lease_.group->launch(request);
    // This thread may have launched for the others, on another GPU.
    use_gpu(lease_.gpu);
  }

 private:
  std::unique_ptr<Workspace> own_;
  GpuLease lease_;
  Workspace& workspace_;
};

}  // namespace ninefold::kernels::cuda
