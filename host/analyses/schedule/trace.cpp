#include "host/analyses/schedule/analysis.hpp"
#include "host/output/json_writer.hpp"
#include "ninefold/report.hpp"

namespace ninefold {
using namespace analyses::schedule;
using namespace output;

std::string chrome_trace(const Model& model, const Schedule& schedule) {
  constexpr std::array<double, 7> microseconds{1e-3, 1, 1e3, 1e6, 6e7, 3.6e9, 8.64e10};
  const double scale = microseconds.at(static_cast<std::size_t>(model.time_unit.value_or(TimeUnit::ms)));
  constexpr int processors = 1;
  constexpr int links = 2;
  JsonWriter json;
  json.open_object();
  json.key("traceEvents").open_array();
  const auto open = [&](std::string_view name, const char* phase, int group, std::size_t track) {
    json.open_object(JsonWriter::Layout::one_line);
    json.field("name", name).field("ph", phase).field("pid", group).field("tid", track + 1);
  };
  const auto call = [&](const char* what, int group, std::size_t track, std::string_view name) {
    open(what, "M", group, track);
    json.key("args").open_object(JsonWriter::Layout::one_line);
    json.field("name", name).close();
    json.close();
  };
  const auto slice = [&](std::string_view name, std::string_view kind, int group, std::size_t track,
                         Time start, Time end) {
    open(name, "X", group, track);
    json.field("cat", kind)
        .field("ts", start.value() * scale)
        .field("dur", end.value() * scale - start.value() * scale)
        .close();
  };
  call("process_name", processors, 0, "processors");
  call("process_name", links, 0, "links");
  for (std::size_t i = 0; i < model.processors.size(); ++i)
    call("thread_name", processors, i, model.processors[i].name);
  for (std::size_t i = 0; i < model.links.size(); ++i) call("thread_name", links, i, model.links[i].name);
  for (const Replica& replica : schedule.replicas)
    slice(model.tasks.at(replica.task).name, "replica", processors, replica.processor, replica.start,
          replica.end);
  for (const Transfer& transfer : schedule.transfers) {
    const Edge& edge = model.edges.at(transfer.edge);
    for (const Hop& hop : transfer.hops)
      slice(model.tasks[edge.from].name + " → " + model.tasks[edge.to].name, leg_names[transfer.leg], links,
            hop.link, hop.start, hop.end);
  }
  return json.finish();
}

}  // namespace ninefold
