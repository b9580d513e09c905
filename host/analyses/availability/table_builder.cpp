#include "host/analyses/availability/table_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "host/analyses/availability/list_scheduler.hpp"
#include "host/core/times.hpp"

namespace ninefold::analyses::availability {
namespace {

constexpr std::array rules{Rule::keep_running, Rule::least_laxity, Rule::earliest_due};

/// Sums of budgets stop here, well before they overflow.
constexpr Ticks far_too_late = Ticks{1} << 60;

class TableBuilder {
 public:
  explicit TableBuilder(const ModeJobs& jobs) : jobs_(jobs), earliest_(jobs.specs.size()) {}

  std::variant<ModeTables, Shortfall> build() {
    for (const bool hi : {true, false}) {
      if (const auto reason = too_long(hi)) return *reason;
    }
    const Workload backwards = hi_workload();
    std::optional<Shortfall> first_failure;
    for (const Rule hi_rule : rules) {
      const Outcome hi = list_schedule(backwards, hi_rule);
      if (hi.miss) {
        if (!first_failure) first_failure = explain_hi(*hi.miss);
        continue;
      }
      const std::vector<Piece> hi_pieces = mirrored(hi.pieces);
      const Workload forwards = lo_workload(hi_pieces);
      for (const Rule lo_rule : rules) {
        const Outcome lo = list_schedule(forwards, lo_rule);
        if (!lo.miss) return ModeTables{windows(lo.pieces), windows(hi_pieces)};
        if (!first_failure) first_failure = explain_lo(forwards, *lo.miss);
      }
    }
    return first_failure.value();
  }

 private:
  [[nodiscard]] Shortfall no_table(std::string_view mode, int job, const std::string& why) const {
    return {std::nullopt, static_cast<std::size_t>(jobs_.task_of[job]),
            fmt::format("no {} table was found: {}", mode, why)};
  }

  /// Reasons that no scheduler gets round. Leaves each task's earliest start within its period in
  /// `earliest_`.
  std::optional<Shortfall> too_long(bool hi) {
    const char* mode = hi ? "HI" : "LO";
    const auto budget = [&](std::size_t task) {
      return hi ? jobs_.specs[task].hi_budget : jobs_.specs[task].budget;
    };
    double work = 0;
    for (const int task : jobs_.graph.order) {
      earliest_[task] = 0;
      for (const int edge : jobs_.graph.in.of(task)) {
        const std::size_t before = jobs_.model.edges[edge].from;
        earliest_[task] =
            std::min(std::max(earliest_[task], earliest_[before] + budget(before)), far_too_late);
      }
      const ModeJobs::Spec& spec = jobs_.specs[task];
      work += jobs_.time(budget(task)) * spec.jobs;
      if (earliest_[task] + budget(task) <= spec.deadline || (hi && !spec.hi)) continue;
      return no_table(mode, spec.first_job,
                      fmt::format("with its predecessors, {} cannot end before {}, and its deadline is {}",
                                  jobs_.name(spec.first_job), jobs_.time(earliest_[task] + budget(task)),
                                  jobs_.time(spec.deadline)));
    }
    const double room = jobs_.time(jobs_.hyperperiod) * static_cast<double>(jobs_.model.processors.size());
    if (work <= widened(room, jobs_.specs.size())) return std::nullopt;
    const auto share = [&](int task) { return static_cast<double>(budget(task)) * jobs_.specs[task].jobs; };
    const int heaviest = *std::max_element(jobs_.graph.order.begin(), jobs_.graph.order.end(),
                                           [&](int a, int b) { return share(a) < share(b); });
    const int job = jobs_.specs[heaviest].first_job;
    return no_table(
        mode, job,
        fmt::format("the jobs need {:.6g} in a hyperperiod, and the processors have {:.6g}; {} needs most",
                    work, room, jobs_.name(job)));
  }

  [[nodiscard]] Workload empty_workload() const {
    const auto count = static_cast<std::size_t>(jobs_.count());
    return {static_cast<int>(jobs_.model.processors.size()),
            std::vector<Ticks>(count),
            std::vector<Ticks>(count),
            std::vector<Ticks>(count),
            std::vector<std::vector<int>>(count),
            {}};
  }

