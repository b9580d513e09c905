# Written by `./dev generate` from the declared flags and result fields.
import os
from collections.abc import Callable, Iterable, Mapping
from datetime import timedelta
from typing import Any, Literal, Protocol, TypeAlias, TypedDict

from typing_extensions import Unpack

from ._keywords import Flag
from ._model import Model
from ._records import Record
from ._report import Report
from ._result import Result
from ._sweep import Sweep

class _Frame(Protocol):
    @property
    def columns(self) -> Any: ...

class _Graph(Protocol):
    def is_directed(self) -> bool: ...

_Path: TypeAlias = str | os.PathLike[str]
_Data: TypeAlias = Mapping[str, Any]
_Model: TypeAlias = Model | _Path | _Data | _Graph | _Frame

class ScheduleResult(Result):
    format: int | Any
    kind: str | Any
    time_unit: str | Any
    ignored: list[str] | Any
    goal: float | Any
    goal_kind: str | Any
    deadline: float | Any
    tolerate: int | Any
    placement: list[Record] | Any
    method: str | Any
    max_replicas: int | Any
    effort: float | Any
    seed: int | Any
    feasible: bool | Any
    on_front: bool | Any
    complete: bool | Any
    best_reached: float | Any
    limiting_task: str | Any
    impossible: bool | Any
    makespan: float | Any
    failure_rate: float | Any
    failure_probability: float | Any
    utilization: float | Any
    mean_replicas: float | Any
    hyperperiod: float | Any
    slack: float | Any
    chains: list[Record] | Any
    failure_per_hour: float | Any
    failure_per_hour_low: float | Any
    transients_only: bool | Any
    permanent: float | Any
    transient: float | Any
    undetected: float | Any
    failure_per_hour_without_lost_cycles: float | Any
    single_points: list[str] | Any
    undetected_single_points: list[str] | Any
    tolerates: int | Any
    tolerates_exact: bool | Any
    routed_makespan: float | Any
    goal_status: str | Any
    estimate_low: float | Any
    estimate_high: float | Any
    lower_bound: float | Any
    optimal: bool | Any
    replicas: list[Record]
    routers: list[Record] | Any
    transfers: list[Record] | Any

class ParetoResult(Result):
    format: int | Any
    kind: str | Any
    time_unit: str | Any
    ignored: list[str] | Any
    complete: bool | Any
    runs: list[Record]

class SafetyResult(Result):
    format: int | Any
    kind: str | Any
    time_unit: str | Any
    ignored: list[str] | Any
    model_hash: str
    complete: bool | Any
    best_reached: float | Any
    limiting_task: str | Any
    impossible: bool | Any
    warnings: list[str] | Any
    makespan: float | Any
    failure_per_hour: float | Any
    failure_per_hour_low: float | Any
    transients_only: bool | Any
    permanent: float | Any
    transient: float | Any
    undetected: float | Any
    failure_per_hour_without_lost_cycles: float | Any
    single_points: list[str] | Any
    undetected_single_points: list[str] | Any
    tolerates: int | Any
    tolerates_exact: bool | Any
    causes: list[Record] | Any
    order: int | Any
    all_cut_sets: bool | Any
    cut_sets: list[Record] | Any
    parts: list[Record] | Any
    with_half_permanent_rates: float | Any
    with_half_transient_rates: float | Any
    with_half_mission_time: float | Any
    replicas: list[Record] | Any
    fit: float | Any
    budgets: list[Record] | Any
    assumptions: list[str] | Any

class AsilResult(Result):
    format: int | Any
    kind: str | Any
    time_unit: str | Any
    ignored: list[str] | Any
    method: str | Any
    goal: float | Any
    max_failure_per_hour: float | Any
    deadline: float | Any
    feasible: bool | Any
    complete: bool | Any
    optimal: bool | Any
    best_reached: float | Any
    limiting_task: str | Any
    impossible: bool | Any
    cost: float | Any
    reliability: float | Any
    failure_probability: float | Any
    makespan: float | Any
    failure_per_hour: float | Any
    transients_only: bool | Any
    cost_lower_bound: float | Any
    mdcrg_cost: float | Any
    tasks: list[Record] | Any
    front_gap: float | Any
    front: list[Record] | Any

class FpgaResult(Result):
    format: int | Any
    kind: str | Any
    time_unit: str | Any
    ignored: list[str] | Any
    prefetch: bool | Any
    max_replicas: int | Any
    alpha: float | Any
    deadline: float | Any
    goal: float | Any
    complete: bool | Any
    upset_rate: float | Any
    exact: bool | Any
    feasible: bool | Any
    best_reached: float | Any
    limiting_task: str | Any
    impossible: bool | Any
    chosen: Record | Any
    baselines: list[Record] | Any
    front: list[Record] | Any
    orbit: list[Record] | Any

