#include "host/faults/circuit.hpp"

#include <algorithm>
#include <map>

#include "host/core/groups.hpp"
#include "host/model/parts.hpp"
#include "host/model/rates.hpp"
#include "host/model/table_flow.hpp"
#include "host/model/transmissions.hpp"

namespace ninefold::faults {
namespace {

/// Until the tree is linked, gate g is called ~g.
class CircuitBuilder {
 public:
  CircuitBuilder(const Model& model, const Schedule& schedule, bool transients, const WorkMeter& meter)
      : model_(model),
        schedule_(schedule),
        transients_(transients),
        meter_(meter),
        graph_(model),
        related_(safety_related_tasks(model, graph_)),
        replicas_(schedule.replicas, &Replica::task, model.tasks.size()),
        routers_(schedule.routers, &Router::edge, model.edges.size()),
        transfers_(schedule.transfers, &Transfer::edge, model.edges.size()),
        transmissions_(model, schedule, meter),
        unit_(model.processors.size() + model.links.size(), none),
        dead_(unit_.size()),
        spoiled_(transmissions_.count(), none),
        replica_lost_(schedule.replicas.size()),
        router_lost_(schedule.routers.size()) {}

  Circuit build() {
    add_parts();
    circuit_.task_lost.assign(model_.tasks.size(), none);
    if (is_table(model_, schedule_)) {
      add_table();
    } else {
      circuit_.cycle = iteration_period(model_);
      circuit_.lost_cycles = model_.lost_cycles;
      for (const int task : graph_.order) {
        if (related_[task]) add_task(task);
      }
    }
    stack_ = circuit_.losses;
    stack_.insert(stack_.end(), circuit_.implied_losses.begin(), circuit_.implied_losses.end());
    distinct_from(0);
    add_gate(0, 1);
    kernels::link_nodes(circuit_.tree);
    const auto renumber = [&](int& node) {
      node = node == none ? -1 : node < 0 ? circuit_.tree.units + ~node : node;
    };
    for (std::vector<int>* nodes :
         {&circuit_.task_lost, &circuit_.task_lost_at_once, &circuit_.losses, &circuit_.implied_losses})
      std::for_each(nodes->begin(), nodes->end(), renumber);
    for (Circuit::Input& input : circuit_.inputs) {
      renumber(input.host);
      renumber(input.missing);
    }
    return std::move(circuit_);
  }

 private:
  static constexpr int none = std::numeric_limits<int>::max();

  /// Processors and links are numbered together, as places.
  [[nodiscard]] std::size_t place_of_link(std::size_t link) const { return model_.processors.size() + link; }

  int add_unit(double hazard, int owner) {
    circuit_.tree.hazard.push_back(hazard);
    circuit_.owner.push_back(owner);
    return circuit_.tree.units++;
  }

  int add_part(PlatformPart part) {
    circuit_.parts.push_back(part);
    circuit_.busy.push_back(0);
    return add_unit(0, -1);
  }

  [[nodiscard]] std::vector<bool> used_places() const {
    std::vector<bool> used(unit_.size());
    for (const Replica& replica : schedule_.replicas) {
      if (related_[replica.task]) used[replica.processor] = true;
    }
    for (const Router& router : schedule_.routers) {
      if (related_[model_.edges[router.edge].to]) used[router.processor] = true;
    }
    for (const Transfer& transfer : schedule_.transfers) {
      meter_.add(2 + transfer.hops.size());
      for (std::size_t h = 0; h < transfer.hops.size() && related_[model_.edges[transfer.edge].to]; ++h)
        used[place_of_link(transfer.hops[h].link)] = used[sender_of(model_, transfer, h).value()] = true;
    }
    return used;
  }

