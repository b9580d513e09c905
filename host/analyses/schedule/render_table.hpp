#pragma once

#include "host/output/table.hpp"
#include "ninefold/schedule.hpp"

// A table over a hyperperiod, for people.
namespace ninefold::analyses::schedule {

struct TableRows {
  std::vector<std::string> titles;
  std::vector<std::vector<output::Cell>> rows{};
};

TableRows chain_rows(const Model& model, const TableFigures& figures);
/// What runs where, and how late it ends at worst.
TableRows task_rows(const Model& model, const Schedule& schedule);
/// After a blank line; nothing if there are no rows.
std::string aligned(const TableRows& rows);
std::string slack_text(const TableFigures& figures);
/// Processor by processor and link by link, each in the order of time.
std::string table_csv(const Model& model, const Schedule& schedule);

}  // namespace ninefold::analyses::schedule