class AvailabilityResult(Result):
    format: int | Any
    kind: str | Any
    time_unit: str | Any
    ignored: list[str] | Any
    policy: str | Any
    feasible: bool | Any
    complete: bool | Any
    hyperperiod: float | Any
    best_reached: float | Any
    limiting_task: str | Any
    impossible: bool | Any
    mode_switch_probability: float | Any
    mode_switch_by_policy: Record | Any
    tasks_without_probability: int | Any
    outputs: dict[str, Record] | Any
    tables_built: bool | Any
    tables: Record

class PeriodicResult(Result):
    format: int | Any
    kind: str | Any
    time_unit: str | Any
    ignored: list[str] | Any
    scheduler: str
    non_preemptive: bool
    schedulable: bool
    meets_requirements: bool
    release: str
    recovery: str
    utilizations: list[float]
    failure_per_hour: float | Any
    undecided: bool | Any
    virtual_deadlines: bool | Any
    conditional: bool | Any
    conditions: list[str] | Any
    complete: bool | Any
    fault_free_schedulable: bool
    fault_free_utilization: float
    exposure_from: str
    notes: list[str]
    tasks: list[Record]
    chains: list[Record] | Any
    meets_latencies: bool | Any
    partition: Record | Any
    alternatives: list[Record]
    operating_point: str | Any
    operating_points: list[Record] | Any
    timeline: list[Record]

class SimulateResult(Result):
    format: int | Any
    kind: str | Any
    time_unit: str | Any
    ignored: list[str] | Any
    quantity: str | Any
    transients_only: bool | Any
    converged: bool
    complete: bool | Any
    estimate: float | Any
    low: float
    high: float | Any
    samples: int
    failures: int | Any
    method: str
    analytic: float | Any
    contributors: list[Record] | Any
    outputs: dict[str, Record] | Any

class InfoResult(Result):
    format: int | Any
    kind: str | Any
    time_unit: str | Any
    ignored: list[str] | Any
    name: str | Any
    tasks: int
    edges: int
    processors: int
    links: int
    total_work: float | Any
    critical_path: float | Any

class CheckResult(Result):
    format: int | Any
    kind: str | Any
    time_unit: str | Any
    ignored: list[str] | Any
    valid: bool | Any
    violations: list[Record] | Any
    makespan: float | Any
    failure_rate: float | Any
    failure_probability: float | Any
    utilization: float | Any
    mean_replicas: float | Any
    hyperperiod: float | Any
    slack: float | Any
    chains: list[Record] | Any
    failure_per_hour: float | Any
    failure_per_hour_low: float | Any
    transients_only: bool | Any
    permanent: float | Any
    transient: float | Any
    undetected: float | Any
    failure_per_hour_without_lost_cycles: float | Any
    single_points: list[str] | Any
    undetected_single_points: list[str] | Any
    tolerates: int | Any
    tolerates_exact: bool | Any
    goal_status: str | Any
    failure_probability_low: float | Any
    failure_probability_high: float | Any
    note: str | Any
    runs: list[Record] | Any
    cost: float | Any
    reliability: float | Any
    chosen: Record | Any
    front: list[Record] | Any
    outputs: dict[str, Record] | Any

class _Reading(TypedDict, total=False):
    platform: _Path | _Data | Model | None
    processors: int | None
    processor_failure_rate: float | str | None
    link_failure_rate: float | str | None
    bandwidth: float | str | None
    time_unit: Literal["ns", "us", "ms", "s", "min", "h", "day"] | None
    format: str | None
    most_urgent: Literal["smallest", "largest"] | None
    column: Mapping[str, str | Iterable[str]] | str | None
    with_: Iterable[_Path] | _Path | None
    grain: Literal["task", "runnable"] | None
    wcet_factor: float | str | None
    period: float | str | timedelta | None
    mission_time: float | str | timedelta | None
    lost_cycles: int | None
    processor_permanent_rate: float | str | None
    link_permanent_rate: float | str | None
    processor_coverage: float | str | None
    link_coverage: float | str | None
    common_causes: Iterable[str] | str | None
    not_safety_related: Iterable[str] | str | None

