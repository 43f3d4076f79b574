// Decides which subtrees fold and where each node goes. It touches nothing on the page.
/* global recording */
/* exported arrange, findSettled, nodeOf, rowsOf, sharesRow, withAncestors */

/**
 * @typedef {object} Spot
 * @property {number} row
 * @property {number} left in pixels
 * @property {number} right
 */

const nodeOf = recording.trees.map(({ nodes }) => new Map(nodes.map((node) => [node.id, node])));

/**
 * To save height, a leaf that is an only child shares its parent's row. A DTD grows to the right,
 * as content models are usually drawn: a node's properties and first member share its row.
 * @param {TreeNode} node
 * @param {TreeNode} parent
 * @param {TreeNode} before the node drawn before it
 */
function sharesRow(node, parent, before) {
  const first = before === parent || (before.parent === parent.id && before.kind === "attribute");
  return parent.id > 0 && (recording.dtd ? first : parent.size === 2 && node.size === 1);
}

/**
 * @param {number} side
 * @param {Set<number>} folded
 * @returns {TreeNode[][]} the nodes that show, row by row
 */
function rowsOf(side, folded) {
  /** @type {TreeNode[][]} */
  const rows = [];
  let [before] = recording.trees[side].nodes;
  let hiddenUntil = 0;
  for (const node of recording.trees[side].nodes) {
    if (node.id >= hiddenUntil) {
      const parent = nodeOf[side].get(node.parent);
      if (!parent || !sharesRow(node, parent, before)) {
        rows.push([]);
      }
      rows[rows.length - 1].push(node);
      hiddenUntil = folded.has(node.id) ? node.id + node.size : 0;
      before = node;
    }
  }
  return rows;
}

/**
 * @param {TreeNode[][]} rows
 * @param {Map<number, number>} widths what each node would like
 * @param {number} room the width of a row
 * @returns {Map<number, Spot>}
 */
function arrange(rows, widths, room) {
  const [GAP, INDENT, LEAST_WIDTH, RESERVED_WIDTH] = [9, 16, 48, 130];
  const depths = new Map([[-1, -1]]);
  rows.flat().forEach(({ id, parent }) => depths.set(id, (depths.get(parent) || 0) + 1));
  const indent = Math.min(INDENT, room / 2 / [...depths.values()].reduce((a, b) => Math.max(a, b)));
  /** @type {Map<number, Spot>} */
  const spots = new Map();
  /** @type {Map<number, number>} where a node's further children start */
  const margins = new Map();
  rows.forEach((nodes, row) => {
    let left = margins.get(nodes[0].parent) || 0;
    nodes.forEach(({ id, parent }, at) => {
      const reserved = nodes.slice(at + 1).reduce(
        (sum, later) => sum + GAP + Math.min(widths.get(later.id) || 0, RESERVED_WIDTH), 0);
      const allowed = Math.max(room - left - reserved, LEAST_WIDTH);
      const right = left + Math.min(widths.get(id) || 0, allowed);
      spots.set(id, { row, left, right });
      margins.set(id, left + indent);
      if (at > 0) {
        margins.set(parent, left);
      }
      left = right + GAP;
    });
  });
  return spots;
}

/**
 * @param {number} side
 * @param {number[]} ids
 */
function withAncestors(side, ids) {
  const found = new Set(ids);
  found.forEach((id) => found.add(nodeOf[side].get(id)?.parent ?? -1));
  return found;
}

/**
 * A subtree is settled if it was pruned, or if it is linked node for node to an equal one.
 * @param {Picture} picture
 * @returns {Set<number>[]} by side
 */
function findSettled({ links, pruned }) {
  const unsettled = new Set();
  const settled = pruned.map((ids) => new Set(ids));
  for (const node of [...recording.trees[0].nodes].reverse()) {
    const partner = nodeOf[1].get(links.get(node.id) ?? -1);
    const same = partner?.name === node.name && partner.value === node.value;
    if (same && partner.size === node.size && !unsettled.has(node.id)) {
      settled[0].add(node.id);
      settled[1].add(partner.id);
    }
    if (!settled[0].has(node.id) || !partner || partner.parent !== links.get(node.parent)) {
      unsettled.add(node.parent);
    }
  }
  return settled;
}
