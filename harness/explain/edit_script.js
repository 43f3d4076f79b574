// From any matching to its script, as core/script/script.c has it, and the script in words.
// The trees must be whole, so that a node's id is its index.
/* global make, shortName */
/* exported costOf, describeNode, equalPairs, makeOperation, marksOf, obstacleTo, scriptOf, tally */

/**
 * @typedef {Map<number, number>} Links new nodes, by old node
 * @typedef {"delete" | "insert" | "move" | "rename" | "update"} OperationType
 * @typedef {object} Operation
 * @property {OperationType} type
 * @property {Pair} nodes
 * @property {number} cost
 * @property {number} place the new node at which it is listed
 */

/** In the order in which those at one place are listed. */
const MARK_OF = {
  delete: "deleted", insert: "inserted", move: "moved", rename: "changed", update: "changed",
};

/**
 * @param {TreeNode[]} nodes
 * @param {number} id
 */
function childrenOf(nodes, id) {
  const children = [];
  for (let child = id + 1; child < id + nodes[id].size; child += nodes[child].size) {
    children.push(child);
  }
  return children;
}

/**
 * @param {TreeNode[]} nodes
 * @param {number} top
 * @param {Links} partners
 */
function unlinkedSize(nodes, top, partners) {
  let size = 0;
  for (let id = top; id < top + nodes[top].size; id += partners.has(id) ? nodes[id].size : 1) {
    size += Number(!partners.has(id));
  }
  return size;
}

/**
 * @param {number[]} values
 * @returns {number[]} those outside a longest increasing subsequence: the one that the core keeps
 */
function outOfOrder(values) {
  /** @type {number[]} of the longest that ends at each value */
  const lengths = [];
  values.forEach((value) => lengths.push(
    1 + lengths.reduce((most, length, at) => Math.max(most, values[at] < value ? length : 0), 0)));
  let wanted = Math.max(0, ...lengths);
  const left = [];
  for (let at = values.length - 1; at >= 0; at--) {
    if (lengths[at] === wanted) {
      wanted--;
    } else {
      left.push(values[at]);
    }
  }
  return left;
}

/**
 * What becomes of two linked nodes, and of the old one's children.
 * @param {Recording} model
 * @param {Links} links
 * @param {Links} oldOf
 * @param {Pair} pair
 */
function changesAt({ trees, ordered }, links, oldOf, [x, y]) {
  const [olds, news] = trees.map(({ nodes }) => nodes);
  /** @type {Operation[]} */
  const changes = [];
  if (olds[x].nameId !== news[y].nameId) {
    changes.push({ type: "rename", nodes: [x, y], cost: 1, place: y });
  }
  // Values are cut short, but only leaves have them, and a leaf is its whole subtree.
  if ((olds[x].value || news[y].value) && olds[x].subtreeId !== news[y].subtreeId) {
    changes.push({ type: "update", nodes: [x, y], cost: 1, place: y });
  }
  let place = y + 1;
  for (const child of childrenOf(olds, x)) {
    const partner = news[links.get(child) ?? -1];
    if (!partner) {
      const cost = unlinkedSize(olds, child, links);
      changes.push({ type: "delete", nodes: [child, -1], cost, place });
    } else if (partner.parent === y) {
      place = partner.id + partner.size;
    }
  }
  if (ordered && !(olds[x].unordered && news[y].unordered)) {
    const stayers = childrenOf(news, y).map((child) => oldOf.get(child) ?? -1)
      .filter((child) => olds[child]?.parent === x && olds[child].kind !== "attribute");
    for (const child of outOfOrder(stayers)) {
      const partner = links.get(child) ?? -1;
      changes.push({ type: "move", nodes: [child, partner], cost: 1, place: partner });
    }
  }
  return changes;
}

/**
 * @param {Recording} model
 * @param {Links} links
 * @param {number[]} [assumed] old subtrees not to look into
 */
function scriptOf(model, links, assumed = []) {
  const [olds, news] = model.trees.map(({ nodes }) => nodes);
  const oldOf = new Map([...links].map(([x, y]) => [y, x]));
  /** @type {Operation[]} */
  const script = [];
  for (let y = 0; y < news.length; y++) {
    const [x, parentsPartner] = [oldOf.get(y) ?? -1, oldOf.get(news[y].parent) ?? -1];
    if (x < 0) {
      if (parentsPartner >= 0) {
        const cost = unlinkedSize(news, y, oldOf);
        script.push({ type: "insert", nodes: [x, y], cost, place: y });
      }
      continue;
    }
    if (olds[x].parent !== parentsPartner) {
      script.push({ type: "move", nodes: [x, y], cost: 1, place: y });
    }
    if (assumed.includes(x)) {
      y += news[y].size - 1;
    } else {
      script.push(...changesAt(model, links, oldOf, [x, y]));
    }
  }
  const turn = (/** @type {Operation} */ { type }) => Object.keys(MARK_OF).indexOf(type);
  return script.sort((a, b) => a.place - b.place || turn(a) - turn(b) || a.nodes[0] - b.nodes[0]);
}

