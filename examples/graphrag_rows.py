"""The rows that GraphRAG takes from its hierarchical Leiden: level, community, parent and nodes.

Usage: python graphrag_rows.py GRAPH
"""

import sys
from collections import defaultdict
from typing import Any

import pottsbp

Row = tuple[int, int, int, list[Any]]


def graphrag_rows(result: pottsbp.Result, max_size: int) -> list[Row]:
    """Level 0 has all nodes, and only a community of more than `max_size` has children.

    GraphRAG wants one id for all levels, and -1 for no parent. The ids here are made of pottsbp's
    level and number, so they last as long as a Tracker keeps the community.
    """
    levels = result.levels
    rows: list[Row] = []

    def add_parts(nodes: list[int], column: int, depth: int, parent: int) -> None:
        parts = defaultdict(list)
        for node in nodes:
            parts[int(levels[node, column])].append(node)
        if len(parts) == 1 and parent != -1:
            return add_parts(nodes, column + 1, depth, parent)
        for number, members in sorted(parts.items()):
            community = number * levels.shape[1] + column
            rows.append((depth, community, parent, [result.nodes[node] for node in members]))
            if len(members) > max_size:
                add_parts(members, column + 1, depth + 1, community)
        return None

    add_parts(list(range(len(levels))), 0, 0, -1)
    return sorted(rows)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: graphrag_rows.py GRAPH")
    for row in graphrag_rows(pottsbp.detect(sys.argv[1], max_size=10), max_size=10):
        print(*row, sep="\t")