def schedule(
    model: _Model,
    *,
    tolerate: int | None = None,
    max_failure_per_hour: float | str | None = None,
    max_failure_rate: float | str | None = None,
    max_failure_probability: float | str | None = None,
    deadline: float | str | timedelta | None = None,
    max_replicas: int | None = None,
    method: Literal["search", "bsh"] | None = None,
    no_routing: bool = False,
    effort: float | None = None,
    seed: int | None = None,
    placement: _Path | _Data | _Frame | Iterable[_Data] | None = None,
    backend: Literal["reference", "cpu", "cuda", "auto"] | None = None,
    threads: int | None = None,
    time_limit: float | str | timedelta | None = None,
    quiet: bool = False,
    progress: Callable[[float], object] | bool | None = None,
    **reading: Unpack[_Reading],
) -> ScheduleResult:
    """One replicated schedule that meets a failure goal."""

def pareto(
    model: _Model,
    *,
    deadline: float | str | timedelta | None = None,
    tolerate: int | None = None,
    max_failure_per_hour: float | str | None = None,
    goal_kind: Literal["rate", "probability", "per-hour"] | None = None,
    goals: Iterable[float | str] | float | str | None = None,
    max_replicas: int | None = None,
    method: Literal["search", "bsh"] | None = None,
    no_routing: bool = False,
    effort: float | None = None,
    seed: int | None = None,
    placement: _Path | _Data | _Frame | Iterable[_Data] | None = None,
    backend: Literal["reference", "cpu", "cuda", "auto"] | None = None,
    threads: int | None = None,
    time_limit: float | str | timedelta | None = None,
    quiet: bool = False,
    progress: Callable[[float], object] | bool | None = None,
    **reading: Unpack[_Reading],
) -> ParetoResult:
    """Makespan against failure rate, for many goals at once."""

def safety(
    model: _Model,
    result: Result | _Path | _Data | None = None,
    *,
    order: int | None = None,
    placement: _Path | _Data | _Frame | Iterable[_Data] | None = None,
    run: int | None = None,
    export_open_psa: _Path | None = None,
    export_schedule: _Path | None = None,
    backend: Literal["reference", "cpu", "cuda", "auto"] | None = None,
    threads: int | None = None,
    seed: int | None = None,
    time_limit: float | str | timedelta | None = None,
    quiet: bool = False,
    progress: Callable[[float], object] | bool | None = None,
    **reading: Unpack[_Reading],
) -> SafetyResult:
    """Single points of failure, cut sets and failures per hour of a schedule."""

def asil(
    model: _Model,
    *,
    reliability: float | str | None = None,
    max_failure_probability: float | str | None = None,
    max_failure_per_hour: float | str | None = None,
    exposure: Literal["E1", "E2", "E3", "E4"] | None = None,
    front: bool = False,
    deadline: float | str | timedelta | None = None,
    method: Literal["exact", "mdcrg", "mdc"] | None = None,
    effort: float | None = None,
    seed: int | None = None,
    backend: Literal["reference", "cpu", "cuda", "auto"] | None = None,
    threads: int | None = None,
    time_limit: float | str | timedelta | None = None,
    quiet: bool = False,
    progress: Callable[[float], object] | bool | None = None,
    **reading: Unpack[_Reading],
) -> AsilResult:
    """The cheapest ASIL decomposition."""

def fpga(
    model: _Model,
    *,
    prefetch: bool = False,
    max_replicas: int | None = None,
    alpha: float | str | None = None,
    deadline: float | str | timedelta | None = None,
    max_failure_probability: float | str | None = None,
    upset_rate: Iterable[float | str] | float | str | None = None,
    peak_upset_rate: float | str | None = None,
    effort: float | None = None,
    seed: int | None = None,
    backend: Literal["reference", "cpu", "cuda", "auto"] | None = None,
    threads: int | None = None,
    time_limit: float | str | timedelta | None = None,
    quiet: bool = False,
    progress: Callable[[float], object] | bool | None = None,
    **reading: Unpack[_Reading],
) -> FpgaResult:
    """The front of redundancy against makespan on an FPGA."""

def availability(
    model: _Model,
    *,
    policy: Literal["discard", "contain", "firm"] | None = None,
    export_prism: _Path | None = None,
    backend: Literal["reference", "cpu", "cuda", "auto"] | None = None,
    threads: int | None = None,
    seed: int | None = None,
    time_limit: float | str | timedelta | None = None,
    quiet: bool = False,
    progress: Callable[[float], object] | bool | None = None,
    **reading: Unpack[_Reading],
) -> AvailabilityResult:
    """The availability of each output of a mixed-criticality system."""

