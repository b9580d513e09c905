#pragma once

// The whole public API.
#include "ninefold/asil.hpp"
#include "ninefold/availability.hpp"
#include "ninefold/check.hpp"
#include "ninefold/devices.hpp"
#include "ninefold/error.hpp"
#include "ninefold/fpga.hpp"
#include "ninefold/generate.hpp"
#include "ninefold/info.hpp"
#include "ninefold/periodic.hpp"
#include "ninefold/read.hpp"
#include "ninefold/report.hpp"
#include "ninefold/safety.hpp"
#include "ninefold/schedule.hpp"
#include "ninefold/simulate.hpp"
#include "ninefold/sweep.hpp"
#include "ninefold/write.hpp"
