#include "host/analyses/availability/table_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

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
    std::optional<Shortfall> first_failure;
    for (const Rule hi_rule : rules) {
      Outcome hi = list_schedule(hi_workload(), hi_rule);
      if (hi.miss) {
        if (!first_failure) first_failure = explain_hi(*hi.miss);
        continue;
      }
      const std::vector<Piece> hi_pieces = mirrored(std::move(hi.pieces));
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

  [[nodiscard]] Workload hi_workload() const {
    Workload work{jobs_, true, std::vector<Ticks>(jobs_.count())};
    for (const int task : jobs_.graph.order) {
      const ModeJobs::Spec& spec = jobs_.specs[task];
      for (int job = spec.first_job; job < spec.first_job + spec.jobs; ++job) {
        // A safe switch lets no HI window start before the LO table could start the job.
        work.due[job] = jobs_.hyperperiod - jobs_.release(job) - (spec.hi ? earliest_[task] : 0);
        leave_room(work, job);
      }
    }
    return work;
  }

  [[nodiscard]] Workload lo_workload(const std::vector<Piece>& hi_pieces) const {
    Workload work{jobs_, false, std::vector<Ticks>(jobs_.count()),
                  std::vector<const Piece*>(hi_pieces.size()), std::vector<int>(jobs_.count() + 1)};
    for (const Piece& piece : hi_pieces) ++work.pace_begin[piece.job];
    std::partial_sum(work.pace_begin.begin(), work.pace_begin.end(), work.pace_begin.begin());
    for (std::size_t i = hi_pieces.size(); i-- > 0;)
      work.pace[--work.pace_begin[hi_pieces[i].job]] = &hi_pieces[i];
    for (auto task = jobs_.graph.order.rbegin(); task != jobs_.graph.order.rend(); ++task) {
      const ModeJobs::Spec& spec = jobs_.specs[*task];
      for (int job = spec.first_job; job < spec.first_job + spec.jobs; ++job) {
        work.due[job] = jobs_.due(job);
        leave_room(work, job);
      }
    }
    return work;
  }

  static void leave_room(Workload& work, int job) {
    work.for_each_successor(job, [&](int successor) {
      work.due[job] = std::min(work.due[job], latest_resume(work, successor, 0));
    });
  }

  /// In forward time, by start.
  [[nodiscard]] std::vector<Piece> mirrored(std::vector<Piece> pieces) const {
    for (Piece& piece : pieces)
      piece = {piece.job, piece.processor, jobs_.hyperperiod - piece.end, jobs_.hyperperiod - piece.start};
    std::stable_sort(pieces.begin(), pieces.end(),
                     jobs_.meter.counting([](const Piece& a, const Piece& b) { return a.start < b.start; }));
    return pieces;
  }

  [[nodiscard]] std::vector<Window> windows(const std::vector<Piece>& pieces) const {
    std::vector<Window> result;
    result.reserve(pieces.size());
    for (const Piece& piece : pieces) {
      jobs_.meter.add(10);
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
