// Every set of dead parts and every set of transient faults, from the definitions.
#include <bit>
#include <set>

#include "tests/support/helpers.hpp"
#include "tests/support/random_designs.hpp"

namespace ninefold::testing {
namespace {

class AllScenarios {
 public:
  explicit AllScenarios(const RandomDesign& design)
      : model_(design.model), schedule_(design.schedule), related_(model_.tasks.size()) {
    for (std::size_t task = related_.size(); task-- > 0;) {
      related_[task] = model_.tasks[task].safety_related;
      for (const Edge& edge : model_.edges)
        related_[task] = related_[task] || (edge.from == task && related_[edge.to]);
    }
    for (std::size_t i = 0; i < model_.processors.size(); ++i) parts.push_back({PartKind::processor, i});
    for (std::size_t i = 0; i < model_.links.size(); ++i) parts.push_back({PartKind::link, i});
    for (std::size_t i = 0; i < model_.common_causes.size(); ++i)
      parts.push_back({PartKind::common_cause, i});
    for (const Replica& replica : schedule_.replicas)
      jobs_.push_back(
          {replica.processor, replica.end.value() - replica.start.value(), related_[replica.task]});
    // Nothing else runs at the same time, so hops that start together are one broadcast.
    for (const Transfer& transfer : schedule_.transfers) {
      for (const Hop& hop : transfer.hops) {
        if (job_at_.try_emplace(hop.start.value(), jobs_.size()).second)
          jobs_.push_back({model_.processors.size() + hop.link, hop.end.value() - hop.start.value(),
                           related_[model_.edges[transfer.edge].to]});
        if (hop.via && related_[model_.edges[transfer.edge].to]) relays_.insert(*hop.via);
      }
    }
    for (const Router& router : schedule_.routers) {
      if (related_[model_.edges[router.edge].to]) relays_.insert(router.processor);
    }
  }

  std::vector<PlatformPart> parts;
  [[nodiscard]] std::size_t jobs() const { return jobs_.size(); }

  void enumerate() {
    for (unsigned dead = 0; dead < 1U << parts.size(); ++dead) {
      std::vector<unsigned>& losing = losing_.emplace_back();
      const bool fatal = fatal_.emplace_back(loses(dead, 0));
      for (unsigned struck = 0; !fatal && struck < 1U << jobs(); ++struck) {
        if (loses(dead, struck)) losing.push_back(struck);
      }
    }
  }

  [[nodiscard]] std::set<std::vector<PlatformPart>> cut_sets() const {
    std::set<std::vector<PlatformPart>> sets;
    for (unsigned dead = 0; dead < fatal_.size(); ++dead) {
      bool minimal = fatal_[dead];
      std::vector<PlatformPart> members;
      for (std::size_t i = 0; i < parts.size(); ++i) {
        if ((dead >> i & 1U) == 0) continue;
        members.push_back(parts[i]);
        minimal = minimal && !fatal_[dead ^ 1U << i];
      }
      if (minimal) sets.insert(members);
    }
    return sets;
  }

