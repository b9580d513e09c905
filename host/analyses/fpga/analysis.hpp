#pragma once

#include "host/analyses/result_fields.hpp"
#include "host/core/names.hpp"
#include "ninefold/fpga.hpp"

namespace ninefold::analyses::fpga {

inline constexpr auto baseline_names =
    names_of<FpgaBaselineKind>("none", "duplicated", "triplicated", "adaptive", "none_without_prefetch");

std::vector<IgnoredKey> ignored_keys(const Model& model);

void result_fields(Fields& row, FpgaResult& result);
void check_fields(Fields& row, FpgaCheck& checked);
FpgaResult saved_result(const formats::ResultFile& file);

}  // namespace ninefold::analyses::fpga
