#pragma once

#include "host/formats/result_file.hpp"

namespace ninefold::analyses::asil {
AsilResult read_asil(const formats::ResultFile& file);
}
namespace ninefold::analyses::fpga {
FpgaResult read_fpga(const formats::ResultFile& file);
}
namespace ninefold::analyses::availability {
AvailabilityResult read_availability(const formats::ResultFile& file);
}
namespace ninefold::analyses::schedule {
ScheduleResult read_schedule(const formats::ResultFile& file);
ParetoResult read_pareto(const formats::ResultFile& file);
}  // namespace ninefold::analyses::schedule
