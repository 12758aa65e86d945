"""Modules over time or over relations."""

from __future__ import annotations

import json
import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native
from ._display import axes, draw_alluvial, framed
from ._frames import of_frame, rows_of, share_nodes, where, without
from ._inputs import network, take_columns
from ._links import USUAL, Graph
from ._messages import optional, translated, warn
from ._names import names_of, text_of
from ._objects import is_frame, with_gaps
from ._options import FilePath, Option, flag, given, is_path, of_command

if TYPE_CHECKING:
    import pandas as _pandas
    from matplotlib.axes import Axes

MOVES = ["node", "from_layer", "to_layer", "from_module", "to_module", "support", "part_of"]
USUAL_COLUMNS = ["layer", "relation", "time", "timestamp", "date", "year", "season", "wave", "start", "onset"]
MOST_LAYERS = 1000


class LayerModules:
    """The modules of a network in layers. A notebook shows it as its report. `layers` makes one."""

    changed: bool
    """Whether the modules changed."""
    explanation: str
    """That, and what happened, in a few sentences."""
    layers: list[Any]
    """The layers, in order."""
    module_count: int
    """The number of modules. They count from 1, and a number follows its members from layer to layer."""
    coupling: float
    """The interlayer coupling, or the relax rate. It is infinite if each node has one module in all layers."""
    resolution: float
    """The resolution of modularity."""

    def __init__(self, found: _native.Layered, layers: Mapping[str, Any], nodes: Mapping[str, Any]) -> None:
        self._found: _native.Layered | None = found
        self._json, self._diagram, self._states = found.json(), found.diagram(), found.states()
        summary = self.to_dict()
        self._layers = {name: layers.get(name, name) for name in summary["layer_names"]}
        self._nodes = {name: nodes.get(name, name) for name in found.names()}
        self.changed, self.explanation = summary["changed"], summary["explanation"]
        self.layers, self.module_count = list(self._layers.values()), summary["modules"]
        self.coupling = math.inf if summary["coupling"] is None else summary["coupling"]
        self.resolution = summary["resolution"]

    def _rows(self) -> list[tuple[Any, Any, int, float]]:
        nodes = list(self._nodes.values())
        return [
            (nodes[node], self.layers[layer], module, math.nan if support is None else support)
            for node, layer, module, support in self._states
        ]

    @property
    def modules(self) -> dict[Any, dict[Any, int]]:
        """For each layer, the module of each node that has a link in it."""
        modules: dict[Any, dict[Any, int]] = {layer: {} for layer in self.layers}
        for node, layer, module, _ in self._rows():
            modules[layer][node] = module
        return modules

    @property
    def membership(self) -> _pandas.DataFrame:
        """The same as a table, with the columns node, layer, module and support."""
        return optional("pandas").DataFrame(self._rows(), columns=["node", "layer", "module", "support"])

    @property
    def moves(self) -> _pandas.DataFrame:
        """A row for each change of module that recurs in resamples."""
        own = {"node": self._nodes, "from_layer": self._layers, "to_layer": self._layers}
        rows = [[own[key][move[key]] if key in own else move[key] for key in MOVES] for move in self.to_dict()["moves"]]
        return optional("pandas").DataFrame(rows, columns=MOVES)

    @property
    def events(self) -> list[dict[str, Any]]:
        """The splits, merges, appearances and ends of modules."""
        return [{**event, "layer": self._layers[event["layer"]]} for event in self.to_dict()["events"]]

    @cached_property
    def html(self) -> str:
        """The report, as one page that needs no other file."""
        return self._computed().html()

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws the alluvial diagram."""
        ax = axes(ax)
        draw_alluvial(ax, json.loads(self._diagram), self.to_dict().get("layer_labels", list(self._layers)))
        return ax

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with --json."""
        return dict(json.loads(self._json))

    def write(self, folder: FilePath, *, force: bool = False) -> None:
        """Writes the report, its diagram and the tables. `force` replaces files that are there."""
        with translated():
            warning = self._computed().write(folder, force)
        warn([warning] if warning else [])

    def _computed(self) -> _native.Layered:
        if self._found is None:
            raise ValueError(
                "a result that has been pickled keeps its tables and its page; to write, call layers again"
            )
        return self._found

    def _repr_html_(self) -> str:
        return framed(self.html)

    def __repr__(self) -> str:
        return (
            f"<{self.module_count} modules in {len(self.layers)} layers: {'changed' if self.changed else 'no change'}>"
        )

    def __str__(self) -> str:
        return self.explanation

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "html": self.html, "_found": None}


