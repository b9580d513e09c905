// The automaton of Section IV-B in Medina, Borde and Pautet (2018): a state for each job, in the
// order of their ends in the LO table. Here a period in HI mode passes through the same states, so
// that all periods take as many steps, and an availability is one long-run reward instead of a ratio.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "host/analyses/availability/analysis.hpp"
#include "host/analyses/availability/closed_form.hpp"
#include "host/model/place.hpp"
#include "ninefold/check.hpp"

namespace ninefold {

namespace analyses::availability {
namespace {

constexpr int longest_history = 24;

class Automaton {
 public:
  Automaton(const Model& model, const AvailabilityResult& result)
      : model_(model),
        result_(result),
        jobs_(model, &result.tables),
        ends_(jobs_.ends_in(result.tables.lo)),
        order_(jobs_.by_end(ends_)),
        step_of_(jobs_.count()),
        forgotten_at_(jobs_.count() + 1) {
    for (int step = 0; step < jobs_.count(); ++step) step_of_[order_[step]] = step;
    // A job's flag is cleared after its last use, which keeps the state space small.
    for (int job = 0; job < jobs_.count(); ++job) {
      int last_use = step_of_[job] + 1;
      for (const int edge : jobs_.graph.out.of(jobs_.task_of[job]))
        last_use = std::max(last_use, step_of_[jobs_.counterpart(job, model.edges[edge].to)]);
      forgotten_at_[last_use].push_back(job);
    }
  }

  PrismExport write() {
    PrismExport out;
    std::string& text = out.automaton;
    const int steps = jobs_.count();
    text = fmt::format(
        "// Availability under the policy '{}'. The reward of an output, in the long run, is its "
        "availability.\ndtmc\n\nmodule tables\n"
        "  s : [0..{}] init 0;\n  hi : bool init false; // HI mode\n  late : bool init false; // a switch "
        "that jobs ending at this instant escape\n",
        policy_names[result_.policy], steps);
    for (const int job : order_)
      text += fmt::format("  ok{} : bool init false; // {}\n", job, jobs_.name(job));
    for (int task = 0; task < std::ssize(model_.tasks); ++task) {
      for (int age = 1; age < window(task); ++age) {
        text += fmt::format("  past{}_{} : [0..1] init 1; // task {} was good {} executions ago\n", task, age,
                            quote(model_.tasks[task].name), age);
      }
    }
    for (int step = 0; step < steps; ++step) text += commands(step);
    text += fmt::format(
        "\n  // The next period. The pause of two steps on average makes the chain aperiodic.\n"
        "  [] s={0} -> 0.5 : (s'={0}){1} + 0.5 : (s'=0) & (hi'=false){1};\nendmodule\n",
        steps, forget(steps));
    for (const OutputAvailability& output : result_.outputs) reward(output.task, out);
    return out;
  }

 private:
  [[nodiscard]] int window(int task) const {
    const std::optional<Firm>& firm = model_.tasks[task].firm;
    if (!firm || result_.policy != Policy::firm) return 1;
    if (firm->k > longest_history)
      fail(place(model_, model_.tasks[task]),
           "a history of more than 24 executions is too large for a model checker");
    return static_cast<int>(firm->k);
  }

  [[nodiscard]] std::string forget(int step) const {
    std::string text;
    for (const int job : forgotten_at_[step]) text += fmt::format(" & (ok{}'=false)", job);
    return text;
  }

  /// The move out of a step, with the job's flag set to `good` and its inputs.
  [[nodiscard]] std::string update(int step, const std::string& good, bool switches) const {
    const int job = order_[step];
    std::string inputs;
    for (const int edge : jobs_.graph.in.of(jobs_.task_of[job]))
      inputs += fmt::format(" & ok{}", jobs_.counterpart(job, model_.edges[edge].from));
    const bool last_of_instant = step + 1 == jobs_.count() || ends_[order_[step + 1]] > ends_[job];
    const std::string mode = last_of_instant
                                 ? fmt::format(" & (hi'={}) & (late'=false)", switches ? "true" : "hi | late")
                             : switches ? " & (late'=true)"
                                        : "";
    return fmt::format("(s'={}) & (ok{}'={}{}){}{}", step + 1, job, good, inputs, mode, forget(step));
  }

  [[nodiscard]] std::string outcome(int step, bool overruns) const {
    const int task = jobs_.task_of[order_[step]];
    const bool hi = jobs_.specs[task].hi;
    std::string good = hi || !overruns ? "true" : "false";
    std::string shift;
    if (const std::optional<Firm>& firm = model_.tasks[task].firm; firm && result_.policy == Policy::firm) {
      good = overruns ? "(0" : "(1";
      for (int age = 1; age < window(task); ++age) {
        good += fmt::format(" + past{}_{}", task, age);
        shift += fmt::format(" & (past{}_{}'={})", task, age,
                             age > 1    ? fmt::format("past{}_{}", task, age - 1)
                             : overruns ? "0"
                                        : "1");
      }
      good += fmt::format(" >= {})", firm->m);
    }
    return update(step, good, overruns && (hi || result_.policy == Policy::discard)) + shift;
  }

  [[nodiscard]] std::string commands(int step) const {
    const int job = order_[step];
    const double chance = overrun_chance(model_.tasks[jobs_.task_of[job]]);
    const std::string branches = chance == 0 || chance == 1
                                     ? outcome(step, chance == 1)
                                     : fmt::format("{0} : {1}\n      + (1 - {0}) : {2}", chance,
                                                   outcome(step, true), outcome(step, false));
    return fmt::format("\n  // {0} ends at {1}\n  [] s={2} & !hi -> {3};\n  [] s={2} & hi -> {4};\n",
                       jobs_.name(job), jobs_.time(ends_[job]), step, branches,
                       update(step, jobs_.spec(job).hi ? "true" : "false", false));
  }

  void reward(std::size_t task, PrismExport& out) {
    const std::string& name = model_.tasks[task].name;
    std::string label = "availability_" + name;
    std::replace_if(
        label.begin(), label.end(),
        [](char c) { return (c < '0' || c > '9') && (c < 'a' || c > 'z') && (c < 'A' || c > 'Z'); }, '_');
    while (!labels_.insert(label).second) label += fmt::format("_{}", task);
    const ModeJobs::Spec& spec = jobs_.specs[task];
    out.automaton += fmt::format("\n// {}\nrewards \"{}\"\n", printable(name), label);
    for (int job = spec.first_job; job < spec.first_job + spec.jobs; ++job) {
      out.automaton +=
          fmt::format("  s={} & ok{} : {}/{};\n", step_of_[job] + 1, job, jobs_.count() + 2, spec.jobs);
    }
    const std::string property = fmt::format("R{{\"{}\"}}=? [ S ];", label);
    out.automaton += "endrewards\n// " + property + "\n";
    out.properties += fmt::format("// {}\n{}\n", printable(name), property);
  }

  const Model& model_;
  const AvailabilityResult& result_;
  const ModeJobs jobs_;
  const std::vector<Ticks> ends_;
  std::vector<int> order_;
  std::vector<int> step_of_;
  /// By step: the jobs whose flags it clears.
  std::vector<std::vector<int>> forgotten_at_;
  std::set<std::string> labels_;
};

}  // namespace
}  // namespace analyses::availability

PrismExport export_prism(const Model& model, const AvailabilityResult& result) {
  if (const AvailabilityCheck checked = check(model, result); !checked.valid()) {
    throw InputError("only a valid result can be exported: " + checked.violations.front().message);
  }
  return analyses::availability::Automaton(model, result).write();
}

}  // namespace ninefold