  /// Backwards in time, where a job's predecessors wait for it. LO jobs take no time.
  [[nodiscard]] Workload hi_workload() const {
    Workload work = empty_workload();
    for (const int task : jobs_.graph.order) {
      const ModeJobs::Spec& spec = jobs_.specs[task];
      for (int job = spec.first_job; job < spec.first_job + spec.jobs; ++job) {
        work.release[job] =
            jobs_.hyperperiod -
            std::min(spec.hi ? jobs_.due(job) : jobs_.release(job) + spec.period, jobs_.hyperperiod);
        work.budget[job] = spec.hi_budget;
        // A safe switch lets no HI window start before the LO table could start the job.
        work.due[job] = jobs_.hyperperiod - jobs_.release(job) - (spec.hi ? earliest_[task] : 0);
        for (const int edge : jobs_.graph.in.of(task))
          work.successors[job].push_back(jobs_.counterpart(job, jobs_.model.edges[edge].from));
        leave_room(work, job);
      }
    }
    return work;
  }

  [[nodiscard]] Workload lo_workload(const std::vector<Piece>& hi_pieces) const {
    Workload work = empty_workload();
    work.stepper.resize(work.due.size());
    for (const Piece& piece : hi_pieces) work.stepper[piece.job].push_back(piece);
    for (auto task = jobs_.graph.order.rbegin(); task != jobs_.graph.order.rend(); ++task) {
      const ModeJobs::Spec& spec = jobs_.specs[*task];
      for (int job = spec.first_job; job < spec.first_job + spec.jobs; ++job) {
        work.release[job] = jobs_.release(job);
        work.budget[job] = spec.budget;
        work.due[job] = jobs_.due(job);
        for (const int edge : jobs_.graph.out.of(*task))
          work.successors[job].push_back(jobs_.counterpart(job, jobs_.model.edges[edge].to));
        leave_room(work, job);
      }
    }
    return work;
  }

  static void leave_room(Workload& work, int job) {
    for (const int successor : work.successors[job])
      work.due[job] = std::min(work.due[job], latest_resume(work, successor, 0));
  }

  /// The HI jobs' pieces in forward time, by start.
  [[nodiscard]] std::vector<Piece> mirrored(const std::vector<Piece>& pieces) const {
    std::vector<Piece> result;
    for (const Piece& piece : pieces) {
      if (jobs_.spec(piece.job).hi)
        result.push_back(
            {piece.job, piece.processor, jobs_.hyperperiod - piece.end, jobs_.hyperperiod - piece.start});
    }
    std::stable_sort(result.begin(), result.end(),
                     [](const Piece& a, const Piece& b) { return a.start < b.start; });
    return result;
  }

  [[nodiscard]] std::vector<Window> windows(const std::vector<Piece>& pieces) const {
    std::vector<Window> result;
    result.reserve(pieces.size());
    for (const Piece& piece : pieces) {
      result.push_back({static_cast<std::size_t>(jobs_.task_of[piece.job]),
                        static_cast<std::size_t>(piece.processor), jobs_.time(piece.start),
                        jobs_.time(piece.end)});
    }
    return result;
  }

  [[nodiscard]] Shortfall explain_hi(const Miss& miss) const {
    const double time = jobs_.time(jobs_.hyperperiod - miss.time);
    return no_table(
        "HI", miss.job,
        miss.blocked
            ? fmt::format("for a safe mode switch, {} cannot end there before {}, given when its "
                          "predecessors end in LO mode; that is too late for its successors or its deadline",
                          jobs_.name(miss.job), time)
            : fmt::format("{} must still be running just before {}, but so must a job on every processor",
                          jobs_.name(miss.job), time));
  }

  [[nodiscard]] Shortfall explain_lo(const Workload& work, const Miss& miss) const {
    const bool for_switch = work.due[miss.job] < jobs_.due(miss.job) || jobs_.spec(miss.job).hi;
    return no_table(
        "LO", miss.job,
        fmt::format("{} must run from {} on, for {}, but {}", jobs_.name(miss.job), jobs_.time(miss.time),
                    for_switch ? "its successors or a safe mode switch" : "its deadline",
                    miss.blocked ? "it is not ready by then" : "so must a job on every processor"));
  }

  const ModeJobs& jobs_;
  std::vector<Ticks> earliest_;
};

}  // namespace

std::variant<ModeTables, Shortfall> build_tables(const ModeJobs& jobs) {
  auto tables = TableBuilder(jobs).build();
  if (jobs.slack == 0 || std::holds_alternative<ModeTables>(tables)) return tables;
  // Budgets that fill a period on paper, such as three of 2/3 in 2, may have been rounded up past it.
  ModeJobs rounded_down = jobs;
  for (ModeJobs::Spec& spec : rounded_down.specs) {
    spec.budget = std::max<Ticks>(spec.budget - 1, 0);
    spec.hi_budget = std::max<Ticks>(spec.hi_budget - 1, 0);
  }
  auto snug = TableBuilder(rounded_down).build();
  return std::holds_alternative<ModeTables>(snug) ? std::move(snug) : std::move(tables);
}

}  // namespace ninefold::analyses::availability
