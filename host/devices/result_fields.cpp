#include "host/devices/result_fields.hpp"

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
  std::string text = table.aligned();
  for (const DeviceInfo& device : result) {
    if (!device.timings.empty()) text.append("\n").append(timings_text(device.timings));
  }
  return text;
}

}  // namespace ninefold
