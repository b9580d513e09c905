#include "host/devices/result_fields.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/analyses/result_fields.hpp"
#include "host/core/spellings.hpp"
#include "host/devices/timings.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold {

void devices_fields(Fields& row, std::vector<DeviceInfo>& devices) {
  using enum Presence;
  analyses::header_fields(row, "devices");
  row.list({"devices", types::lines, "All back ends", required}, devices,
           [](Fields& item, DeviceInfo& device) {
             item({"backend", types::choice(backend_names), "Its name", required}, device.backend);
             item({"available", types::flag, "It can run here", required}, device.available);
             item({"verified", types::flag, "It gave the answers of reference on a small batch", required},
                  device.verified);
             item({"detail", types::text, "What it runs on, or why it cannot run", required}, device.detail);
           });
}

std::string render(const std::vector<DeviceInfo>& result, OutputFormat format) {
  if (format == OutputFormat::json) return output::json_of({}, result, devices_fields);
  output::Table table({"backend", "available", "verified", "detail"});
  for (const DeviceInfo& device : result)
    table.add({to_string(device.backend), device.available, device.verified, device.detail});
  if (format == OutputFormat::csv) return table.csv();
  const auto wrong =
      std::ranges::find_if(result, [](const DeviceInfo& one) { return one.available && !one.verified; });
  const bool gpu = std::ranges::any_of(
      result, [](const DeviceInfo& one) { return one.available && one.backend == Backend::cuda; });
  output::PlainText text(format);
  text.say(wrong != result.end()
               ? fmt::format("{} The back end {} does not give the answers of reference. Do not use it, and "
                             "please report this.",
                             text_of(output::Lead::not_valid), to_string(wrong->backend))
               : fmt::format("{} Each back end that can run here gives the answers of reference.{}",
                             text_of(output::Lead::valid),
                             gpu ? "" : " There is no GPU, so all work runs on the CPU."));
  text.table("", table);
  for (const DeviceInfo& device : result) add_timings(text, device.timings);
  return text.text();
}

}  // namespace ninefold
