#include "host/analyses/schedule_fields.hpp"
#include "host/model/transmissions.hpp"
#include "host/model/unit_conversion.hpp"
#include "host/output/json_writer.hpp"
#include "ninefold/report.hpp"

namespace ninefold {
using namespace analyses::schedule;
using namespace output;

std::string chrome_trace(const Model& model, const Schedule& schedule) {
  const double scale = convert_time(1, model.time_unit.value_or(TimeUnit::ms), TimeUnit::ns);
  // A viewer keeps whole nanoseconds. Both ends of a slice are put on that grid here, and the text comes back
  // to the same nanosecond whether the viewer rounds it or cuts it off. So slices that touch do not overlap.
  const auto in_microseconds = [](double nanoseconds) {
    const double near = nanoseconds / 1000;
    return near * 1000 < nanoseconds ? std::nextafter(near, HUGE_VAL) : near;
  };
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
    const double from = std::round(start.value() * scale);
    json.field("cat", kind)
        .field("ts", in_microseconds(from))
        .field("dur", in_microseconds(std::round(end.value() * scale) - from))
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
  const Transmissions transmissions(model, schedule);
  for (const Transfer& transfer : schedule.transfers) {
    const Edge& edge = model.edges.at(transfer.edge);
    for (std::size_t h = 0; h < transfer.hops.size(); ++h) {
      if (transmissions.repeats(transfer, h)) continue;
      const Hop& hop = transfer.hops[h];
      slice(model.tasks[edge.from].name + " → " + model.tasks[edge.to].name,
            analyses::leg_names[transfer.leg], links, hop.link, hop.start, hop.end);
    }
  }
  return json.finish();
}

}  // namespace ninefold