  void add_parts() {
    const std::vector<bool> used = used_places();
    const std::size_t processors = model_.processors.size();
    for (std::size_t place = 0; place < used.size(); ++place) {
      if (!used[place]) continue;
      dead_[place] = unit_[place] =
          add_part(place < processors ? PlatformPart{PartKind::processor, place}
                                      : PlatformPart{PartKind::link, place - processors});
    }
    for (std::size_t cause = 0; cause < model_.common_causes.size(); ++cause) {
      int unit = none;
      for (const PlatformPart taken : model_.common_causes[cause].takes) {
        const std::size_t place = taken.kind == PartKind::link ? place_of_link(taken.index) : taken.index;
        if (!used[place]) continue;
        if (unit == none) unit = add_part({PartKind::common_cause, cause});
        stack_ = {dead_[place], unit};
        dead_[place] = any_from(0);
      }
    }
  }

  // The inputs of the gates that are being built lie on one stack. These take those from `first` on.
  std::size_t distinct_from(std::size_t first) {
    std::sort(stack_.begin() + first, stack_.end());
    stack_.erase(std::unique(stack_.begin() + first, stack_.end()), stack_.end());
    return stack_.size() - first;
  }
  int add_gate(std::size_t first, std::size_t threshold) {
    kernels::FaultTree& tree = circuit_.tree;
    tree.threshold.push_back(static_cast<int>(threshold));
    tree.inputs.insert(tree.inputs.end(), stack_.begin() + first, stack_.end());
    tree.inputs_begin.push_back(static_cast<int>(tree.inputs.size()));
    return ~tree.gates++;
  }
  int gate_from(std::size_t first, bool needs_all) {
    const std::size_t count = distinct_from(first);
    meter_.add(10 + 4 * count);
    const int node = count == 1 ? stack_.back() : add_gate(first, needs_all ? count : 1);
    stack_.resize(first);
    return node;
  }
  int any_from(std::size_t first) { return gate_from(first, false); }
  int all_from(std::size_t first) { return gate_from(first, true); }

  /// Gives the unit of its transient fault, or `none`.
  int add_work(std::size_t place, double duration) {
    circuit_.busy[unit_[place]] += duration;
    return add_upset(place, duration);
  }

  int add_upset(std::size_t place, double duration) {
    const int part = unit_[place];
    const double hazard =
        transients_ ? transient_rate_of(model_, circuit_.parts[part]).value().value() * duration : 0;
    // Beyond this a fault is certain, to the last bit.
    return hazard > 0 ? add_unit(std::min(hazard, 1000.0), part) : none;
  }

  int lost_on_the_way(const Transfer& transfer, int source_lost) {
    const std::size_t first = stack_.size();
    stack_.push_back(source_lost);
    for (std::size_t h = 0; h < transfer.hops.size(); ++h) {
      const std::size_t link = transfer.hops[h].link;
      stack_.push_back(dead_[place_of_link(link)]);
      if (h > 0) stack_.push_back(dead_[sender_of(model_, transfer, h).value()]);
      const int spoiled = spoiled_[transmissions_.of(transfer, h)];
      if (spoiled != none) stack_.push_back(spoiled);
    }
    return any_from(first);
  }

  void add_transmissions(std::size_t edge) {
    for (const Transfer* transfer : transfers_[edge]) {
      for (std::size_t h = 0; h < transfer->hops.size(); ++h) {
        if (transmissions_.repeats(*transfer, h)) continue;
        const std::size_t link = transfer->hops[h].link;
        spoiled_[transmissions_.of(*transfer, h)] =
            add_work(place_of_link(link), time_on(model_, model_.edges[edge], link).value());
      }
    }
  }

  int& lost(const Replica* replica) { return replica_lost_[replica - schedule_.replicas.data()]; }

  /// That no copy reaches a router, or else `target`, on `processor`.
  int all_copies_lost(std::size_t edge, std::size_t processor, const Replica* target) {
    const std::size_t first = stack_.size();
    const std::size_t from = model_.edges[edge].from;
    for (const Replica* source : replicas_[from]) {
      if (target != nullptr ? is_local_copy(*source, *target, transfers_[edge])
                            : source->processor == processor)
        stack_.push_back(lost(source));
      meter_.add(transfers_[edge].size());
      for (const Transfer* transfer : transfers_[edge]) {
        if (transfer->leg != Leg::scatter && transfer->source == source->processor &&
            transfer->target == processor)
          stack_.push_back(lost_on_the_way(*transfer, lost(source)));
      }
    }
    return all_from(first);
  }

