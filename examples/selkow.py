#!/usr/bin/env python3
# Selkow's tree edit distance: only whole subtrees are inserted and deleted.
# treelab-engine: moves=off
import json
import sys
from heapq import heappop, heappush

sys.setrecursionlimit(10_000)  # treelab's trees have at most 2,000 levels
request = json.load(sys.stdin.buffer)
old, new = request["old"], request["new"]
shapes: dict[object, int] = {}  # equal subtrees get the same number
for tree in old, new:
    for number, node in enumerate(tree):
        node["children"] = []
        if number > 0:
            tree[node["parent"]]["children"].append(number)
    for node in reversed(tree):  # children before their parent
        below = [tree[child] for child in node["children"]]
        node["label"] = label = node["kind"], node["name"], node["value"]
        node["type"] = "element" if node["kind"] == "element" else label[:2]  # what may pair
        node["size"] = 1 + sum(child["size"] for child in below)
        node["shape"] = shapes.setdefault((label, *(c["shape"] for c in below)), len(shapes))

Pairs = tuple[tuple[int, int], ...]
paired_children: dict[tuple[int, int], Pairs] = {}


def distance(x: int, y: int) -> int:
    """A string edit distance whose letters are subtrees. Cell (i, j) turns x's first i children
    into y's first j. The cheapest cell is extended first, so similar trees fill few."""
    xs, ys, filled = old[x]["children"], new[y]["children"], set()
    queue: list[tuple[int, int, int, Pairs]] = [(int(old[x]["label"] != new[y]["label"]), 0, 0, ())]
    while True:
        cost, i, j, pairs = heappop(queue)
        if (i, j) == (len(xs), len(ys)):
            paired_children[x, y] = pairs
            return cost
        if (i, j) in filled:
            continue
        filled.add((i, j))
        if i < len(xs) and j < len(ys) and old[xs[i]]["type"] == new[ys[j]]["type"]:
            change = 0 if old[xs[i]]["shape"] == new[ys[j]]["shape"] else distance(xs[i], ys[j])
            heappush(queue, (cost + change, i + 1, j + 1, (*pairs, (xs[i], ys[j]))))
            if change == 0:
                continue  # nothing beats pairing equal subtrees
        if i < len(xs):
            heappush(queue, (cost + old[xs[i]]["size"], i + 1, j, pairs))  # delete
        if j < len(ys):
            heappush(queue, (cost + new[ys[j]]["size"], i, j + 1, pairs))  # insert


distance(0, 0)
links = [(0, 0)]
for x, y in links:  # the list grows as we go; equal subtrees pair child by child
    print(x, y)
    links += paired_children.get((x, y), zip(old[x]["children"], new[y]["children"], strict=True))
