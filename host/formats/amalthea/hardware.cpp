#include "host/formats/amalthea/hardware.hpp"

#include <algorithm>
#include <numeric>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"

namespace ninefold::formats::amalthea {
namespace {

constexpr std::string_view holders = "structures system ecus microcontrollers";

/// Before 0.9.
Core old_core(Files& files, const Element& element) {
  const Element prescaler = element.required("prescaler");
  const Element quartz = files.required_target(prescaler, "quartz");
  Core core{element, files.required_target(element, "coreType"),
            quartz.child("frequency") ? quartz.child("frequency").hertz()
                                      : quartz.number("frequency", Range::positive)};
  if (prescaler.number("clockRatio") == 0) {
    files.note(prescaler, "clockRatio",
               "the clockRatio of core " + quote(element.name()) + " is 0, and is read as 1");
  } else {
    core.hertz *= prescaler.number("clockRatio");
  }
  core.instructions_per_cycle = core.definition.number("instructionsPerCycle", Range::positive);
  return core;
}

/// Gives whether it is or holds an ECU.
bool add_cores(Files& files, const Element& holder, Hardware& hardware) {
  const std::size_t first = hardware.cores.size();
  for (const Element& module : holder.children("modules cores")) {
    if (module.tag() == "cores") {
      hardware.cores.push_back(old_core(files, module));
    } else if (module.type() == "ProcessingUnit") {
      hardware.cores.push_back(
          {module, files.target(module, "definition"),
           files.required_target(module, "frequencyDomain").required("defaultValue").hertz()});
    }
    if (hardware.cores.size() > limits::processors)
      module.fail(limits::exceeded(limits::processors, "processors"));
    if (module.type() == "Memory" || module.child("accessElements") || holder.child("memories"))
      files.leave_out(module, "memory access times",
                      "WCETs count ticks only, and not the time of memory accesses, caches or contention");
  }
  bool has_ecu = false;
  for (const Element& inner : holder.children(holders))
    has_ecu = add_cores(files, inner, hardware) || has_ecu;
  // Where no ECU is marked, the outermost structure is taken for one.
  const bool outermost = std::string_view(holder.node.parent().name()) == "hwModel";
  const bool is_ecu = holder.tag() == "ecus" || holder["structureType"] == "ECU" || (outermost && !has_ecu);
  if (is_ecu && hardware.cores.size() > first + 1) {
    std::vector<std::size_t>& own = hardware.ecus.emplace_back(holder, hardware.cores.size() - first).second;
    std::iota(own.begin(), own.end(), first);
  }
  return has_ecu || is_ecu;
}

}  // namespace

Hardware::Hardware(Files& files) {
  for (const Element& holder : files.all("hwModel", holders)) add_cores(files, holder, *this);
}

std::vector<std::size_t> Hardware::numbers_of(const std::vector<Element>& elements) const {
  std::vector<std::size_t> numbers;
  for (std::size_t i = 0; i < cores.size(); ++i) {
    if (std::ranges::count(elements, cores[i].element) > 0) numbers.push_back(i);
  }
  return numbers;
}

}  // namespace ninefold::formats::amalthea
