"""networkx graphs as the data of a model, and back."""

import re
from collections.abc import Mapping
from typing import Any

from ._documents import optional_module
from ._errors import InputError
from ._keywords import listed, scalar

# These only say how a graph is drawn.
_DRAWING = frozenset("color fillcolor fontcolor label layer pos shape style subset tooltip viz x y".split())
_DEFAULTS = ("node_default", "edge_default")
_FIGURE = re.compile(r"(^|[=:])[\s\"']*\.?\d")


def is_graph(value: object) -> bool:
    return hasattr(type(value), "is_directed") and hasattr(value, "nodes")


def _keys(
    place: str, attributes: Mapping[Any, Any], names: Mapping[Any, str], weight: tuple[str, ...]
) -> dict[str, Any]:
    """`weight` stands for the first of these keys, unless one of them is there."""
    keys: dict[str, Any] = {}
    for name, value in attributes.items():
        key = names.get(name, name)
        if key == "ignore" or (key in _DRAWING and name not in names):
            continue
        if key in keys:
            raise InputError(f"{place}: two attributes give {key!r}")
        keys[key] = value
    if weight and "weight" in keys and not any(key in keys for key in weight):
        keys[weight[0]] = keys.pop("weight")
    label = "" if "label" in names else str(attributes.get("label", ""))
    if _FIGURE.search(label) and ("=" in label or (weight and not any(key in keys for key in weight))):
        raise InputError(
            f"{place}: its label {label!r} may hold a time; say so with column=, or pass column={{'ignore': 'label'}}"
        )
    return keys


def _names_for(owner: str, column: Mapping[str, Any]) -> dict[Any, str]:
    """From attributes to keys. One such as `edges.time` holds for that list alone, and goes first."""
    names = {
        name: key for key, some in column.items() if not key.startswith(("tasks.", "edges.")) for name in listed(some)
    }
    return names | {
        name: key[6:] for key, some in column.items() if key.startswith(owner + ".") for name in listed(some)
    }


def _own(place: str, keys: dict[str, Any], **own: str) -> dict[str, Any]:
    for key, value in own.items():
        if str(keys.get(key, value)) != value:
            raise InputError(f"{place}: its attribute {key!r} contradicts the graph; pass column={{'ignore': {key!r}}}")
    return own | keys


def data_of(graph: Any, column: Mapping[str, Any]) -> dict[str, Any]:
    if not is_graph(graph):
        raise InputError(f"a networkx graph is expected here, not {type(graph).__name__}")
    if not graph.is_directed():
        raise InputError("the graph is undirected; a task graph must be a networkx.DiGraph")
    if not isinstance(column, Mapping):
        raise InputError("column: for a graph, give a dictionary such as {'wcet': 'cost', 'ignore': ['owner']}")
    of_tasks, of_edges, of_graph = (_names_for(owner, column) for owner in ("tasks", "edges", "graph"))
    # GraphML keeps its defaults with the graph.
    node_default, edge_default = (dict(graph.graph.get(key, {})) for key in _DEFAULTS)
    own = {key: value for key, value in graph.graph.items() if key not in _DEFAULTS}
    nodes = [(node, node_default | attributes) for node, attributes in graph.nodes(data=True)]
    edges = [(source, target, edge_default | attributes) for source, target, attributes in graph.edges(data=True)]
    if unused := set(of_tasks | of_edges).difference(graph.graph, *(element[-1] for element in nodes + edges)):
        raise InputError(f"column: the graph has no attribute {min(unused, key=str)!r}")
    data = {key: value for key, value in _keys("the graph", own, of_graph, ()).items() if value != ""}
    if taken := {"tasks", "edges"}.intersection(data):
        raise InputError(f"the graph: its attribute {min(taken)!r} cannot stand beside its own")
    text = {node: str(scalar(node)) for node, _ in nodes}
    data["tasks"] = [
        _own(f"node {node!r}", _keys(f"node {node!r}", attributes, of_tasks, ("wcet",)), name=text[node])
        for node, attributes in nodes
    ]
    data["edges"] = []
    # networkx orders edges by their sources, and ties in an analysis go by the model's order.
    order = getattr(graph, "_ninefold_order", {})
    for source, target, attributes in sorted(edges, key=lambda edge: order.get(edge[:2], len(order))):
        place = f"edge {source!r} -> {target!r}"
        keys = _keys(place, attributes, of_edges, ("time", "data"))
        data["edges"].append(_own(place, keys, **{"from": text[source], "to": text[target]}))
    return data


def graph_of(data: dict[str, Any]) -> Any:
    graph = optional_module("networkx").DiGraph()
    graph.add_nodes_from((task.pop("name"), task) for task in data.pop("tasks"))
    graph._ninefold_order = {(edge["from"], edge["to"]): place for place, edge in enumerate(data.get("edges", []))}
    graph.add_edges_from((edge.pop("from"), edge.pop("to"), edge) for edge in data.pop("edges", []))
    graph.graph.update(data)
    return graph
