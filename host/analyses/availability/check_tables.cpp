#include "host/analyses/availability/check_tables.hpp"

#include <algorithm>

#include "host/analyses/findings.hpp"
#include "host/core/groups.hpp"
#include "host/core/text.hpp"

namespace ninefold::analyses::availability {
namespace {

struct Stay {
  std::size_t job;
  Ticks start;
  Ticks end;
  int processor;
  int line;
};

std::vector<Stay> stays_of(const ModeJobs& jobs, const std::vector<Window>& windows) {
  for (const Window& window : windows) {
    require_index("task", window.task, jobs.specs.size());
    require_index("processor", window.processor, jobs.model.processors.size());
  }
  const std::vector<int> owners = jobs.jobs_of(windows);
  std::vector<Stay> stays;
  stays.reserve(windows.size());
  for (std::size_t i = 0; i < windows.size(); ++i) {
    jobs.meter.add(10);
    stays.push_back({static_cast<std::size_t>(owners[i]), jobs.ticks(windows[i].start),
                     jobs.ticks(windows[i].end), static_cast<int>(windows[i].processor), windows[i].line});
  }
  std::stable_sort(stays.begin(), stays.end(), jobs.meter.counting([](const Stay& a, const Stay& b) {
    return std::pair(a.start, a.end) < std::pair(b.start, b.end);
  }));
  return stays;
}

/// One mode's table, by start and by job.
struct ModeTable {
  bool hi;
  std::vector<Stay> stays;
  Groups<Stay> by_job;

  ModeTable(const ModeJobs& jobs, const std::vector<Window>& windows, bool is_hi)
      : hi(is_hi), stays(stays_of(jobs, windows)), by_job(stays, &Stay::job, jobs.task_of.size()) {}

  [[nodiscard]] std::string where(const Stay* stay) const {
    return fmt::format("{}in the {} table",
                       stay != nullptr && stay->line > 0 ? fmt::format("line {}: ", stay->line) : "",
                       hi ? "HI" : "LO");
  }
};

void check_job(const ModeJobs& jobs, const ModeTable& table, int job, Findings& findings) {
  const auto stays = table.by_job[job];
  jobs.meter.add(10 + 5 * (stays.size() + jobs.graph.in.of(jobs.task_of[job]).size()));
  const ModeJobs::Spec& spec = jobs.spec(job);
  if (table.hi && !spec.hi) {
    if (!stays.empty())
      findings.add("criticality", "{}, {} has a window, but is LO", table.where(stays[0]), jobs.name(job));
    return;
  }
  Ticks total = 0;
  const Stay* last = nullptr;
  for (const Stay* stay : stays) {
    if (last != nullptr && stay->start + jobs.slack < last->end) {
      findings.add("job_overlap", "{}, {} has an overlap: it runs twice at {}", table.where(stay),
                   jobs.name(job), jobs.time(stay->start));
    }
    if (stay->end > jobs.due(job) + jobs.slack) {
      findings.add("deadline", "{}, {} ends at {}, after its deadline at {}", table.where(stay),
                   jobs.name(job), jobs.time(stay->end), jobs.time(jobs.due(job)));
    }
    total += stay->end - stay->start + jobs.slack;
    last = stay;
  }
  if (const Ticks budget = table.hi ? spec.hi_budget : spec.budget; last == nullptr || total < budget) {
    findings.add("budget", "{}, {} gets {}, but its budget is {}", table.where(last), jobs.name(job),
                 last == nullptr ? "no window" : rounded(jobs.time(total), 13), jobs.time(budget));
  }
  for (const int edge : jobs.graph.in.of(jobs.task_of[job])) {
    const int before = jobs.counterpart(job, jobs.model.edges[edge].from);
    if (last == nullptr || table.by_job[before].empty() ||
        stays[0]->start + jobs.slack >= table.by_job[before].back()->end)
      continue;
    findings.add("precedence", "{}, {} starts at {}, before its predecessor {} ends at {}",
                 table.where(stays[0]), jobs.name(job), jobs.time(stays[0]->start), jobs.name(before),
                 jobs.time(table.by_job[before].back()->end));
  }
}

void check_processors(const ModeJobs& jobs, const ModeTable& table, Findings& findings) {
  std::vector<const Stay*> busy(jobs.model.processors.size());
  for (const Stay& stay : table.stays) {
    if (stay.start == stay.end) continue;
    const Stay*& last = busy[stay.processor];
    if (last != nullptr && stay.start + jobs.slack < last->end) {
      findings.add("processor_overlap",
                   "{}, there is an overlap on {}: {} starts at {}, while {} runs until {}",
                   table.where(&stay), quote(jobs.model.processors[stay.processor].name),
                   jobs.name(static_cast<int>(stay.job)), jobs.time(stay.start),
                   jobs.name(static_cast<int>(last->job)), jobs.time(last->end));
    }
    if (last == nullptr || stay.end > last->end) last = &stay;
  }
}

/// The HI table gains on the LO table only until a LO window starts, so those are the instants to look at.
void check_switch(const ModeJobs& jobs, const ModeTable& lo, const ModeTable& hi, int job,
                  Findings& findings) {
  const auto rivals = hi.by_job[job];
  jobs.meter.add(20);
  Ticks in_lo = 0;
  Ticks in_past_hi = 0;
  std::size_t next = 0;
  for (const Stay* stay : lo.by_job[job]) {
    for (; next < rivals.size() && rivals[next]->end <= stay->start; ++next)
      in_past_hi += rivals[next]->end - rivals[next]->start;
    const Ticks in_hi =
        in_past_hi + (next < rivals.size() ? std::max<Ticks>(stay->start - rivals[next]->start, 0) : 0);
    if (in_hi > in_lo + jobs.slack * static_cast<Ticks>(next + 1)) {
      return findings.add(
          "mode_switch",
          "{}, a mode switch at {} is not safe: {} has had {} by then, but the HI table counts on {}",
          lo.where(stay), jobs.time(stay->start), jobs.name(job), jobs.time(in_lo), jobs.time(in_hi));
    }
    in_lo += stay->end - stay->start;
  }
}

}  // namespace

std::vector<Violation> check_tables(const ModeJobs& jobs, const ModeTables& tables) {
  std::vector<Violation> violations;
  Findings findings(violations);
  const ModeTable lo(jobs, tables.lo, false);
  const ModeTable hi(jobs, tables.hi, true);
  for (const ModeTable* table : {&lo, &hi}) {
    for (int job = 0; job < jobs.count(); ++job) check_job(jobs, *table, job, findings);
    check_processors(jobs, *table, findings);
  }
  for (int job = 0; job < jobs.count(); ++job) {
    if (jobs.spec(job).hi) check_switch(jobs, lo, hi, job, findings);
  }
  return violations;
}

}  // namespace ninefold::analyses::availability
