#pragma once

#include "host/analyses/result_text.hpp"
#include "host/output/charts.hpp"
#include "ninefold/fault_figures.hpp"

// What the reports of all analyses do alike.
namespace ninefold::analyses {

output::Page page_for(const Model& model, std::string_view subject, const std::vector<IgnoredKey>& ignored,
                      std::vector<std::string> assumptions);

/// Sets the verdict. Gives
/// whether the result is valid, so that it makes sense to draw it.
bool judge(output::Page& page, const Verdict& checked, const std::optional<Shortfall>& shortfall,
           bool complete, const std::string& if_met);

/// The lead and the findings.
std::string verdict_text(const Headline& headline);
/// The figures of a terminal as key figures, with a capital.
void add_figures(output::Page& page, const output::Facts& facts);
/// The figure against the goal, if there is one, and against the budgets of the standards.
void add_gauge(output::Page& page, double failures_per_hour, std::optional<double> goal,
               std::string_view scope = "");
void add_gauge(output::Page& page, const std::optional<FaultFigures>& faults, std::optional<double> goal);

/// Adds the pictures of the platform, unless it is there, and of the graph, and the ignored keys. Then
/// it lays the page out.
Report finish(output::Page page, const Model& model, const ReportOptions& options);
Report with_assumption(Report made, std::string assumption, const ReportOptions& options);

/// With its single points marked, if they are known. `unused` are drawn faintly.
void add_platform(output::Page& page, const Model& model, const FaultFigures* faults,
                  const std::vector<PlatformPart>& unused = {});

/// With a row for each processor, or one row if the model has none.
output::Gantt processor_gantt(const Model& model);
output::Drawing window_chart(const Model& model, const std::vector<Window>& windows, Time horizon,
                             const std::vector<bool>& alarms = {});

}  // namespace ninefold::analyses
