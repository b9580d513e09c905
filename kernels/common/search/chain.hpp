#pragma once

#include "kernels/common/search/batch.hpp"
#include "kernels/common/search/forecast.hpp"
#include "kernels/common/search/moves.hpp"
#include "kernels/common/search/objective.hpp"
#include "kernels/common/search/window.hpp"
#include "kernels/common/search/wiring.hpp"

namespace ninefold::kernels::searching {

/// What a Chain holds beside its parts.
class ChainProgress {
 protected:
  SearchJob job_;
  Objective objective_;
  /// Rough.
  Figures now_;
  Figures best_;
  Clock ends_{};
  /// What the makespan in ticks was off by at the last survey.
  double rounding_ = 0;
  std::int64_t next_batch_ = 0;
  double temperature_ = 0;
  std::uint64_t key_ = 0;
  int reach_ = 0;
  /// In steps, at the last survey.
  int whole_size_ = 0;
  int window_size_ = 0;
  /// The batches until the next survey or window.
  std::int64_t run_length_ = 0;
  Ticks softness_ = 0;
  bool surveyed_ = false;
  bool improved_ = false;
  bool made_ = false;
};

/// Simulated annealing on one timetable, a batch of moves at a time. docs/search.md explains it.
///
/// All that share its work use this one object. `Lanes` is as in kernels/common/search/serial_lanes.hpp.
class alignas(Arena::alignment) Chain : ChainProgress {
 public:
  NINEFOLD_HD Chain(Arena& arena, const ScheduleView& problem, Room room)
      : problem_(problem),
        layout_(arena, problem_, room),
        paths_(arena, layout_),
        window_(arena, layout_),
        batch_(arena, layout_),
        exact_hazard_(arena.take<double>(problem.tasks)),
        // One more, so that they can start on a cache line.
        clocks_(aligned(arena.take_cold<Clock>(layout_.clock_count() + 1))) {}

  /// `table` has room for the chain's steps. From `close` on, it holds the best that the chain has seen.
  template <class Lanes>
  NINEFOLD_HD void open(const SearchJob& job, const TimetableView& table, Lanes& lanes) {
    lanes.once([&] {
      job_ = job;
      layout_.load(table);
      paths_.open();
      batch_.open();
    });
    measure_exactly(lanes);
    lanes.once([&] {
      best_ = true_figures();
      objective_ = Objective(job, problem_, best_.makespan);
    });
  }

  /// Instead of `open`: goes on from where `other` has paused, whose arrays this one has been given.
  NINEFOLD_HD void take_over(const Chain& other) {
    layout_.take_over(other.layout_);
    paths_.take_over(other.paths_);
    window_.take_over(other.window_);
    batch_.link();
    static_cast<ChainProgress&>(*this) = other;
  }

  /// Runs until the batch of this number, or a few more. Where it pauses makes no difference.
  template <class Lanes>
  NINEFOLD_HD void advance(std::int64_t until, const TimetableView& table, Lanes& lanes) {
    std::int64_t number = next_batch_;
    while (number < smaller(until, job_.batches) && !objective_.at_bound(best_)) {
      if (!window_.is_open() || window_.at_end()) {
        survey(number, lanes);
        keep_if_best(table, lanes);
      }
      lanes.once([&] { prepare(number); });
      lanes.each(layout_.size, [&](int place) {
        layout_.rescale(place);
        if (window_.is_open()) window_.bound(layout_.steps[layout_.order[place]]);
      });
      const std::int64_t last = smaller(number + run_length_, job_.batches);
      if (!lanes.proceed(static_cast<double>(last - number))) break;
      for (; number < last; ++number) run_batch(number, table, lanes);
    }
    lanes.once([&] { next_batch_ = number; });
  }

  template <class Lanes>
  NINEFOLD_HD void close(const TimetableView& table, Lanes& lanes) {
    lanes.once([&] {
      if (window_.is_open()) window_.close();
    });
    judge(lanes);
    keep_if_best(table, lanes);
  }

 private:
  // The weights and temperatures here were set on generated graphs; results vary little around them.
  static constexpr int batches_per_sort = 12;
  static constexpr int attempts = 4;