def layers(
    data: Graph,
    *,
    layer_column: Hashable = None,
    window: str | float | None = None,
    ordered: bool | None = None,
    method: str | None = None,
    relax_rate: float | None = None,
    coupling: float | None = None,
    resolution: float | None = None,
    seed: int = 1,
    width: float | None = None,
    threads: int | None = None,
    **inputs: Option,
) -> LayerModules:
    """Finds the modules of each layer and says whether they changed, as the command `priormap layers` does.

    Parameters
    ----------
    data
        A DataFrame of links with a column of layers or times, a path, or a list of paths. Or else a list of anything
        that `network` takes, whose layers count from 0, or a mapping from the layers' names to such.
    layer_column
        The column with each link's layer or time. It is not needed if it has a usual name, such as "layer".
    window
        Cuts times into layers of this length: "2h", "1d", "1w", "1mo", "1y" or a plain number.
    ordered
        Whether the layers follow each other. By default they do if their names are numbers or dates.
    time_format, end_column
        How the times are written, such as "ms" or "%d/%m/%Y", and the column with each link's end, or "none".
    event_column
        The column with the event that each link comes from. Whole events are then held out.
    method
        "modularity" by default. "standard" and "uniform" minimise the map equation, and keep directions and weights.
    relax_rate, coupling, resolution
        Fix what held-out pairs would choose.
    width
        The width of the figures, in millimetres. The default is 178.
    seed, threads, inputs
        As for `detect`.

    >>> import priormap
    >>> priormap.layers("experiments/datasets/clubs/seasons.csv")
    <4 modules in 6 layers: changed>
    """
    options = of_command("layers", locals())
    source = source_of(data, layer_column, window, ordered, inputs)
    with translated():
        found = _native.layers(source.native, source.layering, options)
    warn(found.notes()[1] if isinstance(source.native, tuple) else [])
    return LayerModules(found, source.layers, source.nodes)


@dataclass(frozen=True)
class Source:
    """Layers as the library takes them, with the objects that the names of the layers and of the nodes stand for."""

    native: _native._Source
    layering: dict[str, str]
    layers: dict[str, Any]
    nodes: dict[str, Any]


def source_of(data: Graph, column: Hashable, window: object, ordered: bool | None, inputs: dict[str, Option]) -> Source:
    layering = given(ordered=flag("ordered", ordered), time_format=inputs.pop("time_format", None))
    end, event = inputs.pop("end_column", None), inputs.pop("event_column", None)
    layering |= given(event_column=event)
    paths = [data] if is_path(data) else data
    if isinstance(paths, (list, tuple)) and paths and all(map(is_path, paths)):
        table, columns = inputs.pop("nodes", None), take_columns(inputs)
        layering |= given(layer_column=column, window=window, end_column=end)
        return Source((list(paths), table, given(**inputs, **columns)), layering, {}, {})

    graphs = _split(data, (column, end), window, layering, inputs) if is_frame(data) else _named(data)
    if not is_frame(data) and any(own is not None for own in [column, end, event, window]):
        raise TypeError("the columns and window= apply to a table or a file; here each graph is a layer")
    if len(graphs) > MOST_LAYERS:
        raise ValueError(f"there are {len(graphs)} layers, and the limit is {MOST_LAYERS}; give a longer window=")
    names = names_of(list(graphs))
    parts = [(name, part) for name, graph in zip(names, graphs.values(), strict=True) for part in _events(graph, event)]
    networks = [network(part, **inputs) for _, part in parts]
    nodes: dict[str, Any] = {}
    for made in networks:
        for name, node in zip(made._native.names(), made.nodes, strict=True):
            if nodes.setdefault(name, node) != node:
                raise ValueError(f"{nodes[name]!r} and {node!r} in two layers have one name; make them alike")
    named = [(name, made._native) for (name, _), made in zip(parts, networks, strict=True)]
    return Source(named, layering, dict(zip(names, graphs, strict=True)), nodes)