/** @param {Operation[]} script */
function costOf(script) {
  return script.reduce((sum, { cost }) => sum + cost, 0);
}

/**
 * @param {Recording} model
 * @param {Links} links
 * @param {Operation[]} script
 * @returns {Map<number, string>[]} as a Picture has them
 */
function marksOf({ trees }, links, script) {
  return trees.map(({ nodes }, side) => {
    const linked = new Set([...links].map((link) => link[side]));
    const marks = new Map();
    for (const { type, nodes: pair } of script) {
      if (pair[side] >= 0 && !marks.has(pair[side])) {
        marks.set(pair[side], MARK_OF[type]);
      }
    }
    const unlinked = side ? "inserted" : "deleted";
    nodes.forEach(({ id, parent }) =>
      !linked.has(id) && marks.get(parent) === unlinked && marks.set(id, unlinked));
    return marks;
  });
}

/**
 * @param {Recording} model
 * @param {Pair} pair
 * @returns {string} why no script can turn one node into the other; empty if one can
 */
function obstacleTo({ trees, dtd }, pair) {
  const [x, y] = pair.map((id, side) => trees[side].nodes[id]);
  if (x.kind !== y.kind) {
    const [from, to] = [x, y].map(({ kind }) => kind.replace(/-/g, " "));
    return `no operation changes a node's kind, here from ${from} to ${to}`;
  }
  if (x.kind !== "element" && x.nameId !== y.nameId) {
    return `their names differ, and ${dtd ? "nothing in a DTD" : "only an element"} can be renamed`;
  }
  return "";
}

/**
 * @param {Recording} model
 * @param {Pair} top
 * @returns {Pair[]} it, and if the two subtrees are equal, all their nodes in pairs
 */
function equalPairs({ trees }, top) {
  const [olds, news] = trees.map(({ nodes }) => nodes);
  const pairs = [top];
  for (const [x, y] of olds[top[0]].subtreeId === news[top[1]].subtreeId ? pairs : []) {
    const free = childrenOf(news, y);
    for (const child of childrenOf(olds, x)) {
      const at = free.findIndex((other) => news[other].subtreeId === olds[child].subtreeId);
      pairs.push([child, free.splice(at, 1)[0]]);
    }
  }
  return pairs;
}

/** @param {string} value */
function quote(value) {
  const letters = [...value];
  return `“${letters.length > 40 ? `${letters.slice(0, 39).join("")}…` : value}”`;
}

/**
 * @param {Tree} tree
 * @param {number} id
 * @returns {string} its name, and the first value in it, by which namesakes can be told apart
 */
function describeNode({ nodes }, id) {
  const value = nodes.slice(id, id + nodes[id].size).find((node) => node.value)?.value;
  return `${shortName(nodes[id].name)} ${value ? quote(value) : ""}`.trim();
}

/**
 * @param {Recording} model
 * @param {Operation} operation
 */
function makeOperation({ trees }, { type, nodes, cost }) {
  const [x, y] = nodes.map((id, side) => trees[side].nodes[id]);
  let text = x ? describeNode(trees[0], x.id) : describeNode(trees[1], y.id);
  if (type === "rename") {
    text = `${x.name} → ${y.name}`;
  } else if (type !== "move" && cost < (x || y).size) {
    text = shortName((x || y).name); // the values in it may stay
  } else if (type === "update") {
    text = `${shortName(x.name)} ${quote(x.value)} → ${quote(y.value)}`.trim();
  }
  const price = cost > 1 ? ` (${cost} nodes)` : "";
  const item = make("li", "operation", make("b", MARK_OF[type], type), ` ${text}${price}`);
  item.dataset.operation = [type, ...nodes, cost].join(" ");
  return item;
}

/**
 * @param {Operation[]} script
 * @returns {string} such as "1 insert, 2 moves"
 */
function tally(script) {
  return ["insert", "delete", "update", "rename", "move"].flatMap((name) => {
    const count = script.filter(({ type }) => type === name).length;
    return count ? [`${count}\u00a0${name}${count > 1 ? "s" : ""}`] : [];
  }).join(", ") || "no operations";
}