  NINEFOLD_HD static Clock* aligned(Clock* clocks) {
    const auto address = reinterpret_cast<std::uintptr_t>(clocks);
    return clocks == nullptr ? clocks
                             : reinterpret_cast<Clock*>(reinterpret_cast<std::byte*>(clocks) +
                                                        (0 - address) % sizeof(Clock));
  }

  /// For `true_figures`.
  template <class Lanes>
  NINEFOLD_APART void measure_exactly(Lanes& lanes) {
    paths_.measure(lanes);
    lanes.each(problem_.tasks, [&](int task) {
      exact_hazard_[task] = block_hazard(layout_.hazards_of(task), layout_.hosts[task].used);
    });
  }

  [[nodiscard]] NINEFOLD_HD Figures true_figures() const {
    return {paths_.makespan(), sum_over_tasks(exact_hazard_), paths_.busy()};
  }

  template <class Lanes>
  NINEFOLD_APART void judge(Lanes& lanes) {
    measure_exactly(lanes);
    lanes.once([&] {
      const Figures figures = true_figures();
      improved_ = objective_.beats(figures, best_, 1 - 1e-9);
      if (improved_) best_ = figures;
    });
  }

  template <class Lanes>
  NINEFOLD_HD void keep_if_best(const TimetableView& table, Lanes& lanes) {
    if (!improved_) return;
    lanes.each(problem_.tasks, [&](int task) { layout_.store(task, table); });
    lanes.once([&] {
      *table.size = layout_.size;
      improved_ = false;
    });
  }

  /// Measures and sorts the layout, and sets all that changes slowly.
  template <class Lanes>
  NINEFOLD_APART void survey(std::int64_t number, Lanes& lanes) {
    lanes.once([&] {
      if (window_.is_open()) window_.close();
    });
    paths_.measure(lanes);
    paths_.sort(Random(job_.seed, job_.stream, ~static_cast<std::uint64_t>(number)).coarse_uniform(), lanes);
    paths_.measure(lanes);
    lanes.once([&] {
      now_ = {paths_.makespan(), sum_over_tasks(layout_.task_hazard), paths_.busy()};
      const double span = larger(now_.makespan, job_.time_scale);
      reach_ = static_cast<int>(larger(4.0, layout_.size * job_.time_scale / span));
      whole_size_ = layout_.size;
      window_size_ = steps_timed(whole_size_, span / job_.time_scale);
      surveyed_ = true;
    });
    if (objective_.beats(now_, best_, 1 - 1e-4)) judge(lanes);
  }

  /// For the next few batches.
  NINEFOLD_APART void prepare(std::int64_t number) {
    run_length_ = batches_per_sort;
    if (window_size_ < whole_size_) {
      // The windows of one sweep end elsewhere than those of the last. A short chain still makes some twenty
      // sweeps.
      const int shift = window_.is_open()
                            ? 0
                            : Random(job_.seed, job_.stream, number + job_.batches).below(window_size_ / 2);
      if (!window_.is_open()) window_.open();
      window_.advance(window_size_ - shift, 8 * job_.time_scale);
      now_.makespan = window_.makespan();
      run_length_ = larger<std::int64_t>(
          1, smaller<std::int64_t>(job_.batches / (20 * whole_size_ / window_size_), window_size_ / 100));
    } else {
      layout_.set_scale(larger(now_.makespan, job_.time_scale));
    }
    const double share = static_cast<double>(number) / static_cast<double>(job_.batches);
    temperature_ = job_.heat * rough_power(job_.last_heat / job_.heat, share);
    softness_ = layout_.ticks_of(smaller(0.2, 0.13 + temperature_) * job_.time_scale);
  }

  [[nodiscard]] NINEFOLD_HD double sum_over_tasks(const double* hazards) const {
    double hazard = 0;
    for (int task = 0; task < problem_.tasks; ++task) hazard += hazards[task];
    return hazard;
  }