def _events(table: Graph, column: Hashable) -> list[Graph]:
    """A layer's links, in a table for each event if a column names them."""
    if column is None:
        return [table]
    if not is_frame(table) or column not in table.columns:
        raise ValueError(f"the table has no column {column!r}; check event_column=")
    rows: dict[Any, list[int]] = {}
    for row, event in enumerate(with_gaps(table[column].to_list())):
        rows.setdefault(event, []).append(row)
    if None in rows:
        raise ValueError(f"a row has no {column!r}; give it one, or remove it")
    return [rows_of(without(table, [column]), own) for own in rows.values()]


def _named(data: object) -> Mapping[Any, Graph]:
    if isinstance(data, Mapping):
        return data
    if not isinstance(data, Sequence) or any(isinstance(graph, tuple) for graph in data):
        raise TypeError("give a DataFrame with a column of layers, a path, or a list or a mapping of graphs")
    return dict(enumerate(data))


def _end_of(table: Graph, start: Hashable, end: Hashable) -> Hashable:
    """The column with each link's end: the one given, or the start's counterpart by name."""
    if end is not None and end != "none" and end not in table.columns:
        raise ValueError(f"the table has no column {end!r}; give end_column= one of {list(table.columns)}")
    counterparts = (name for name in table.columns if _native.are_start_and_end(str(start), str(name)))
    return next(counterparts, None) if end is None else None if end == "none" else end


def _categories(values: Graph) -> list[Any] | None:
    """The values of an ordered pandas Categorical or a polars Enum, in their order."""
    is_ordered = getattr(values.dtype, "ordered", False) or type(values.dtype).__name__ == "Enum"
    return list(values.dtype.categories) if is_ordered else None


def _split(
    table: Graph, columns: tuple[Hashable, Any], window: object, layering: dict[str, str], inputs: dict[str, Option]
) -> Mapping[Any, Graph]:
    """The links of each layer. `layering` is left with what applies to the layers' names."""
    column, end = columns
    by_name = {str(name).lower(): name for name in table.columns}
    of_ends = [own for name, own in by_name.items() if "layer" in name]
    if column is None:
        column = next(iter(of_ends or [by_name[name] for name in USUAL_COLUMNS if name in by_name]), None)
    if column not in table.columns:
        raise ValueError(f"the table has no column of layers; give layer_column= one of {list(table.columns)}")
    if (conditions := inputs.pop("where", None)) is not None:
        table = where(table, conditions, column)
    keys, end = with_gaps(table[column].to_list()), _end_of(table, column, end)
    for row in (row for row, key in enumerate(keys) if key is None):
        raise ValueError(f"the row {row} has no {column!r}; give it one, or remove it")
    rows: Sequence[int] = range(len(keys))
    if len(of_ends) == 2 and column in of_ends:
        first, second = (table[end].to_list() for end in of_ends)
        rows = [row for row in rows if first[row] == second[row]]
        warn([f"the {len(keys) - len(rows)} couplings between layers are left out"] * (len(rows) < len(keys)))
        table = without(table, of_ends)
    by_layer: dict[Any, list[int]] = {}
    if window is None and end is None:
        if (categories := _categories(table[column]) if column in table.columns else None) is not None:
            by_layer = {category: [] for category in categories}
            layering.update({"ordered": "true", "time_format": "none"} | layering)
        for row in rows:
            by_layer.setdefault(keys[row], []).append(row)
    else:
        ends = keys if end is None else with_gaps(table[end].to_list())
        places = {time: place for place, time in enumerate(dict.fromkeys(t for t in keys + ends if t is not None))}
        spells = [(places.get(start), places.get(last)) for start, last in zip(keys, ends, strict=True)]
        layering |= given(window=window)
        with translated():
            names, spans = _native.cut(list(map(text_of, places)), spells, end is not None, layering)
        own = {text_of(time): time for time in places} if window is None else {}
        for row in rows:
            for name in names[slice(*spans[row])]:
                by_layer.setdefault(own.get(name, name), []).append(row)
    by_layer = {key: own_rows for key, own_rows in by_layer.items() if own_rows}
    table, weight = without(table, [column, end]), inputs.get("weight", USUAL)
    parts = {key: rows_of(table, own) for key, own in by_layer.items()}
    # User 1 is not item 1 in any layer, if both are found in some.
    if inputs.get("two_mode") and share_nodes(table, weight):
        return {key: of_frame(part, weight, True, are_apart=True) for key, part in parts.items()}
    return parts
