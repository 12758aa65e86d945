"""The Leiden algorithm for modularity, with leidenalg's defaults. Install it with: pip install leidenalg"""

from __future__ import annotations

import igraph
import leidenalg
from worker import Sample, serve


def find(sample: Sample) -> list[int]:
    graph = igraph.Graph(sample.nodes, sample.pairs, directed=sample.directed)
    quality = leidenalg.ModularityVertexPartition
    return list(leidenalg.find_partition(graph, quality, weights=sample.weights, seed=sample.seed).membership)


if __name__ == "__main__":
    serve(find)
