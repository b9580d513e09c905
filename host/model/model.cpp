#include "ninefold/model.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "host/core/limits.hpp"
#include "host/core/number.hpp"

namespace ninefold {

Timing::Timing(std::vector<Entry> entries) : entries_(std::move(entries)) {
  std::sort(entries_.begin(), entries_.end(),
            [](const Entry& a, const Entry& b) { return a.resource < b.resource; });
}

const Time* Timing::search(std::size_t resource) const {
  const auto entry = std::partition_point(entries_.begin(), entries_.end(),
                                          [&](const Entry& other) { return other.resource < resource; });
  return entry == entries_.end() || entry->resource != resource ? nullptr : &entry->time;
}

Asil asil_of(int severity, int exposure, int controllability) {
  require_option<std::int64_t>("severity", severity, 0, 3);
  require_option<std::int64_t>("exposure", exposure, 0, 4);
  require_option<std::int64_t>("controllability", controllability, 0, 3);
  // The standard's table falls by one level with each class less.
  const bool harmless = severity == 0 || exposure == 0 || controllability == 0;
  return harmless ? Asil::QM : static_cast<Asil>(std::max(severity + exposure + controllability - 6, 0));
}

void connect(Model& model, Topology topology, std::optional<Rate> failure_rate, double bandwidth) {
  const std::size_t count = model.processors.size();
  limits::enforce(count, limits::processors, "processors");
  model.links.clear();
  if (count < 2) return;
  if (topology == Topology::bus) {
    std::vector<std::size_t> all(count);
    std::iota(all.begin(), all.end(), 0);
    model.links.push_back({"bus", std::move(all), failure_rate, bandwidth});
    return;
  }
  for (std::size_t a = 0; a < count; ++a) {
    for (std::size_t b = a + 1; b < count; ++b) {
      if (topology == Topology::ring && b != a + 1 && b - a != count - 1) continue;
      model.links.push_back(
          {model.processors[a].name + "-" + model.processors[b].name, {a, b}, failure_rate, bandwidth});
    }
  }
}

}  // namespace ninefold
