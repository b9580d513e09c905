#pragma once

#include "host/core/stopping.hpp"
#include "ninefold/fpga.hpp"

namespace ninefold::analyses::fpga {

/// `check` for one study, under the options and goals of `result`.
FpgaCheck check_fpga(const Model& model, const FpgaResult& result, const FpgaStudy& study,
                     const WorkMeter& meter);

}  // namespace ninefold::analyses::fpga
