#include "host/output/page.hpp"
#include "ninefold/error.hpp"
#include "ninefold/report.hpp"

namespace ninefold {

Report side_by_side(const Report& left, const Report& right, const std::array<std::string, 2>& names,
                    const ReportOptions& options) {
  if (!left.page || !right.page)
    throw InputError("only the reports of single results can stand side by side");
  Report both{output::lay_out({{left.page.get(), right.page.get()}, {names[0], names[1]}}, options),
              left.positive && right.positive, "", left.ignored};
  for (const auto& [name, one] : {std::pair(names[0], &left), std::pair(names[1], &right)}) {
    if (both.positive || !one->positive)
      both.verdict += (both.verdict.empty() ? "" : " ") + name + ": " + one->verdict;
  }
  if (left.page->model_hash != right.page->model_hash)
    both.ignored.insert(both.ignored.end(), right.ignored.begin(), right.ignored.end());
  return both;
}

}  // namespace ninefold
