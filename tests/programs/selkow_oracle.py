"""selkow_oracle.py FOLDER COUNT: writes random pairs, and prints Selkow's distance for each.

This is the plain recurrence, with no shortcut, on trees that treelab has not read.
"""

import random
import sys
from functools import cache
from pathlib import Path
from typing import NamedTuple


class Tree(NamedTuple):
    name: str  # "@k" for an attribute, and "" for a text
    value: str
    children: tuple["Tree", ...]


def grow(depth: int) -> Tree:
    children = [
        Tree(name, random.choice("12"), ()) for name in ("@k", "@m") if random.random() < 0.3
    ]
    for _ in range(random.randint(0, 4) if depth else 0):
        if random.random() < 0.3:
            children.append(Tree("", random.choice("xy"), ()))
        children.append(grow(depth - 1))
    return Tree(random.choice("ab"), "", tuple(children))


def is_element(tree: Tree) -> bool:
    return tree.name.isalpha()


def vary(tree: Tree) -> Tree:
    """A relative of the tree, so that equal subtrees are common. Texts stay apart."""
    children: list[Tree] = []
    for child in tree.children:
        if is_element(child) and random.random() < 0.3:
            children.append(random.choice([child, grow(1)]))
        if random.random() < 0.85 or (children and not children[-1].name):
            children.append(vary(child) if is_element(child) and random.random() < 0.5 else child)
    return tree._replace(children=tuple(children))


def markup(tree: Tree) -> str:
    attributes = "".join(f" {c.name[1:]}='{c.value}'" for c in tree.children if c.name[:1] == "@")
    content = "".join(markup(c) for c in tree.children if c.name[:1] != "@")
    return f"<{tree.name}{attributes}>{content}</{tree.name}>" if tree.name else tree.value


def size(forest: tuple[Tree, ...]) -> int:
    return sum(1 + size(tree.children) for tree in forest)


@cache
def distance(xs: tuple[Tree, ...], ys: tuple[Tree, ...]) -> int:
    if not xs or not ys:
        return size(xs) + size(ys)
    costs = [size(xs[:1]) + distance(xs[1:], ys), size(ys[:1]) + distance(xs, ys[1:])]
    x, y = xs[0], ys[0]
    if x.name == y.name or (is_element(x) and is_element(y)):
        relabel = (x.name, x.value) != (y.name, y.value)
        costs.append(relabel + distance(x.children, y.children) + distance(xs[1:], ys[1:]))
    return min(costs)


random.seed(1)
for number in range(int(sys.argv[2])):
    old = grow(3)
    new = vary(old) if number % 2 else grow(3)
    folder = Path(sys.argv[1], f"pair{number}")
    folder.mkdir(parents=True)
    (folder / "old.xml").write_text(markup(old))
    (folder / "new.xml").write_text(markup(new))
    print(distance((old,), (new,)))
