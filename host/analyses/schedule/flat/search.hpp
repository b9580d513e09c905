#pragma once

#include "host/analyses/schedule/flat/candidate.hpp"
#include "host/analyses/schedule/flat/construct.hpp"
#include "host/analyses/schedule/flat/lanes.hpp"
#include "kernels/anneal.hpp"

namespace ninefold::analyses::schedule::flat {

/// A pool of assessed designs, and the ways to add to it. What is there stays if the work is abandoned.
class Search {
 public:
  Search(const Packing& packing, const Reach& reach, double effort, std::uint64_t seed);

  /// List schedules and separate lanes, of as many replicas as the aims could use; and the given schedules.
  /// Aims come with the tightest first.
  void start(std::span<const Aim> aims, const LaneScheduler& scheduler,
             std::span<const Schedule* const> schedules);
  /// Rounds of annealing. No design can end before `lower_bound`.
  void improve(std::span<const Aim> aims, double lower_bound);

  /// The best for an aim first.
  [[nodiscard]] std::vector<CandidatePtr> ranked(const Aim& aim) const;

 private:
  struct Round {
    /// Of the work.
    double share;
    double heat;
    /// How many of an aim's best designs its chains start from.
    std::size_t starts;
  };

  void build(const std::vector<Recipe>& recipes);
  void add(std::vector<kernels::FlatDesign> designs);
  /// Gives whether more replicas would be of no use.
  bool add_level(int replicas, std::span<const Aim> aims, const LaneScheduler& scheduler);
  void add_lanes(int count, std::span<const Aim> aims, const LaneScheduler& scheduler, double least_risk);
  [[nodiscard]] std::vector<CandidatePtr> promising(const Aim& aim) const;
  kernels::AnnealJob job_for(const Aim& aim, const Candidate& start, double work);
  void run_round(std::span<const Aim> aims, const Round& round, double lower_bound);
  [[nodiscard]] bool meets(const Aim& aim) const;

  const Packing& packing_;
  const Reach& reach_;
  const Request& request_;
  double effort_;
  std::uint64_t seed_;
  double time_scale_;
  std::uint32_t next_stream_ = 0;
  std::vector<CandidatePtr> pool_;
};

}  // namespace ninefold::analyses::schedule::flat
