"""Our CSV files as DataFrames."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ._messages import optional

if TYPE_CHECKING:
    import pandas as _pandas

TEXTS = ("network", "node", "top_node", "claim", "damage")
COUNTS = ("repetition", "repetitions", "module", "modules", "supported_modules", "nodes", "isolated")


def _column(name: str, cells: Sequence[str]) -> Sequence[object]:
    try:
        if name in COUNTS and all(cells):
            return [int(cell) for cell in cells]
        if name not in TEXTS:
            return [float(cell) if cell else math.nan for cell in cells]
    except ValueError:
        pass
    return [cell == "true" for cell in cells] if set(cells) <= {"true", "false"} and name not in TEXTS else cells


def frame(text: str) -> _pandas.DataFrame:
    """Unlike with `read_csv`, numbers stay exact in every version of pandas, and a network called NA stays text."""
    columns = zip(*csv.reader(io.StringIO(text)), strict=True)
    return optional("pandas").DataFrame({name: _column(name, cells) for name, *cells in columns})
