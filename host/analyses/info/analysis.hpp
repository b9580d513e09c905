#pragma once

#include "host/analyses/result_fields.hpp"
#include "ninefold/info.hpp"

namespace ninefold::analyses::info {

void result_fields(Fields& row, ModelInfo& result);
void figure_fields(Fields& row, ModelInfo& result);

}  // namespace ninefold::analyses::info
