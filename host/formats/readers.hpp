#pragma once

#include <optional>

#include "host/formats/columns/columns.hpp"
#include "host/formats/documents/node.hpp"
#include "host/formats/source.hpp"
#include "ninefold/model.hpp"

// A reader gives the model as its file has it. `read_model` then applies the options and validates.
namespace ninefold::formats {

/// What a reader must know before it can make sense of values and names.
struct Given {
  /// Overrides the file's.
  std::optional<TimeUnit> time_unit{};
  /// Lends its time unit, processors and links to a file that has none.
  const Model* platform = nullptr;
  ColumnFlags* columns = nullptr;
};

/// `read_model` for a source in hand.
Model read(const Source& source, const ReadOptions& options);

/// Our own format. The file may lack any part, so this also reads a platform file.
Model read_native(const Node& root, const Given& given);
Model read_tgff(const Source& source, const Given& given);
Model read_stg(const Source& source);
Model read_dot(const Source& source, const Given& given);
bool is_gml(std::string_view text);
Model read_gml(const Source& source, const Given& given);
Model read_node_link(const Node& root, const Given& given);
/// Pegasus DAX, MC-DAG or GraphML, by the root element.
Model read_xml(const Source& source, const Given& given);
bool is_amalthea(std::string_view text);
/// Its priorities are the file's, in which larger is more urgent.
Model read_amalthea(const Source& source, const ReadOptions& options);
Model read_wfformat(const Node& root, const Given& given);
Model read_saga(const Node& root);
bool is_task_set(const Source& source, ColumnFlags* flags);
/// A table of tasks on its own, read as it would be under `tasks`.
Model read_task_set(const Source& source, const Given& given);

}  // namespace ninefold::formats
