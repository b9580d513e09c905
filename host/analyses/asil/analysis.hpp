#pragma once

#include "host/analyses/result_fields.hpp"
#include "host/core/names.hpp"
#include "ninefold/asil.hpp"

namespace ninefold::analyses::asil {

inline constexpr auto asil_method_names = names_of<AsilMethod>("exact", "mdcrg", "mdc");

/// The most that the failure probability may be, however it is given. Throws InputError for bad options.
std::optional<Probability> goal_of(const Model& model, const AsilOptions& options);

/// What decides which keys an answer honours.
struct Asked {
  bool front = false;
  bool per_hour = false;
};
Asked asked_of(const AsilResult& result);
std::vector<IgnoredKey> ignored_keys(const Model& model, Asked asked = {});

/// What a figure or goal per hour leaves out. It goes wherever one is shown.
inline constexpr std::string_view per_hour_scope = "from transient faults of ECUs alone";
/// The figure with its unit and that scope.
std::string hourly_text(double failures);

void result_fields(Fields& row, AsilResult& result);
void check_fields(Fields& row, AsilCheck& checked);
AsilResult saved_result(const formats::ResultFile& file);

}  // namespace ninefold::analyses::asil