  /// At the rates of another model of the same shape.
  [[nodiscard]] HourlyFailure figures(const Model& at) const {
    std::vector<std::array<double, 3>> rates;
    for (const Processor& each : at.processors)
      rates.push_back(
          {each.permanent_rate.value().value(), each.failure_rate.value().value(), 1 - each.coverage});
    for (const Link& each : at.links)
      rates.push_back(
          {each.permanent_rate.value().value(), each.failure_rate.value().value(), 1 - each.coverage});
    for (const CommonCause& each : at.common_causes) rates.push_back({each.rate.value().value(), 0, 0});
    const double mission = at.mission_time.value().value();
    const double period = at.period.value().value();
    const auto chance_of = [&](unsigned dead, double time) {
      double chance = 1;
      for (std::size_t i = 0; i < parts.size(); ++i)
        chance *= (dead >> i & 1U) != 0 ? -std::expm1(-rates[i][0] * time) : std::exp(-rates[i][0] * time);
      return chance;
    };
    std::vector<double> by_struck{1};
    for (const Job& job : jobs_) {
      const double hazard = rates[job.part][1] * job.length;
      for (std::size_t i = 0, count = by_struck.size(); i < count; ++i) {
        by_struck.push_back(by_struck[i] * -std::expm1(-hazard));
        by_struck[i] *= std::exp(-hazard);
      }
    }
    double permanent = 0;
    HourlyFailure sums;
    for (unsigned dead = 0; dead < fatal_.size(); ++dead) {
      if (fatal_[dead]) permanent += chance_of(dead, mission) / mission;
      double loss = 0;
      for (const unsigned struck : losing_[dead]) loss += by_struck[struck];
      // Simpson's rule.
      for (int step = 0; step <= 400 && loss > 0; ++step)
        sums.transient += (step % 400 == 0 ? 1 : 2 + 2 * (step % 2)) / 1200.0 *
                          chance_of(dead, mission * step / 400) * std::pow(loss, at.lost_cycles + 1) / period;
    }
    std::set<std::size_t> used = relays_;
    for (const Job& job : jobs_) {
      if (!job.related) continue;
      used.insert(job.part);
      sums.undetected += rates[job.part][2] * rates[job.part][1] * job.length / period;
    }
    for (const std::size_t part : used) sums.undetected += rates[part][2] * rates[part][0];
    sums.permanent = permanent;
    sums.total = permanent + sums.transient + sums.undetected;
    return sums;
  }

 private:
  struct Job {
    std::size_t part;
    double length;
    bool related;
  };

  [[nodiscard]] bool loses(unsigned dead, unsigned struck) const {
    const std::size_t first_link = model_.processors.size();
    for (std::size_t i = 0; i < model_.common_causes.size(); ++i) {
      for (const PlatformPart taken : model_.common_causes[i].takes)
        dead |= (dead >> (first_link + model_.links.size() + i) & 1U)
                << (taken.index + (taken.kind == PartKind::link ? first_link : 0));
    }
    // By task: the processors on which it is good.
    std::array<unsigned, 8> good{};
    const auto arrives = [&](const Transfer& transfer) {
      return std::none_of(transfer.hops.begin(), transfer.hops.end(), [&](const Hop& hop) {
        return ((dead >> (first_link + hop.link) | dead >> hop.via.value_or(transfer.source) |
                 struck >> job_at_.at(hop.start.value())) &
                1U) != 0;
      });
    };
    const auto reached = [&](std::size_t edge, unsigned holders, Leg leg) {
      unsigned all = holders;
      for (const Transfer& transfer : schedule_.transfers) {
        if (transfer.edge == edge && transfer.leg == leg && (holders >> transfer.source & 1U) != 0 &&
            arrives(transfer))
          all |= 1U << transfer.target;
      }
      return all & ~dead;
    };
    for (std::size_t task = 0; task < model_.tasks.size(); ++task) {
      for (std::size_t i = 0; i < schedule_.replicas.size(); ++i) {
        if (schedule_.replicas[i].task == task && (struck >> i & 1U) == 0)
          good[task] |= 1U << schedule_.replicas[i].processor & ~dead;
      }
      for (std::size_t edge = 0; edge < model_.edges.size(); ++edge) {
        if (model_.edges[edge].to != task) continue;
        const unsigned sources = good[model_.edges[edge].from];
        const auto router = std::find_if(schedule_.routers.begin(), schedule_.routers.end(),
                                         [&](const Router& one) { return one.edge == edge; });
        good[task] &=
            router == schedule_.routers.end()
                ? reached(edge, sources, Leg::direct)
                : reached(edge, reached(edge, sources, Leg::gather) & 1U << router->processor, Leg::scatter);
      }
      if (related_[task] && good[task] == 0) return true;
    }
    return false;
  }

