#pragma once

#include "kernels/common/lane_arena.hpp"
#include "kernels/common/sample/draws.hpp"

namespace ninefold::kernels {

/// Plays a table period by period. One with no overrun, after clean histories, needs no playing.
template <class Memory>
class BasicPeriodSampler {
 public:
  NINEFOLD_HD BasicPeriodSampler(Memory& arena, const ModeTableView& table)
      : table_(table),
        late_(arena.template take<std::uint8_t>(table.job_count)),
        good_(arena.template take<bool>(table.job_count)),
        past_(arena.template take<bool>(table.history_size)),
        histories_(arena.template take<History>(table.firm_count)) {}

  /// Fills `lost`, by output.
  template <class Meter = Unmetered>
  NINEFOLD_HD void run(const Batches& batches, std::int64_t batch, std::int64_t* lost,
                       const Meter& meter = {}) {
    meter.add(batches.size + table_.job_count / 16);
    OverrunStream stream(table_, batches, batch);
    for (int output = 0; output < table_.output_count; ++output) lost[output] = 0;
    for (int job = 0; job < table_.job_count; ++job) late_[job] = 0;
    remembered_ = 0;
    for (int firm = 0; firm < table_.firm_count; ++firm) {
      const FirmWindow& own = table_.firms[firm];
      histories_[firm] = {0, 0};
      meter.add(5 * static_cast<std::size_t>(own.window));
      for (int age = 0; age < own.window - 1; ++age)
        histories_[firm].overruns += past_[own.first + age] = stream.draw_past(table_.jobs[own.job]);
      remembered_ += histories_[firm].overruns;
    }
    const int periods = batches.samples_in(batch);
    while (stream.skip_quiet(remembered_ > 0 ? 0 : periods) < periods) {
      stream.next_period([&](int job, int replica) { late_[job] |= 1U << replica; });
      play(lost);
      meter.add(2 * static_cast<std::size_t>(table_.job_count));
    }
  }

 private:
  /// The earlier executions of a firm task lie in a ring.
  struct History {
    int oldest;
    int overruns;
  };

  NINEFOLD_HD bool execute_firm(int firm, bool overran) {
    const FirmWindow& own = table_.firms[firm];
    History& history = histories_[firm];
    const bool good = history.overruns + (overran ? 1 : 0) <= own.tolerated;
    if (own.window == 1) return good;
    bool& oldest = past_[own.first + history.oldest];
    const int change = (overran ? 1 : 0) - (oldest ? 1 : 0);
    oldest = overran;
    history = {(history.oldest + 1) % (own.window - 1), history.overruns + change};
    remembered_ += change;
    return good;
  }

  NINEFOLD_HD void play(std::int64_t* lost) {
    int switched_at = -1;
    for (int index = 0; index < table_.job_count; ++index) {
      const TableJob& job = table_.jobs[index];
      int late = 0;
      for (; late_[index] != 0; late_[index] &= late_[index] - 1) ++late;
      const bool overran = 2 * late >= job.replicas;
      const bool dropped = switched_at >= 0 && job.instant > switched_at;
      bool good = job.hi || (!dropped && (job.firm >= 0 ? execute_firm(job.firm, overran) : !overran));
      for (int i = table_.inputs_begin[index]; i < table_.inputs_begin[index + 1]; ++i)
        good = good && good_[table_.inputs[i]];
      good_[index] = good;
      if (!good && job.output >= 0) ++lost[job.output];
      if (overran && job.switches && switched_at < 0) switched_at = job.instant;
    }
  }

  const ModeTableView& table_;
  /// By job: a bit for each replica that overruns in this period.
  ArrayIn<Memory, std::uint8_t> late_;
  ArrayIn<Memory, bool> good_;
  ArrayIn<Memory, bool> past_;
  ArrayIn<Memory, History> histories_;
  /// The overruns in all histories.
  std::int64_t remembered_ = 0;
};

using PeriodSampler = BasicPeriodSampler<Arena>;

}  // namespace ninefold::kernels