def periodic(
    model: _Model,
    *,
    scheduler: Literal["rm", "dm", "edf", "given"] | None = None,
    non_preemptive: bool = False,
    recovery: Literal["reserved", "levels", "reserved_per_job", "levels_per_job"] | None = None,
    sporadic: bool = False,
    exposure_bound: bool = False,
    partition: bool = False,
    backend: Literal["reference", "cpu", "cuda", "auto"] | None = None,
    threads: int | None = None,
    seed: int | None = None,
    time_limit: float | str | timedelta | None = None,
    quiet: bool = False,
    progress: Callable[[float], object] | bool | None = None,
    **reading: Unpack[_Reading],
) -> PeriodicResult:
    """Deadlines and failures per hour of periodic tasks."""

def simulate(
    model: _Model,
    result: Result | _Path | _Data | None = None,
    *,
    samples: int | None = None,
    relative_error: float | str | None = None,
    method: Literal["auto", "plain", "rare"] | None = None,
    per_hour: bool = False,
    seed: int | None = None,
    policy: Literal["discard", "contain", "firm"] | None = None,
    run: int | None = None,
    backend: Literal["reference", "cpu", "cuda", "auto"] | None = None,
    threads: int | None = None,
    time_limit: float | str | timedelta | None = None,
    quiet: bool = False,
    progress: Callable[[float], object] | bool | None = None,
    **reading: Unpack[_Reading],
) -> SimulateResult:
    """Estimate a failure probability by injecting faults."""

def info(
    model: _Model,
    *,
    backend: Literal["reference", "cpu", "cuda", "auto"] | None = None,
    threads: int | None = None,
    seed: int | None = None,
    time_limit: float | str | timedelta | None = None,
    quiet: bool = False,
    progress: Callable[[float], object] | bool | None = None,
    **reading: Unpack[_Reading],
) -> InfoResult:
    """Validate and summarise a model."""

def check(
    model: _Model, result: Result | _Path | _Data, *, quiet: bool = False, **reading: Unpack[_Reading]
) -> CheckResult:
    """Verify a saved result, and recompute its figures."""

def report(
    model: _Model,
    result: Result | _Path | _Data,
    other: Result | _Path | _Data | None = None,
    *,
    other_model: _Model | None = None,
    quiet: bool = False,
    **reading: Unpack[_Reading],
) -> Report:
    """Turn a saved result, or two, into a self-contained HTML or SVG file."""

def read_model(path: _Model, *, quiet: bool = False, **reading: Unpack[_Reading]) -> Model:
    """Turn any supported format into a model file."""

def generate(
    kind: str = "schedule",
    *,
    tasks: int | None = None,
    processors: int | None = None,
    preset: Literal["bsh-4", "bsh-6", "bsh-10"] | None = None,
    shape: Literal["random", "layered", "fork-join", "p-method"] | None = None,
    edge_probability: float | str | None = None,
    wcet: tuple[float, float] | float | str | None = None,
    communication_ratio: float | str | None = None,
    topology: Literal["complete", "bus", "ring"] | None = None,
    processor_failure_rate: float | str | None = None,
    link_failure_rate: float | str | None = None,
    clbs: tuple[float, float] | float | str | None = None,
    utilization: float | str | None = None,
    seed: int | None = None,
    quiet: bool = False,
) -> Model:
    """Make a seeded random model."""

def sweep(
    plan: _Path | _Data,
    *,
    store: _Path | None = None,
    shard: tuple[int, int] | str | None = None,
    merge: Iterable[_Path] | _Path | None = None,
    no_run: bool = False,
    show: Literal["runs", "summary", "fronts"] | None = None,
    group_by: Iterable[str] | str | None = None,
    backend: Literal["reference", "cpu", "cuda", "auto"] | None = None,
    threads: int | None = None,
    time_limit: float | str | timedelta | None = None,
    quiet: bool = False,
    progress: Callable[[float], object] | bool | None = None,
) -> Sweep:
    """Run many models under many settings, and resume where it stopped."""

SIGNATURES: dict[str, tuple[list[str], dict[str, Flag], str]]
__all__ = [
    "AsilResult",
    "AvailabilityResult",
    "CheckResult",
    "FpgaResult",
    "InfoResult",
    "ParetoResult",
    "PeriodicResult",
    "SafetyResult",
    "ScheduleResult",
    "SimulateResult",
    "asil",
    "availability",
    "check",
    "fpga",
    "generate",
    "info",
    "pareto",
    "periodic",
    "read_model",
    "report",
    "safety",
    "schedule",
    "simulate",
    "sweep",
]