  const Model& model_;
  const Schedule& schedule_;
  std::vector<bool> related_;
  std::vector<Job> jobs_;
  std::map<double, std::size_t> job_at_;
  std::set<std::size_t> relays_;
  std::vector<bool> fatal_;
  std::vector<std::vector<unsigned>> losing_;
};

/// With the rates of one part, or of all, multiplied.
Model with_scaled_rates(Model model, std::optional<PlatformPart> only, double permanent, double transient) {
  const auto scale = [&](PlatformPart part, std::optional<Rate>& rate, double factor) {
    if (only.value_or(part) == part) rate = rate.value().value() * factor;
  };
  for (std::size_t i = 0; i < model.processors.size(); ++i) {
    scale({PartKind::processor, i}, model.processors[i].permanent_rate, permanent);
    scale({PartKind::processor, i}, model.processors[i].failure_rate, transient);
  }
  for (std::size_t i = 0; i < model.links.size(); ++i) {
    scale({PartKind::link, i}, model.links[i].permanent_rate, permanent);
    scale({PartKind::link, i}, model.links[i].failure_rate, transient);
  }
  for (std::size_t i = 0; i < model.common_causes.size(); ++i)
    scale({PartKind::common_cause, i}, model.common_causes[i].rate, permanent);
  return model;
}

void expect_what_to_do_next(const Model& model, const AllScenarios& all, const SafetyResult& result) {
  const double total = all.figures(model).total;
  const auto after = [&](std::optional<PlatformPart> part, double permanent, double transient) {
    return all.figures(with_scaled_rates(model, part, permanent, transient)).total;
  };
  for (const PartImportance& each : result.parts) {
    EXPECT_NEAR(each.importance.value(), 1 - after(each.part, 0, 0) / total, 1e-7);
    EXPECT_TRUE(close_to(each.with_half_permanent_rate.value(), after(each.part, 0.5, 1), 1e-7));
    EXPECT_TRUE(close_to(each.with_half_transient_rate.value_or(total), after(each.part, 1, 0.5), 1e-7));
  }
  EXPECT_TRUE(close_to(result.with_half_permanent_rates.value(), after({}, 0.5, 1), 1e-7));
  EXPECT_TRUE(close_to(result.with_half_transient_rates.value(), after({}, 1, 0.5), 1e-7));
  Model shorter = model;
  shorter.mission_time = model.mission_time.value().value() / 2;
  EXPECT_TRUE(close_to(result.with_half_mission_time.value(), all.figures(shorter).total, 1e-7));
}

TEST(SafetyByBruteForce, SmallDesignsAreExact) {
  int compared = 0;
  int tolerant = 0;
  for (std::uint64_t seed = 1; compared < 60; ++seed) {
    SCOPED_TRACE(seed);
    const RandomDesign design = random_design(seed, 2 + static_cast<int>(seed / 2 % 2), 3,
                                              seed % 5 == 0 ? 3 : 2, seed % 3 == 0 ? 1e-6 : 0.3);
    AllScenarios all(design);
    if (all.jobs() > 11 || design.model.edges.empty()) continue;
    ++compared;
    all.enumerate();
    const SafetyResult result = safety(design.model, design.schedule);
    std::set<std::vector<PlatformPart>> listed;
    for (const CutSet& set : result.cut_sets) listed.insert(set.members);
    ASSERT_EQ(listed, all.cut_sets());
    EXPECT_TRUE(result.all_cut_sets);
    EXPECT_EQ(result.tolerates, result.cut_sets.at(0).members.size() - 1);
    tolerant += result.single_points.empty() ? 1 : 0;
    const HourlyFailure expected = all.figures(design.model);
    const HourlyFailure found = result.per_hour.value();
    EXPECT_TRUE(found.exact());
    EXPECT_TRUE(close_to(found.permanent.value(), expected.permanent.value(), 1e-11));
    EXPECT_TRUE(close_to(found.transient, expected.transient, 1e-7));
    EXPECT_TRUE(close_to(found.undetected, expected.undetected, 1e-12));
    if (expected.total > 0) expect_what_to_do_next(design.model, all, result);

    // The checker's own figure for one iteration is that of a mission in which nothing dies and all tasks
    // count.
    RandomDesign plain{with_scaled_rates(design.model, {}, 0, 1), design.schedule};
    plain.model.lost_cycles = 0;
    for (Task& task : plain.model.tasks) task.safety_related = true;
    const ScheduleCheck checked = check(plain.model, plain.schedule);
    const double stated = checked.figures.value().failure_probability.value();
    const double exact = 1000 * checked.faults.value().per_hour.value().transient;
    // With routers it is a block diagram, which errs on the safe side.
    EXPECT_TRUE(close_to(design.schedule.routers.empty() ? stated : std::min(stated, exact), exact, 1e-9));
  }
  EXPECT_GE(tolerant, 5);
}

}  // namespace
}  // namespace ninefold::testing
