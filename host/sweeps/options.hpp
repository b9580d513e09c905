#pragma once

#include "host/core/names.hpp"
#include "host/sweeps/plan.hpp"

// The flags of a sweep, as every driver takes them.
namespace ninefold::sweeps {

inline constexpr auto format_names =
    names_of<SweepFormat>("txt", "csv", "json", "jsonl", "html", "svg", "full");

settings::Parameters parameters();

/// What the flags ask to be shown. It throws InputError for what the plan cannot show, since that must not
/// wait for the end of a long run.
SweepExport export_options(const Plan& plan, const settings::Arguments& arguments, SweepFormat format);

/// That of `--store`, or one in the working folder that is named after the plan's file.
std::filesystem::path store_of(const std::filesystem::path& plan, const settings::Arguments& arguments);

}  // namespace ninefold::sweeps
