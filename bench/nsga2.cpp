#include "bench/nsga2.hpp"

#include <chrono>
#include <cmath>
#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/bfe.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

namespace ninefold::bench {
namespace {

struct Replication {
  const analyses::fpga::Space* space = nullptr;
  analyses::fpga::Archive* seen = nullptr;

  [[nodiscard]] pagmo::vector_double batch_fitness(const pagmo::vector_double& values) const {
    const analyses::fpga::Counts counts(values.begin(), values.end());
    pagmo::vector_double fitness;
    for (const kernels::DesignFigures& figures : kernels::evaluate_designs({}, space->problem, counts)) {
      seen->offer(figures, std::span(counts).subspan(fitness.size() / 2 * get_nix(), get_nix()));
      fitness.insert(fitness.end(), {figures.makespan, std::log(figures.failure)});
    }
    return fitness;
  }
  [[nodiscard]] pagmo::vector_double fitness(const pagmo::vector_double& values) const {
    return batch_fitness(values);
  }
  [[nodiscard]] std::pair<pagmo::vector_double, pagmo::vector_double> get_bounds() const {
    return {pagmo::vector_double(get_nix(), 1), {space->most.begin(), space->most.end()}};
  }
  [[nodiscard]] std::size_t get_nix() const { return space->order.size(); }
  [[nodiscard]] static std::size_t get_nobj() { return 2; }
};

}  // namespace

analyses::fpga::Archive nsga2_front(const analyses::fpga::Space& space, double seconds) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
  analyses::fpga::Archive seen;
  pagmo::population population(Replication{&space, &seen}, 200, 1);
  pagmo::nsga2 algorithm(5, 0.95, 10, 0.01, 50, 1);
  algorithm.set_bfe(pagmo::bfe());
  while (std::chrono::steady_clock::now() < end) population = algorithm.evolve(population);
  return seen;
}

}  // namespace ninefold::bench
