#include "host/injection/replay.hpp"

#include <algorithm>
#include <numeric>

#include "host/model/parts.hpp"

namespace ninefold::injection {

Replay::Replay(const Model& model, const Schedule& schedule, const WorkMeter& meter)
    : model_(model),
      schedule_(schedule),
      graph_(model),
      related_(safety_related_tasks(model, graph_)),
      replicas_(schedule.replicas, &Replica::task, model.tasks.size()),
      routers_(schedule.routers, &Router::edge, model.edges.size()),
      transfers_(schedule.transfers, &Transfer::edge, model.edges.size()),
      transmissions_(model, schedule, meter),
      parts_(model.processors.size() + model.links.size() + model.common_causes.size()),
      jobs_(schedule.replicas.size() + transmissions_.count()) {
  if (is_table(model, schedule)) flow_.emplace(model, schedule, related_);
  for (const Replica& replica : schedule.replicas) {
    if (!related_[replica.task]) continue;
    expose({PartKind::processor, replica.processor}, index_of(&replica),
           wcet_on(model, model.tasks[replica.task].wcet, replica.processor).value());
    const std::size_t count =
        flow_ ? flow_->table.replicas(replica.task, 0).size() : replicas_[replica.task].size();
    most_replicas_ = std::max(most_replicas_, static_cast<int>(count));
  }
  for (const Router& router : schedule.routers) {
    if (related_[model.edges[router.edge].to]) expose({PartKind::processor, router.processor});
  }
  for (const Transfer& transfer : schedule.transfers) {
    const Edge& edge = model.edges[transfer.edge];
    for (std::size_t h = 0; h < transfer.hops.size() && related_[edge.to]; ++h) {
      meter.add(20);
      const std::size_t link = transfer.hops[h].link;
      expose({PartKind::link, link}, schedule.replicas.size() + transmissions_.of(transfer, h),
             time_on(model, edge, link).value());
      expose({PartKind::processor, sender_of(model, transfer, h).value()});
    }
  }
  for (std::size_t cause = 0; cause < model.common_causes.size(); ++cause)
    expose({PartKind::common_cause, cause});
  // An undetected fault has been counted in its own hyperperiod.
  for (std::size_t i = 0, count = flow_ ? jobs_.size() : 0; i < count; ++i)
    jobs_.push_back({jobs_[i].hazard, 0});
}

/// The Logic of a TableFlow.
struct Replay::TableBits {
  using Node = Bits;
  static constexpr Bits never = 0;

  const Replay& replay;
  const std::vector<Bits>& dead;
  const std::vector<Bits>& struck;

  static Bits any(const std::vector<Bits>& nodes) {
    return std::reduce(nodes.begin(), nodes.end(), never, std::bit_or<>());
  }
  static Bits all(const std::vector<Bits>& nodes) {
    return std::reduce(nodes.begin(), nodes.end(), ~never, std::bit_and<>());
  }

  /// Null where nothing transient counts.
  [[nodiscard]] const Bits* upsets(Lap lap) const {
    return lap == Lap::steady ? nullptr : struck.data() + (lap == Lap::previous ? struck.size() / 2 : 0);
  }
  [[nodiscard]] Bits own(const Replica& replica, Lap lap) const {
    return dead[replica.processor] |
           (upsets(lap) != nullptr ? upsets(lap)[replay.index_of(&replica)] : never);
  }
  [[nodiscard]] Bits on_the_way(const Transfer& transfer, Lap lap) const {
    return ~replay.carried(transfer, dead, upsets(lap));
  }
};

std::size_t Replay::place_of(PlatformPart part) const {
  return part.index + (part.kind != PartKind::processor ? model_.processors.size() : 0) +
         (part.kind == PartKind::common_cause ? model_.links.size() : 0);
}

void Replay::expose(PlatformPart part) {
  parts_[place_of(part)] = {
      permanent_rate_of(model_, part).value_or(0).value() * model_.mission_time.value_or(0).value(),
      1 - coverage_of(model_, part)};
}

void Replay::expose(PlatformPart part, std::size_t job, double duration) {
  expose(part);
  jobs_[job] = {transient_rate_of(model_, part).value().value() * duration, 1 - coverage_of(model_, part)};
}

void Replay::spread(std::vector<Bits>& dead) const {
  for (std::size_t cause = 0; cause < model_.common_causes.size(); ++cause) {
    for (const PlatformPart taken : model_.common_causes[cause].takes)
      dead[place_of(taken)] |= dead[place_of({PartKind::common_cause, cause})];
  }
}

Replay::Bits Replay::carried(const Transfer& transfer, const std::vector<Bits>& dead,
                             const Bits* struck) const {
  Bits dropped = 0;
  for (std::size_t h = 0; h < transfer.hops.size(); ++h) {
    dropped |= dead[sender_of(model_, transfer, h).value()] |
               dead[place_of({PartKind::link, transfer.hops[h].link})];
    if (struck != nullptr) dropped |= struck[schedule_.replicas.size() + transmissions_.of(transfer, h)];
  }
  return ~dropped;
}

Replay::Bits Replay::received(std::size_t edge, const Replica& target, const std::vector<Bits>& dead,
                              const std::vector<Bits>& struck, const std::vector<Bits>& good) const {
  const bool routed = !routers_[edge].empty();
  const std::size_t meeting_place = routed ? routers_[edge].front()->processor : target.processor;
  Bits there = 0;
  for (const Replica* source : replicas_[model_.edges[edge].from]) {
    Bits delivered =
        (routed ? source->processor == meeting_place : is_local_copy(*source, target, transfers_[edge]))
            ? ~Bits{0}
            : 0;
    for (const Transfer* transfer : transfers_[edge]) {
      if (transfer->source == source->processor && transfer->target == meeting_place)
        delivered |= carried(*transfer, dead, struck.data());
    }
    there |= good[index_of(source)] & delivered;
  }
  for (const Transfer* transfer : transfers_[edge]) {
    if (transfer->leg == Leg::scatter && transfer->target == target.processor)
      there &= carried(*transfer, dead, struck.data());
  }
  return there & ~dead[meeting_place];
}

Replay::Bits Replay::lost(const std::vector<Bits>& dead, const std::vector<Bits>& struck,
                          std::vector<Bits>& good) const {
  if (flow_) {
    TableBits logic{*this, dead, struck};
    const auto nothing = [](const auto&... /*any*/) {};
    return TableBits::any(flow_->jobs_lost(logic, flow_->steady(logic, nothing, nothing)));
  }
  good.resize(schedule_.replicas.size());
  Bits all_served = ~Bits{0};
  for (const int task : graph_.order) {
    if (!related_[task]) continue;
    Bits served = 0;
    for (const Replica* replica : replicas_[task]) {
      Bits works = ~dead[replica->processor] & ~struck[index_of(replica)];
      for (const int edge : graph_.in.of(task)) works &= received(edge, *replica, dead, struck, good);
      served |= good[index_of(replica)] = works;
    }
    all_served &= served;
  }
  return ~all_served;
}

}  // namespace ninefold::injection
