#!/usr/bin/python3
"""The matcher of Debian's xmldiff as an engine: treelab diff -e ./xmldiff_matcher.py OLD NEW.

xmldiff pairs elements and comments. The other nodes are linked here as its script treats them:
attributes by name on paired elements, an element's text with its partner's, and the text after a
node (its tail) with the text after its partner. Its script has no words for processing
instructions, entity references, or what stands outside the root element. So that it is not charged
for those, they are linked in order under paired parents.

The interpreter is Debian's own, which has the package. The options are those of xmldiff's command.
"""

# treelab-engine: name=xmldiff-matcher F=0.5 ratio-mode=fast fast-match=off
import json
import sys
from collections.abc import Iterator
from typing import Any

from lxml import etree
from xmldiff.diff import Differ

Node = dict[str, Any]
Element = Any  # lxml's
Namespaces = dict[str, str]


def is_declaration(name: str) -> bool:
    return name.partition(":")[0] == "xmlns"


def expand(name: str, namespaces: Namespaces) -> str:
    """The name as lxml has it. A prefix that is not declared stands for itself."""
    prefix, _, local = name.rpartition(":")
    uri = namespaces.get(prefix, prefix)
    return f"{{{uri}}}{local}" if uri else local


class Document:
    """treelab's nodes as the lxml tree that xmldiff would have parsed."""

    def __init__(self, nodes: list[Node]) -> None:
        self.nodes = nodes
        self.children: list[list[int]] = [[] for _ in nodes]
        for number in range(1, len(nodes)):
            self.children[nodes[number]["parent"]].append(number)
        self.elements: dict[int, Element] = {}  # comments too, in document order
        # By node: what goes with it, under keys that are the same for its partner.
        self.parts: list[dict[object, int]] = [{} for _ in nodes]
        scopes = {0: {"xml": "http://www.w3.org/XML/1998/namespace"}}
        for number, node in enumerate(nodes):
            parent = self.elements.get(node["parent"])
            if node["kind"] == "element":
                scopes[number] = scopes[node["parent"]] | self.declarations(number)
                self.add_element(number, parent, scopes[number])
            elif node["kind"] == "comment" and parent is not None:
                self.elements[number] = etree.Comment(node["value"])
                parent.append(self.elements[number])
        for number in scopes:
            self.add_parts(number)
        self.root = next(iter(self.elements.values()))

    def attributes(self, element: int) -> Iterator[tuple[str, str]]:
        for child in self.children[element]:
            if self.nodes[child]["kind"] == "attribute":
                yield self.nodes[child]["name"], self.nodes[child]["value"].replace("\x01", "&")

    def declarations(self, element: int) -> Namespaces:
        return {
            n.partition(":")[2]: uri for n, uri in self.attributes(element) if is_declaration(n)
        }

    def add_element(self, number: int, parent: Element, namespaces: Namespaces) -> None:
        tag = expand(self.nodes[number]["name"], namespaces)
        element = etree.Element(tag) if parent is None else etree.SubElement(parent, tag)
        for name, value in self.attributes(number):
            if not is_declaration(name):
                element.set(expand(name, namespaces) if ":" in name else name, value)
        self.elements[number] = element

    def add_parts(self, parent: int) -> None:
        """Sorts the children that xmldiff does not match into parts of those that it does."""
        owner, slot = parent, "text"
        counts: dict[object, int] = {}
        for child in self.children[parent]:
            node = self.nodes[child]
            if child in self.elements:
                owner, slot = child, "tail"
                continue
            holder, key = parent, (node["kind"], node["name"])
            if node["kind"] == "text":
                holder, key = owner, (slot, "")
                element = self.elements[owner]
                setattr(element, slot, (getattr(element, slot) or "") + node["value"])
            counts[holder, key] = counts.get((holder, key), 0) + 1
            self.parts[holder][key, counts[holder, key]] = child


def match(old: Document, new: Document, options: dict[str, str]) -> Iterator[tuple[int, int]]:
    differ = Differ(
        F=float(options["F"]),
        ratio_mode=options["ratio-mode"],
        fast_match=options["fast-match"] == "on",
    )
    differ.set_trees(old.root, new.root)
    # It matches a copy of the old tree.
    old_numbers = dict(zip(differ.left.iter(), old.elements, strict=True))
    new_numbers = {element: number for number, element in new.elements.items()}
    yield 0, 0
    for left, right, _ in differ.match():
        yield old_numbers[left], new_numbers[right]


def main() -> None:
    request = json.load(sys.stdin.buffer)
    sys.setrecursionlimit(10_000)  # xmldiff walks trees by recursion
    old, new = Document(request["old"]), Document(request["new"])
    for x, y in match(old, new, request["options"]):
        print(x, y)
        for key, part in old.parts[x].items():
            if key in new.parts[y]:
                print(part, new.parts[y][key])


if __name__ == "__main__":
    main()
