#include "kernels/cuda/device.cuh"
#include "kernels/cuda/search.hpp"

namespace ninefold::kernels::cuda {

std::vector<Timetable> search(const Context& context, const ScheduleProblem& problem,
                              std::span<const SearchJob> jobs, std::vector<Timetable> starts) {
  Gpu gpu(context);
  return search_on(gpu, context, problem, jobs, std::move(starts));
}

}  // namespace ninefold::kernels::cuda
