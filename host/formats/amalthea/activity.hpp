#pragma once

#include <set>

#include "host/formats/amalthea/hardware.hpp"

namespace ninefold::formats::amalthea {

/// What some items of an activity graph do at worst.
struct Work {
  /// By core; infinite where they cannot run.
  std::vector<double> ticks;
  /// Labels and channels, by their numbers.
  std::set<std::size_t> reads{};
  std::set<std::size_t> writes{};
  /// Stimuli, by their numbers, each with the most that it is triggered in one run.
  std::map<std::size_t, double> triggers{};
  /// All runnables that it calls, by their numbers.
  std::set<std::size_t> runnables{};
  /// Whether some call, access or trigger need not happen in every period.
  bool irregular = false;
  /// Whether some of its calls may come in any order.
  bool unordered = false;

  /// Says that it need not happen in every period.
  void happen_sometimes() {
    irregular = irregular || !reads.empty() || !writes.empty() || !triggers.empty() || !runnables.empty();
  }

  /// Adds what comes after it, or what may come in its place.
  void add(const Work& other, bool instead = false);
};

/// When an access to a label takes effect: where it stands, at the start or the end of its runnable, or at
/// those of its job.
enum class Implementation { direct, implicit, timed };

/// A call of a runnable, or one other item of a process or a runnable.
struct Piece {
  /// None for the latter.
  Element runnable;
  Work work;
  Implementation implementation = Implementation::direct;
};

/// Walks activity graphs, whatever a version calls their containers.
class Activities {
 public:
  Activities(Files& files, const Hardware& hardware) : files_(files), hardware_(hardware) {}

  /// Of a task or an ISR. `pieces` gets them in their order, from all branches.
  Work of_process(const Element& process, std::vector<Piece>& pieces) { return sequence(process, pieces); }
  /// The same for a runnable that some process calls.
  [[nodiscard]] const std::vector<Piece>& pieces_of(const Element& runnable) const {
    return runnables_.at(runnable).pieces;
  }

  /// Elements are numbered as they come, so that nothing depends on addresses.
  std::size_t number(const Element& element);
  [[nodiscard]] const Element& element(std::size_t number) const { return elements_[number]; }
  /// Whether there are label accesses, and all have the implementation `timed`.
  [[nodiscard]] bool all_timed() const { return first_timed_ && !any_untimed_; }
  [[nodiscard]] const Element& first_timed() const { return first_timed_; }

 private:
  struct Runnable {
    /// Empty while it is being walked.
    std::optional<Work> work;
    std::vector<Piece> pieces;
  };

  [[nodiscard]] Work nothing() const { return {std::vector<double>(hardware_.cores.size())}; }
  Work sequence(const Element& container, std::vector<Piece>& pieces);
  Work item(const Element& own, std::vector<Piece>& pieces);
  Work leaf(const Element& own);
  Work ticks(const Element& own) const;
  const Work& call(const Element& own, const Element& runnable);

  Files& files_;
  const Hardware& hardware_;
  std::vector<Element> elements_;
  std::map<Element, std::size_t> numbers_;
  std::map<Element, Runnable> runnables_;
  int depth_ = 0;
  Element first_timed_;
  bool any_untimed_ = false;
};

}  // namespace ninefold::formats::amalthea