  int input_missing(std::size_t edge, const Replica& target) {
    if (routers_[edge].empty()) return all_copies_lost(edge, target.processor, &target);
    const int router = router_lost_[routers_[edge].front() - schedule_.routers.data()];
    for (const Transfer* transfer : transfers_[edge]) {
      if (transfer->leg == Leg::scatter && transfer->target == target.processor)
        return lost_on_the_way(*transfer, router);
    }
    return router;
  }

  /// Whether a router, or a replica with several copies, takes the edge's data.
  [[nodiscard]] bool copies_meet(const Edge& edge, std::size_t index) const {
    std::size_t copies = transfers_[index].size();
    for (const Replica* source : replicas_[edge.from]) {
      for (const Replica* target : replicas_[edge.to])
        copies += is_local_copy(*source, *target, transfers_[index]) ? 1 : 0;
    }
    return !routers_[index].empty() || copies > replicas_[edge.to].size();
  }

  void add_task(std::size_t task) {
    for (const Replica* replica : replicas_[task]) {
      stack_ = {dead_[replica->processor]};
      const int spoiled =
          add_work(replica->processor, wcet_on(model_, model_.tasks[task].wcet, replica->processor).value());
      if (spoiled != none) stack_.push_back(spoiled);
      for (const int edge : graph_.in.of(task)) {
        stack_.push_back(input_missing(edge, *replica));
        circuit_.inputs.push_back({static_cast<std::size_t>(edge), dead_[replica->processor], stack_.back()});
      }
      lost(replica) = any_from(0);
    }
    for (const Replica* replica : replicas_[task]) stack_.push_back(lost(replica));
    circuit_.task_lost[task] = all_from(0);
    const auto count = static_cast<int>(replicas_[task].size());
    if (circuit_.fewest_replicas == 0 || count < circuit_.fewest_replicas) circuit_.fewest_replicas = count;

    bool has_successor = false;
    bool meet = false;
    for (const int edge : graph_.out.of(task)) {
      if (!related_[model_.edges[edge].to]) continue;
      has_successor = true;
      meet = meet || copies_meet(model_.edges[edge], edge);
      add_transmissions(edge);
      for (const Router* router : routers_[edge]) {
        const int starved = all_copies_lost(edge, router->processor, nullptr);
        stack_ = {dead_[router->processor], starved};
        circuit_.losses.push_back(router_lost_[router - schedule_.routers.data()] = any_from(0));
      }
    }
    (has_successor && !meet ? circuit_.implied_losses : circuit_.losses).push_back(circuit_.task_lost[task]);
  }

  /// The Logic of a TableFlow.
  struct Gates {
    using Node = int;
    static constexpr int never = none;

    CircuitBuilder& builder;
    /// By lap, and then by replica or transmission: its unit once it has been asked for.
    std::array<std::map<std::size_t, int>, 2> upsets{};

    int any(const std::vector<int>& nodes) const { return gate(nodes, false); }
    int all(const std::vector<int>& nodes) const { return gate(nodes, true); }
    int gate(const std::vector<int>& nodes, bool needs_all) const {
      builder.stack_ = nodes;
      return builder.gate_from(0, needs_all);
    }

    int upset(Lap lap, std::size_t number, std::size_t place, double duration) {
      if (lap == Lap::steady) return never;
      const auto [known, fresh] = upsets.at(static_cast<std::size_t>(lap)).try_emplace(number);
      return fresh ? known->second = builder.add_upset(place, duration) : known->second;
    }

