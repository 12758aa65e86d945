"""The loop of a worker: read a task, find the modules, write them, and say so."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Sample:
    """A network to divide. Its nodes are numbered from 0 here, as most libraries want them."""

    nodes: int
    pairs: list[tuple[int, int]]
    weights: list[float]
    directed: bool
    seed: int


def serve(find: Callable[[Sample], Iterable[int]]) -> None:
    """Answers tasks until the input ends. `find` returns the module of each node."""
    for line in sys.stdin:
        task = json.loads(line)
        rows = [row.split("\t") for row in Path(task["links"]).read_text().splitlines()[1:]]
        pairs = [(int(source) - 1, int(target) - 1) for source, target, _ in rows]
        sample = Sample(task["nodes"], pairs, [float(row[2]) for row in rows], task["directed"], task["seed"])
        modules = find(sample) if pairs else [0] * sample.nodes
        Path(task["partition"]).write_text("".join(f"{node} {module}\n" for node, module in enumerate(modules, 1)))
        print("done", flush=True)
