#pragma once

#include "host/formats/result_file.hpp"
#include "host/model/fields.hpp"
#include "ninefold/result.hpp"
#include "ninefold/shortfall.hpp"

// The rows that the results of several analyses have.
namespace ninefold::analyses {

void header_fields(Fields& row, std::string_view kind);
/// A saved result's list is read without places.
void header_fields(Fields& row, std::string_view kind, std::vector<IgnoredKey>& ignored);
void verdict_fields(Fields& row, Verdict& verdict, std::vector<IgnoredKey>& ignored);
void shortfall_fields(Fields& row, std::optional<Shortfall>& shortfall);

inline constexpr Field feasible_field{"feasible", types::flag, "Whether the goal is met", Presence::always};
inline constexpr Field complete_field{"complete", types::flag, "False if the run was cut short",
                                      Presence::always};
inline constexpr Field makespan_field{"makespan", types::stated_time, "When the last task ends",
                                      Presence::figure};
inline constexpr Field failure_field{"failure_probability", types::stated_number, "In one iteration",
                                     Presence::figure};
inline constexpr Field deadline_field{"deadline", types::time, "As it was asked for"};
/// If one of these is negative, that is for the checker to report.
inline constexpr Field start_field{"start", types::stated_time, "When it starts", Presence::required};
inline constexpr Field end_field{"end", types::stated_time, "When it ends", Presence::required};
inline constexpr Field task_field{"task", types::task, "Its name", Presence::required};
inline constexpr Field processor_field{"processor", types::processor, "Where it runs", Presence::required};

/// The chance of a bad event, which a file may state as such, as its complement `good`, or as both. Where the
/// two disagree, that from `good` is passed on, so that the checker cannot accept a wrong one.
void complementary_fields(Fields& row, std::string_view good, std::string_view bad, Probability& chance);

}  // namespace ninefold::analyses