    int own(const Replica& replica, Lap lap) {
      const Model& model = builder.model_;
      const double wcet = wcet_on(model, model.tasks[replica.task].wcet, replica.processor).value();
      return TableFlow::any_of(
          *this, {builder.dead_[replica.processor],
                  upset(lap, &replica - builder.schedule_.replicas.data(), replica.processor, wcet)});
    }

    int on_the_way(const Transfer& transfer, Lap lap) {
      const Model& model = builder.model_;
      std::vector<int> ways;
      for (std::size_t h = 0; h < transfer.hops.size(); ++h) {
        const std::size_t link = transfer.hops[h].link;
        const std::size_t number = builder.schedule_.replicas.size() + builder.transmissions_.of(transfer, h);
        ways.push_back(builder.dead_[builder.place_of_link(link)]);
        ways.push_back(upset(lap, number, builder.place_of_link(link),
                             time_on(model, model.edges[transfer.edge], link).value()));
        if (h > 0) ways.push_back(builder.dead_[sender_of(model, transfer, h).value()]);
      }
      return TableFlow::any_of(*this, ways);
    }
  };

  void add_busy_times() {
    for (const Replica& replica : schedule_.replicas) {
      if (related_[replica.task])
        circuit_.busy[unit_[replica.processor]] +=
            wcet_on(model_, model_.tasks[replica.task].wcet, replica.processor).value();
    }
    for (const Transfer& transfer : schedule_.transfers) {
      const Edge& edge = model_.edges[transfer.edge];
      for (std::size_t h = 0; related_[edge.to] && h < transfer.hops.size(); ++h) {
        const std::size_t link = transfer.hops[h].link;
        if (!transmissions_.repeats(transfer, h))
          circuit_.busy[unit_[place_of_link(link)]] += time_on(model_, edge, link).value();
      }
    }
  }

  void add_table() {
    const TableFlow flow(model_, schedule_, related_);
    circuit_.cycle = flow.table.rates.hyperperiod;
    add_busy_times();
    Gates gates{*this};
    const auto after_pass = [&](const TableFlow::Losses<Gates>& lost) {
      for (std::size_t task = 0; task < lost.size(); ++task)
        circuit_.task_lost[task] = TableFlow::all_of(gates, lost[task]);
      if (graph_.cyclic && circuit_.task_lost_at_once.empty())
        circuit_.task_lost_at_once = circuit_.task_lost;
    };
    const auto dead =
        flow.steady(gates, after_pass, [&](std::size_t edge, const Replica& target, int missing) {
          if (missing != none) circuit_.inputs.push_back({edge, dead_[target.processor], missing});
        });
    for (std::size_t task = 0; task < dead.size(); ++task) {
      if (!related_[task]) continue;
      const auto count = static_cast<int>(dead[task].size());
      if (circuit_.fewest_replicas == 0 || count < circuit_.fewest_replicas) circuit_.fewest_replicas = count;
      if (!transients_) circuit_.losses.push_back(circuit_.task_lost[task]);
    }
    if (transients_) circuit_.losses = flow.jobs_lost(gates, dead);
  }

  const Model& model_;
  const Schedule& schedule_;
  bool transients_;
  WorkMeter meter_;
  Graph graph_;
  std::vector<bool> related_;
  Groups<Replica> replicas_;
  Groups<Router> routers_;
  Groups<Transfer> transfers_;
  Transmissions transmissions_;
  /// By place: its unit, and the node that says that it or one of its common causes has failed.
  std::vector<int> unit_;
  std::vector<int> dead_;
  /// By transmission.
  std::vector<int> spoiled_;
  std::vector<int> replica_lost_;
  std::vector<int> router_lost_;
  std::vector<int> stack_;
  Circuit circuit_;
};

}  // namespace

Circuit permanent_circuit(const Model& model, const Schedule& schedule, const WorkMeter& meter) {
  return CircuitBuilder(model, schedule, false, meter).build();
}

Circuit full_circuit(const Model& model, const Schedule& schedule, const WorkMeter& meter) {
  return CircuitBuilder(model, schedule, true, meter).build();
}

}  // namespace ninefold::faults
