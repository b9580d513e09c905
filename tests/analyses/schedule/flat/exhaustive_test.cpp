// The search against every direct schedule of a tiny model that survives one fault.
#include <functional>
#include <map>

#include "tests/support/helpers.hpp"
#include "tests/support/random_models.hpp"
#include "tests/support/vehicles.hpp"

namespace ninefold::testing {
namespace {

/// All pairs of replicas, all sets of copies over paths of one or two hops, and all orders. Each single fault
/// is a bit.
class EveryTolerantSchedule {
 public:
  explicit EveryTolerantSchedule(const Model& model)
      : model_(model), dead_(model.processors.size() + model.links.size()) {
    for (std::size_t part = 0; part < dead_.size(); ++part) dead_[part] = 1U << part;
    for (std::size_t c = 0; c < model.common_causes.size(); ++c) {
      for (const PlatformPart part : model.common_causes[c].takes)
        dead_[part.index] |= 1U << (dead_.size() + c);
    }
  }

  double shortest() {
    place(0);
    return best_;
  }

 private:
  /// A replica, or a hop of one edge from one source.
  struct Job {
    std::size_t resource;
    double length;
    std::vector<int> after;
    std::size_t edge;
    unsigned lost;
  };
  struct Copy {
    int source;
    std::vector<std::size_t> links;
    unsigned lost;
  };

  [[nodiscard]] bool joins(std::size_t link, std::size_t a, std::size_t b) const {
    const std::vector<std::size_t>& ends = model_.links[link].connects;
    return a != b && std::count(ends.begin(), ends.end(), a) + std::count(ends.begin(), ends.end(), b) == 2;
  }

  [[nodiscard]] std::vector<Copy> copies(std::size_t from, std::size_t target) const {
    std::vector<Copy> all;
    const std::size_t first_link = model_.processors.size();
    for (const int source : replicas_.at(from)) {
      const std::size_t host = jobs_[source].resource;
      if (host == target) all.push_back({source, {}, jobs_[source].lost});
      for (std::size_t link = 0; link < model_.links.size() && host != target; ++link) {
        const unsigned lost = jobs_[source].lost | dead_[first_link + link];
        if (joins(link, host, target)) {
          all.push_back({source, {link}, lost});
          continue;
        }
        for (std::size_t relay = 0; relay < first_link; ++relay) {
          for (std::size_t next = 0; next < model_.links.size(); ++next) {
            if (joins(link, host, relay) && joins(next, relay, target))
              all.push_back({source, {link, next}, lost | dead_[relay] | dead_[first_link + next]});
          }
        }
      }
    }
    return all;
  }

  int send(std::size_t edge, const Copy& copy) {
    int last = copy.source;
    for (const std::size_t link : copy.links) {
      const Job hop{model_.processors.size() + link,
                    time_on(model_, model_.edges[edge], link).value(),
                    {last},
                    edge,
                    0};
      last = static_cast<int>(std::find_if(jobs_.begin(), jobs_.end(),
                                           [&](const Job& job) {
                                             return job.resource == hop.resource && job.after == hop.after &&
                                                    job.edge == edge;
                                           }) -
                              jobs_.begin());
      if (last == std::ssize(jobs_)) jobs_.push_back(hop);
    }
    return last;
  }

  void place(std::size_t task) {
    if (task == model_.tasks.size())
      return order(std::vector<double>(jobs_.size(), -1), std::vector<double>(dead_.size()), 0);
    for (std::size_t a = 0; a < model_.processors.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        if (!model_.tasks[task].wcet.on(a) || !model_.tasks[task].wcet.on(b)) continue;
        const auto first = static_cast<int>(jobs_.size());
        replicas_[task] = {first, first + 1};
        for (const std::size_t p : {a, b})
          jobs_.push_back({p, wcet_on(model_, model_.tasks[task].wcet, p).value(), {}, 0, dead_[p]});
        wire(task, 0);
        jobs_.resize(first);
      }
    }
  }

  /// `input` counts through the edges, for each replica in turn.
  void wire(std::size_t task, std::size_t input) {
    const auto [one, other] = replicas_.at(task);
    if ((jobs_[one].lost & jobs_[other].lost) != 0 ||
        bound(std::vector<double>(jobs_.size(), -1), std::vector<double>(dead_.size())) >= best_)
      return;
    const std::size_t edge = input / 2;
    if (edge == model_.edges.size()) return place(task + 1);
    if (model_.edges[edge].to != task) return wire(task, input + 2);
    const int replica = input % 2 == 0 ? one : other;
    const std::vector<Copy> all = copies(model_.edges[edge].from, jobs_[replica].resource);
    const auto missing = [&](unsigned set) {
      unsigned lost = ~0U;
      for (std::size_t c = 0; c < all.size(); ++c) lost &= (set >> c & 1U) != 0 ? all[c].lost : ~0U;
      return lost | jobs_[replica].lost;
    };
    const std::vector<Job> before = jobs_;
    for (unsigned set = 1; set < 1U << all.size(); ++set) {
      bool minimal = true;
      for (std::size_t c = 0; c < all.size(); ++c)
        minimal = minimal && ((set >> c & 1U) == 0 || missing(set ^ 1U << c) != missing(set));
      if (!minimal) continue;
      jobs_[replica].lost = missing(set);
      for (std::size_t c = 0; c < all.size(); ++c) {
        if ((set >> c & 1U) == 0) continue;
        const int last = send(edge, all[c]);
        jobs_[replica].after.push_back(last);
      }
      wire(task, input + 1);
      jobs_ = before;
    }
  }

