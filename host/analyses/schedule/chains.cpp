#include "host/analyses/schedule/chains.hpp"

#include <algorithm>
#include <utility>

#include "host/analyses/schedule/timetable.hpp"
#include "kernels/common/numeric.hpp"
#include "kernels/parallel.hpp"

namespace ninefold::analyses::schedule {

Chains::Chains(const Study& study, Pool& pool, const LowerBound& bound, const Design& plain,
               std::uint64_t seed)
    : study_(study), pool_(pool), bound_(bound), seed_(seed) {
  const double tasks = study.quick.problem.tasks;
  for (const Replica& replica : plain.schedule.replicas)
    time_scale_ += (replica.end.value() - replica.start.value()) / tasks;
  time_scale_ = std::max(1.3 * time_scale_, 0.25 * plain.figures.utilization.value() / tasks);
  if (time_scale_ == 0) time_scale_ = 1;
}

double Chains::batches_for(double goal, double work) const {
  const Design& typical = *pool_.for_goal(goal);
  std::size_t steps = typical.schedule.replicas.size() + typical.schedule.routers.size();
  for (const Transfer& transfer : typical.schedule.transfers) steps += transfer.hops.size();
  const int timed =
      kernels::steps_timed(static_cast<int>(steps), typical.figures.makespan.value() / time_scale_);
  // Drawing the moves costs as much as 1,500 steps. Windows cost more, and a long list does not fit the
  // caches.
  const double cost =
      (1500.0 + timed) *
      (std::cmp_less(timed, steps) ? std::min(1.2 + static_cast<double>(steps) / 1e5, 3.0) : 1);
  return std::floor(std::min(work / cost, 1e12));
}

kernels::SearchJob Chains::job_for(const ChainRequest& request, double work) {
  const double tasks = study_.quick.problem.tasks;
  const double batches = batches_for(request.goal, work);
  // On a small model each move is a large part of the whole, and the barriers between good timetables are
  // high.
  const double smallness = std::clamp(40 / tasks, 1.0, 8.0);
  // A chain must have time to cool down again.
  const double leisure = std::clamp(batches / tasks / 30, 0.02, 1.0);
  constexpr double last_heat = 0.004;
  const bool by_rate = study_.goal_kind == GoalKind::failure_rate && request.goal != kernels::infinity;
  return {.rate = by_rate ? std::min(request.goal, 1e150) : 0,
          .hazard = by_rate ? 0 : kernels::hazard_of(std::min(request.goal, 1.0)),
          .deadline = request.deadline,
          .lower_bound = bound_.at(request.goal, pool_.for_goal(request.goal)->figures.makespan.value()),
          .batches = static_cast<std::int64_t>(batches),
          .heat = std::max(request.heat * std::sqrt(leisure), last_heat) * smallness,
          .last_heat = last_heat * smallness,
          .time_scale = time_scale_,
          .seed = seed_,
          .stream = next_stream_++};
}

void Chains::run(const std::vector<ChainRequest>& requests, double work, double share) {
  const kernels::Context& context = study_.run.context();
  const auto count = static_cast<double>(requests.size());
  std::vector<DesignPtr> found;
  for (const bool quick : {true, false}) {
    std::vector<kernels::SearchJob> jobs;
    std::vector<const Design*> starts;
    double batches = 0;
    for (const ChainRequest& request : requests) {
      if (context.should_stop() || quick != (request.start->packed == &study_.quick)) continue;
      const kernels::SearchJob job = job_for(request, work / count);
      if (job.batches == 0) continue;
      jobs.push_back(job);
      starts.push_back(request.start.get());
      batches += static_cast<double>(job.batches);
    }
    if (jobs.empty()) continue;
    const Packed& packed = *starts.front()->packed;
    std::vector<kernels::Timetable> tables(jobs.size());
    kernels::parallel_for(context, jobs.size(), [&](std::size_t i) {
      tables[i] = timetable_of(study_.graph, packed.problem, starts[i]->schedule, study_.run.meter());
    });
    study_.run.begin_stage(share * static_cast<double>(jobs.size()) / count, batches);
    tables = kernels::search(context, packed.problem, jobs, std::move(tables));
    if (!packed.problem.links_contend) {
      for (kernels::Timetable& table : tables) gather_stray_routers(packed.problem, table);
    }
    const std::vector<DesignPtr> designs = verify(study_, packed, std::move(tables));
    found.insert(found.end(), designs.begin(), designs.end());
  }
  pool_.add(found);
}

}  // namespace ninefold::analyses::schedule
