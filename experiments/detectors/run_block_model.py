"""A stochastic block model, fitted by graph-tool's minimize_blockmodel_dl with its defaults.

Usage: run_block_model.py degree-corrected | covariates | planted | nested
It needs graph-tool 2, and was run with 2.45, which is Debian 12's python3-graph-tool for /usr/bin/python3.
Version 3 takes covariates in another way, so `covariates` refuses it. The other models have not been tried with it.
"""

from __future__ import annotations

import sys

import graph_tool
import numpy as np
from graph_tool import inference
from worker import Sample, serve


def graph_of(sample: Sample, directed: bool) -> graph_tool.Graph:
    """Also seeds graph-tool, which draws from its own generator and from NumPy's."""
    graph_tool.seed_rng(sample.seed)
    np.random.seed(sample.seed)
    graph = graph_tool.Graph(directed=directed)
    graph.add_vertex(sample.nodes)
    graph.add_edge_list(sample.pairs)
    return graph


def degree_corrected(sample: Sample) -> list[int]:
    """The links alone."""
    graph = graph_of(sample, sample.directed)
    return list(inference.minimize_blockmodel_dl(graph).get_blocks().a)


def with_covariates(sample: Sample) -> list[int]:
    """Weights are modelled as graph-tool's edge covariates: geometric if they are whole, and otherwise exponential."""
    graph = graph_of(sample, sample.directed)
    settings = {}
    if len(set(sample.weights)) > 1:
        kind = "discrete-geometric" if all(weight.is_integer() for weight in sample.weights) else "real-exponential"
        settings = {"recs": [graph.new_edge_property("double", vals=sample.weights)], "rec_types": [kind]}
    return list(inference.minimize_blockmodel_dl(graph, state_args=settings).get_blocks().a)


def nested(sample: Sample) -> list[int]:
    """The lowest level of the nested model, at the best of five starts."""
    graph = graph_of(sample, sample.directed)
    states = [inference.minimize_nested_blockmodel_dl(graph) for _ in range(5)]
    return list(min(states, key=lambda state: state.entropy()).get_levels()[0].get_blocks().a)


def planted(sample: Sample) -> list[int]:
    """This model takes neither weights nor directions."""
    graph = graph_of(sample, directed=False)
    return list(inference.minimize_blockmodel_dl(graph, state=inference.PPBlockState).get_blocks().a)


if __name__ == "__main__":
    if sys.argv[1] == "covariates" and not graph_tool.__version__.startswith("2."):
        sys.exit(
            f"covariates needs graph-tool 2, such as 2.45, and this is {graph_tool.__version__}; install that version"
        )
    # With more threads, the same seed can give other results.
    graph_tool.openmp_set_num_threads(1)
    models = {"degree-corrected": degree_corrected, "covariates": with_covariates, "planted": planted, "nested": nested}
    serve(models[sys.argv[1]])
