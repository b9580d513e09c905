"""The shortest routed schedule by CP-SAT, as a peer: cp_sat.py MODEL.json PROBABILITY SECONDS.

Prints the makespan, or inf, and whether that is proven. A transfer takes any one link that joins its
ends, and a task has at most three replicas.
"""

import json
import math
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

Json = dict[str, Any]
MOST_REPLICAS = 3
# Hazards are whole numbers, of which this is the most that a replica can have.
HAZARD_STEPS = 20_000


def wcets(model: Json, task: Json) -> dict[str, float]:
    if isinstance(task["wcet"], dict):
        return task["wcet"]
    return {p["name"]: task["wcet"] / p.get("speed", 1) for p in model["processors"]}


def hop_time(edge: Json, link: Json) -> float:
    return float(edge["time"] if "time" in edge else edge["data"] / link["bandwidth"])


class Formulation:
    def __init__(self, model: Json) -> None:
        self.model = model
        self.cp = cp_model.CpModel()
        self.wcet = {task["name"]: wcets(model, task) for task in model["tasks"]}
        times = [time for own in self.wcet.values() for time in own.values()]
        hops = [hop_time(edge, link) for edge in model["edges"] for link in model["links"]]
        self.scale = 1 if all(time == int(time) for time in times + hops) else 1000
        self.horizon = math.ceil(self.scale * (sum(times) + 4 * sum(hops)))
        self.makespan = self.moment()
        self.booked: dict[str, list[Any]] = defaultdict(list)
        # By task and processor: each hazard that the replica may have, and whether it has.
        self.hazards: dict[tuple[str, str], list[tuple[float, Any]]] = defaultdict(list)
        self.replicas: dict[str, dict[str, tuple[Any, Any, Any]]] = defaultdict(dict)
        for task in self.wcet:
            self.add_task(task)
        for edge in model["edges"]:
            self.add_edge(edge)
        for intervals in self.booked.values():
            self.cp.add_no_overlap(intervals)
        self.cp.minimize(self.makespan)

    def moment(self) -> Any:
        return self.cp.new_int_var(0, self.horizon, "")

    def book(self, part: Json, time: float, replica: tuple[str, str]) -> tuple[Any, Any, Any]:
        used, start, length = self.cp.new_bool_var(""), self.moment(), math.ceil(self.scale * time - 1e-9)
        self.booked[part["name"]].append(self.cp.new_optional_fixed_size_interval_var(start, length, used, ""))
        self.hazards[replica].append((part["failure_rate"] * time, used))
        return used, start, start + length

    def add_task(self, task: str) -> None:
        for processor in self.model["processors"]:
            name = processor["name"]
            if name in self.wcet[task]:
                used, _, end = self.replicas[task][name] = self.book(processor, self.wcet[task][name], (task, name))
                self.cp.add(end <= self.makespan).only_enforce_if(used)
        self.cp.add_linear_constraint(sum(used for used, _, _ in self.replicas[task].values()), 1, MOST_REPLICAS)

    def add_edge(self, edge: Json) -> None:
        router = {p["name"]: self.cp.new_bool_var("") for p in self.model["processors"]}
        self.cp.add_exactly_one(router.values())
        fires = self.moment()
        for task in (edge["from"], edge["to"]):
            gather = task == edge["from"]
            for host, (used, start, end) in self.replicas[task].items():
                self.cp.add(end <= fires if gather else fires <= start).only_enforce_if(used)
                hops = []
                for link in self.model["links"]:
                    if host not in link["connects"]:
                        continue
                    taken, leaves, arrives = self.book(link, hop_time(edge, link), (task, host))
                    self.cp.add_bool_or(router[p] for p in link["connects"] if p != host).only_enforce_if(taken)
                    self.cp.add(leaves >= (end if gather else fires)).only_enforce_if(taken)
                    self.cp.add(arrives <= (fires if gather else start)).only_enforce_if(taken)
                    hops.append(taken)
                self.cp.add(sum(hops) + router[host] == 1).only_enforce_if(used)
                self.cp.add(sum(hops) == 0).only_enforce_if(~used)

    def limit_hazard(self, most: float) -> None:
        """A task's hazard is about the product of its replicas', and is rounded up here."""
        unit = max(sum(hazard for hazard, _ in own) for own in self.hazards.values()) / HAZARD_STEPS
        budget = 100_000
        shares = []
        for task, replicas in self.replicas.items():
            product: Any = 1
            for host, (used, _, _) in replicas.items():
                factor = self.cp.new_int_var(1, 2 * HAZARD_STEPS, "")
                steps = sum(math.ceil(hazard / unit) * on for hazard, on in self.hazards[task, host])
                self.cp.add(factor == steps + 1 - used)
                product, before = self.cp.new_int_var(1, (2 * HAZARD_STEPS) ** MOST_REPLICAS, ""), product
                self.cp.add_multiplication_equality(product, [before, factor])
            shares.append(self.cp.new_int_var(0, budget, ""))
            for count in range(1, MOST_REPLICAS + 1):
                so_many = self.cp.new_bool_var("")
                self.cp.add(sum(used for used, _, _ in replicas.values()) != count).only_enforce_if(~so_many)
                per_share = min(most / budget / unit**count, 1e9)
                self.cp.add(1000 * product <= int(1000 * per_share) * shares[-1]).only_enforce_if(so_many)
        self.cp.add(sum(shares) <= budget)


def main() -> None:
    formulation = Formulation(json.loads(Path(sys.argv[1]).read_text()))
    formulation.limit_hazard(-math.log1p(-float(sys.argv[2])))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = float(sys.argv[3])
    solver.parameters.num_workers = 8
    status = solver.solve(formulation.cp)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    print(solver.objective_value / formulation.scale if found else math.inf, int(status == cp_model.OPTIMAL))


if __name__ == "__main__":
    main()