  template <class Lanes>
  NINEFOLD_HOT void run_batch(std::int64_t number, const TimetableView& table, Lanes& lanes) {
    lanes.once([&] {
      objective_.steer(now_);
      key_ = Random(job_.seed, job_.stream, static_cast<std::uint64_t>(number)).bits64();
    });
    lanes.each(lane_count - Batch::first_lane, [&](int i) { propose(Batch::first_lane + i); });
    batch_.merge(lanes);
    const Pass pass{layout_.steps,       batch_.list(),
                    batch_.length(),     clocks_,
                    problem_.processors, problem_.processors + problem_.links,
                    window_.is_open(),   softness_};
    lanes.time(pass, ends_);
    batch_.restore(lanes);
    if (!pass.window) {
      lanes.once([&] { take_time(pass); });
      // It looks closer at what may be the best so far.
      if (made_ && objective_.beats(now_, best_, 1 - 1e-3)) judge(lanes);
    }
    keep_if_best(table, lanes);
    lanes.once([&] { make_moves(number); });
    if (made_) batch_.close(lanes);
  }

  /// Draws moves until one stands a chance.
  NINEFOLD_APART void propose(int lane) const {
    QuickRandom random(key_, static_cast<std::uint32_t>(lane));
    Move& move = batch_.move(lane);
    bool laid = false;
    for (int attempt = 0; !laid && attempt < attempts;)
      laid = find_promising(attempt, random, move) && lay(lane, random, move);
    if (!laid) batch_.withdraw(lane);
  }

  NINEFOLD_STAGE bool find_promising(int& attempt, QuickRandom& random, Move& move) const {
    bool found = false;
    for (; !found && attempt < attempts; ++attempt) found = attempt_one(random, move);
    return found;
  }

  NINEFOLD_STAGE bool attempt_one(QuickRandom& random, Move& move) const {
    if (!Moves(layout_, reach_, random, move).draw()) return false;
    const Forecast forecast = Forecaster(layout_, paths_, move).forecast();
    move.handicap =
        objective_.hazard_cost(forecast.hazard, forecast.busy) + temperature_ * rough_log(random.uniform());
    // One that lengthens the longest path must make up for most of that; any other may well save some time.
    const double longer = forecast.longest - paths_.makespan();
    const bool hopeless =
        move.handicap + objective_.time_cost(longer > 0 ? 0.8 * longer : -0.3 * job_.time_scale) >= 0;
    return !hopeless;
  }

  NINEFOLD_STAGE bool lay(int lane, QuickRandom& random, Move& move) const {
    if (!Wiring(layout_, reach_, lane, random, move).lay()) return false;
    for (int i = 0; window_.is_open() && i < move.step_count; ++i)
      window_.bound(layout_.steps[move.first_step + i]);
    return true;
  }

  /// Reads the layout's own makespan from a pass.
  NINEFOLD_HD void take_time(const Pass& pass) {
    const double rounded = (ends_.lane[0] - pass.origin()) / layout_.ticks_per_time;
    if (surveyed_) rounding_ = now_.makespan - rounded;
    surveyed_ = false;
    now_.makespan = rounded + rounding_;
  }

  /// Each move was timed alone. The best few are made, as far as they are apart, and the next pass times the
  /// whole.
  NINEFOLD_APART void make_moves(std::int64_t number) {
    const int most = 2 + smaller(problem_.tasks, layout_.movable_count) / 25;
    std::array<double, lane_count> gains;
    std::uint32_t passed = 0;
    for (int lane = Batch::first_lane; lane < lane_count; ++lane) {
      const Move& move = batch_.move(lane);
      const double slower = (ends_.lane[lane] - ends_.lane[1]) / layout_.ticks_per_time;
      gains[lane] = move.replacement_count > 0 ? -(move.handicap + objective_.time_cost(slower)) : 0;
      passed |= gains[lane] > 0 ? bit(lane) : 0;
    }
    int made = 0;
    while (passed != 0 && made < most) {
      int best = lowest_bit(passed);
      for (const int lane : SetBits{passed}) best = gains[lane] > gains[best] ? lane : best;
      passed &= ~bit(best);
      made += batch_.make(best, number, now_.busy, now_.hazard) ? 1 : 0;
    }
    made_ = made > 0;
    // A running sum loses its digits where the hazard falls far, but a whole one would cost more than a
    // window.
    if (made_)
      now_.hazard = window_.is_open() ? larger(now_.hazard, 0.0) : sum_over_tasks(layout_.task_hazard);
  }

  ScheduleView problem_;
  Layout layout_;
  Paths paths_;
  Window window_;
  Batch batch_;
  double* exact_hazard_;
  Clock* clocks_;
};

}  // namespace ninefold::kernels::searching
