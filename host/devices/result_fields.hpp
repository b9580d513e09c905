#pragma once

#include "host/model/fields.hpp"
#include "ninefold/devices.hpp"

namespace ninefold {

void devices_fields(Fields& row, std::vector<DeviceInfo>& devices);

}  // namespace ninefold
