#include "host/analyses/schedule_fields.hpp"

#include "host/model/job_table.hpp"

namespace ninefold::analyses {
namespace {

using enum Presence;

void job_field(Fields& row, int& job, bool table) {
  row({"job", types::integer(0), "In a table over a hyperperiod, from 0", table ? always : optional}, job);
}

void replica_fields(Fields& row, Replica& replica, bool table) {
  row(task_field, replica.task);
  job_field(row, replica.job, table);
  row(processor_field, replica.processor);
  row(start_field, replica.start);
  row(end_field, replica.end);
}

void hop_fields(Fields& row, Hop& hop) {
  row({"link", types::link, "What carries it", required}, hop.link);
  row({"via", types::processor, "What relays it; by default the first that the two links share"}, hop.via);
  row(start_field, hop.start);
  row(end_field, hop.end);
}

}  // namespace

void EdgeFields::operator()(Fields& row, std::size_t& edge) {
  const std::vector<Edge>& edges = row.model().edges;
  std::size_t from = row.writing() ? edges[edge].from : 0;
  std::size_t to = row.writing() ? edges[edge].to : 0;
  row({"from", types::task, "The task that sends", required}, from);
  row({"to", types::task, "The task that receives", required}, to);
  if (!row.reading()) return;
  for (std::size_t e = by_tasks_.size(); e < edges.size(); ++e)
    by_tasks_.emplace(edges[e].from * limits::tasks + edges[e].to, e);
  const auto found = by_tasks_.find(from * limits::tasks + to);
  if (found == by_tasks_.end()) return row.refuse("", "the model has no such edge");
  edge = found->second;
}

void part_fields(Fields& row, Schedule& schedule, Presence of_replicas, EdgeFields& edge_fields) {
  const bool table = row.writing() && is_table(row.model(), schedule);
  row.list({"replicas", types::lines, "Each execution of each task", of_replicas}, schedule.replicas,
           [&](Fields& item, Replica& replica) { replica_fields(item, replica, table); });
  row.list({"routers", types::lines, "Where the copies of each edge's data meet", always}, schedule.routers,
           [&](Fields& item, Router& router) {
             edge_fields(item, router.edge);
             item(processor_field, router.processor);
           });
  row.list(
      {"transfers", types::lines, "Data on its way between processors", always}, schedule.transfers,
      [&](Fields& item, Transfer& transfer) {
        edge_fields(item, transfer.edge);
        job_field(item, transfer.job, table);
        item({"leg", types::choice(leg_names), "To a router, from one, or without any", required},
             transfer.leg);
        item({"source", types::processor, "Where it starts", required}, transfer.source);
        item({"target", types::processor, "Where it arrives", required}, transfer.target);
        item.list({"hops", types::one_line, "Its path", required}, transfer.hops, hop_fields);
        if (item.shows(transfer.excludes_local))
          item({"excludes_local", types::flag, "Its receiver takes no copy from its own processor", optional},
               transfer.excludes_local);
      });
}

}  // namespace ninefold::analyses