  /// The longest path, and the work of each resource, given what has its end.
  [[nodiscard]] double bound(std::vector<double> ends, std::vector<double> free) const {
    std::vector<double> loaded = free;
    const std::function<double(int)> end_of = [&](int job) {
      if (ends[job] >= 0) return ends[job];
      double start = free[jobs_[job].resource];
      for (const int earlier : jobs_[job].after) start = std::max(start, end_of(earlier));
      loaded[jobs_[job].resource] += jobs_[job].length;
      return ends[job] = start + jobs_[job].length;
    };
    double latest = 0;
    for (int job = 0; job < std::ssize(jobs_); ++job) latest = std::max(latest, end_of(job));
    return std::max(latest, *std::max_element(loaded.begin(), loaded.end()));
  }

  /// Jobs are taken in the order of their starts, which reaches every schedule without needless waiting.
  void order(const std::vector<double>& ends, const std::vector<double>& free, double now) {
    const double least = bound(ends, free);
    if (least >= best_) return;
    if (std::count(ends.begin(), ends.end(), -1) == 0) best_ = least;
    for (std::size_t job = 0; job < jobs_.size(); ++job) {
      double start = ends[job] < 0 ? free[jobs_[job].resource] : INFINITY;
      for (const int earlier : jobs_[job].after)
        start = std::max(start, ends[earlier] < 0 ? INFINITY : ends[earlier]);
      if (start == INFINITY || start < now) continue;
      std::vector<double> next_ends = ends;
      std::vector<double> next_free = free;
      next_ends[job] = next_free[jobs_[job].resource] = start + jobs_[job].length;
      order(next_ends, next_free, start);
    }
  }

  const Model& model_;
  /// By processor and link: the faults that silence it.
  std::vector<unsigned> dead_;
  std::vector<Job> jobs_;
  std::map<std::size_t, std::array<int, 2>> replicas_;
  double best_ = INFINITY;
};

/// Three ECUs have no longer paths than two hops. Tasks lose some of their ECUs, and platforms a link.
Model tiny_vehicle(std::uint64_t seed) {
  Dice dice(seed + 1000);
  const bool buses = seed % 2 == 0;
  const int ecus = buses && seed % 4 == 0 ? 4 : 3;
  Model model = vehicle(seed, ecus == 3 && seed % 3 == 0 ? 4 : 3, ecus,
                        buses ? Wiring::two_buses : Wiring::ring, ecus == 4 || seed % 5 == 0 ? 2 : 0);
  if (dice.one_in(4)) model.links.pop_back();
  for (Task& task : model.tasks) {
    std::vector<Timing::Entry> wcet = task.wcet.entries();
    if (dice.one_in(2)) wcet.erase(wcet.begin() + dice.between(0, ecus - 1));
    task.wcet = Timing(wcet);
  }
  return model;
}

TEST(TolerantDesign, MatchesExhaustiveSearchOnTinyModels) {
  int feasible = 0;
  int matched = 0;
  int proven = 0;
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = tiny_vehicle(seed);
    const double shortest = EveryTolerantSchedule(model).shortest();
    const ScheduleResult found = schedule(model, {.max_replicas = 2, .effort = 0.2, .tolerate = 1});
    ASSERT_EQ(found.feasible, shortest < INFINITY) << found.shortfall.value_or(Shortfall{}).reason;
    proven += found.shortfall && found.shortfall->impossible ? 1 : 0;
    if (!found.feasible) continue;
    ++feasible;
    EXPECT_TRUE(tolerates(model, found.schedule, 1));
    EXPECT_GE(found.figures.makespan.value(), shortest);
    EXPECT_LE(found.lower_bound.value(), shortest);
    matched += found.figures.makespan == shortest ? 1 : 0;
  }
  RecordProperty("matched", std::to_string(matched) + " of " + std::to_string(feasible));
  EXPECT_GE(feasible, 40);
  EXPECT_GE(matched, 0.95 * feasible);
  EXPECT_GE(proven, 3);
}

}  // namespace
}  // namespace ninefold::testing
