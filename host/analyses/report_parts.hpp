#pragma once

#include "host/analyses/result_text.hpp"
#include "host/output/charts.hpp"

// What the reports of all analyses do alike.
namespace ninefold::analyses {

output::Page page_for(const Model& model, std::string_view subject, const std::vector<IgnoredKey>& ignored,
                      std::vector<std::string> assumptions);

/// Sets the verdict. Gives whether the result is valid, so that it makes sense to draw it.
bool judge(output::Page& page, const Verdict& checked, const std::optional<Shortfall>& shortfall,
           bool complete, const std::string& if_met);

/// Rows of a terminal table as key figures, with a capital.
void add_figures(output::Page& page, const std::vector<std::pair<std::string, std::string>>& lines);

/// Adds the ignored keys to the verdict, and lays the page out.
Report finish(output::Page& page, const ReportOptions& options);

/// With a row for each processor, or one row if the model has none.
output::Gantt processor_gantt(const Model& model);
output::Drawing window_chart(const Model& model, const std::vector<Window>& windows, Time horizon);

}  // namespace ninefold::analyses
