// Draws a picture: the two trees, what is on their nodes, and the lines between them. It knows
// nothing of steps, so any matching can be shown through it.
/* global arrange, byId, findSettled, make, nodeOf, recording, rowsOf, withAncestors */
/* exported colourOf, drawPicture, fitTrees, makeShape, panes, pointAt, pointFrom */
/* exported redraw, setFolding, shortName, shownFor, toggleFold, treeView */

/**
 * @typedef {object} Picture
 * @property {Map<number, number>} links the matching, by old node
 * @property {Pair[]} fresh the links just made
 * @property {Pair} focus
 * @property {Set<number>[]} pruned by side
 * @property {Map<number, string>[]} marks "deleted", "inserted", "changed" or "moved"
 * @property {Map<number, string>[]} badges
 * @property {Map<number, string>[]} shades
 * @property {{nodes: Pair, text: string}[]} connections
 */

const [GUTTER, LEAST_ROW, MOST_ROW, LEAST_TYPE, MOST_TYPE] = [34, 20, 30, 15, 18];

const treeView = {
  /** the one last drawn; nothing reads it before the first */
  picture: /** @type {Picture} */ ({}),
  /** @type {(side: number, id: number) => void} what a click on a node does */
  onNode: toggleFold,
  folding: false,
  rowHeight: LEAST_ROW,
  /** @type {Pair[]} */
  pointed: [],
};

const panes = recording.trees.map((tree, side) => ({
  side,
  scroller: byId(side ? "new-tree" : "old-tree"),
  sheet: make("div", "sheet"),
  numbers: make("div", "numbers"),
  branches: makeShape("svg", "branches"),
  /** @type {Map<number, HTMLElement>} */
  boxes: new Map(tree.nodes.map((node) => [node.id, makeNode(side, node)])),
  /** @type {Map<number, Spot>} */
  spots: new Map(),
  /** @type {Set<number>} */
  folded: new Set(),
  /** @type {Map<number, boolean>} the folds that the reader has set */
  chosenFolds: new Map(),
  /** @type {Set<number>} the nodes whose subtrees take several rows */
  tall: new Set(),
}));
/** @typedef {typeof panes[0]} Pane */

/** @type {string[]} */
const setNames = [];

/** @param {string} name of a shaded set or a relation, which keeps its colour for the whole run */
function colourOf(name) {
  if (!setNames.includes(name)) {
    setNames.push(name);
  }
  return `colour-${setNames.indexOf(name) % 6}`;
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {string} [path]
 */
function makeShape(tag, className, path = "") {
  const shape = document.createElementNS(byId("curves").namespaceURI, tag);
  shape.setAttribute("class", className);
  if (path) {
    shape.setAttribute("d", path);
  }
  return shape;
}

/** @param {string} name */
function shortName(name) {
  return recording.dtd ? name.replace(/^element:|(uence)?\(\)$/, "") : name;
}

/**
 * @param {number} side
 * @param {TreeNode} node
 */
function makeNode(side, { id, kind, name, value, line }) {
  const property = recording.dtd && kind === "attribute";
  const label = make("span", "label", make("b", "", property ? value : shortName(name)));
  if (value && !property) {
    label.append(make("q", "", value));
  }
  label.title = `${name} ${value}`.trim() + (line ? ` (line ${line})` : "");
  const box = make("div", "node", label, make("span", "badge"), make("button", "unfold"));
  Object.assign(box.dataset, { id, kind });
  label.addEventListener("click", () => treeView.onNode(side, id));
  box.children[2].addEventListener("click", () => toggleFold(side, id));
  box.addEventListener("mouseenter", () => pointFrom(side, id));
  box.addEventListener("mouseleave", () => pointAt([]));
  return box;
}

/**
 * @param {number} side
 * @param {number} id
 */
function toggleFold(side, id) {
  panes[side].chosenFolds.set(id, !panes[side].folded.has(id));
  redraw();
}

/** @param {boolean} folding whether settled subtrees fold */
function setFolding(folding) {
  treeView.folding = folding;
  byId("fold").setAttribute("aria-pressed", String(folding));
  panes.forEach(({ chosenFolds }) => chosenFolds.clear());
}

/** @param {Pair[]} pairs the nodes to point out, until the next call */
function pointAt(pairs) {
  treeView.pointed = pairs;
  for (const pane of panes) {
    const ids = new Set(pairs.map((pair) => shownFor(pane, pair[pane.side])));
    pane.boxes.forEach((box, id) => box.classList.toggle("pointed", ids.has(id)));
  }
  drawCurves();
}

/**
 * @param {number} side
 * @param {number} id
 */
function pointFrom(side, id) {
  const { links, connections } = treeView.picture;
  pointAt([...links, ...connections.map(({ nodes }) => nodes)].filter((pair) => pair[side] === id));
}

/**
 * @param {Pane} pane
 * @param {number} id
 * @returns {number} the node, or the folded one that hides it; -1 if it is not drawn at all
 */
function shownFor({ side, spots }, id) {
  let shown = id;
  while (shown >= 0 && !spots.has(shown)) {
    shown = nodeOf[side].get(shown)?.parent ?? -1;
  }
  return shown;
}

/**
 * @param {Pane} pane
 * @param {number} id
 * @returns {number} the middle of its row, from the top of the sheet; NaN if it is not drawn
 */
function heightOf(pane, id) {
  return ((pane.spots.get(shownFor(pane, id))?.row ?? NaN) + 0.5) * treeView.rowHeight;
}

/** @param {Picture} picture */
function chooseFolds(picture) {
  const settled = findSettled(picture);
  for (const pane of panes) {
    const { side } = pane;
    const active = [picture.focus, ...picture.fresh].map((pair) => pair[side]);
    const marked = [...picture.shades[side].keys(), ...picture.marks[side].keys()];
    const needed = withAncestors(side, [...active, ...marked]);
    const byDefault = (/** @type {number} */ id) =>
      treeView.folding && settled[side].has(id) && !needed.has(id);
    pane.folded = new Set([...pane.tall].filter((id) => pane.chosenFolds.get(id) ?? byDefault(id)));
  }
}

/**
 * Neighbours with the same badge share it, which leaves room for their values.
 * @param {Map<number, HTMLElement>} boxes
 * @param {Map<number, string>} badges
 * @param {TreeNode[][]} rows
 */
function writeBadges(boxes, badges, rows) {
  rows.forEach((nodes) => nodes.forEach(({ id }, at) => {
    const shared = badges.get(id) === badges.get(nodes[at + 1]?.id);
    const box = /** @type {HTMLElement} */ (boxes.get(id));
    box.children[1].textContent = shared ? "" : badges.get(id) || "";
  }));
}

/**
 * @param {Pane} pane
 * @param {Picture} picture
 * @param {TreeNode[][]} rows
 */
function dressNodes({ side, boxes, folded }, picture, rows) {
  const linked = new Set([...picture.links].map((link) => link[side]));
  const fresh = new Set(picture.fresh.map((link) => link[side]));
  boxes.forEach((box) => (box.hidden = true));
  for (const nodes of rows) {
    for (const { id, size } of nodes) {
      const box = /** @type {HTMLElement} */ (boxes.get(id));
      const shade = picture.shades[side].get(id);
      box.hidden = false;
      box.style.maxWidth = "";
      box.className = [
        "node",
        linked.has(id) && "linked",
        fresh.has(id) && "fresh",
        picture.focus[side] === id && "focus",
        picture.pruned[side].has(id) && "pruned",
        picture.marks[side].get(id),
        shade !== undefined && `shaded ${colourOf(shade)}`,
      ].filter(Boolean).join(" ");
      box.children[2].textContent = folded.has(id) ? `+${size - 1}` : "";
    }
  }
  writeBadges(boxes, picture.badges[side], rows);
}

/**
 * @param {Pane} pane
 * @param {TreeNode[][]} rows
 */
function measure({ boxes }, rows) {
  return new Map(rows.flat().map(({ id }) => [id, (boxes.get(id)?.offsetWidth || 0) + 1]));
}

/**
 * @param {Pane} pane
 * @param {TreeNode[][]} rows
 */
function placeNodes(pane, rows) {
  const { rowHeight } = treeView;
  pane.spots = arrange(rows, measure(pane, rows), pane.scroller.clientWidth - GUTTER - 10);
  pane.sheet.style.height = `${rows.length * rowHeight}px`;
  pane.spots.forEach(({ row, left, right }, id) => {
    const { style } = /** @type {HTMLElement} */ (pane.boxes.get(id));
    style.top = `${row * rowHeight}px`;
    style.left = `${left}px`;
    style.maxWidth = `${right - left}px`;
  });
  pane.numbers.replaceChildren();
  rows.forEach(([{ line }]) => pane.numbers.append(make("div", "", line ? String(line) : "")));
}

/**
 * The branches, and a dotted line from each linked row to the pane's inner edge.
 * @param {Pane} pane
 * @param {Picture} picture
 * @param {TreeNode[][]} rows
 */
function drawBranches(pane, { links, connections }, rows) {
  const pairs = [...links, ...connections.map(({ nodes }) => nodes)];
  const joined = new Set(pairs.map((pair) => shownFor(pane, pair[pane.side])));
  const spotOf = (/** @type {number} */ id) => /** @type {Spot} */ (pane.spots.get(id));
  let [branches, leaders] = ["", ""];
  for (const nodes of rows) {
    const [first, last] = [spotOf(nodes[0].id), spotOf(nodes[nodes.length - 1].id)];
    const [y, { parent }] = [heightOf(pane, nodes[0].id), nodes[0]];
    if (parent >= 0) {
      branches += `M${first.left - (recording.dtd ? 5 : 9)} ${heightOf(pane, parent)}V${y}`;
      branches += `H${last.left}`;
    }
    if (nodes.some(({ id }) => joined.has(id))) {
      leaders += pane.side ? `M-6 ${y}H${first.left}` : `M${last.right} ${y}H9999`;
    }
  }
  const paths = [makeShape("path", "leader", leaders), makeShape("path", "", branches)];
  pane.branches.replaceChildren(...paths);
}

function drawCurves() {
  const { links, fresh, connections } = treeView.picture;
  const width = byId("curves").getBoundingClientRect().width;
  const offsets = panes.map(({ scroller }) => scroller.scrollTop);
  const [freshKeys, pointedKeys] = [fresh, treeView.pointed].map((all) => new Set(all.map(String)));
  const [plain, strong] = [document.createDocumentFragment(), document.createDocumentFragment()];
  /** @type {(pair: Pair, className: string) => void} */
  const add = (pair, className) => {
    const [start, end] = panes.map((pane) => heightOf(pane, pair[pane.side]) - offsets[pane.side]);
    if (!Number.isNaN(start + end)) {
      const path = `M0 ${start}C${width / 2} ${start} ${width / 2} ${end} ${width} ${end}`;
      const classes = className + (pointedKeys.has(String(pair)) ? " pointed" : "");
      (classes === "curve" ? plain : strong).append(makeShape("path", classes, path));
    }
  };
  [...links].forEach((link) => add(link, freshKeys.has(String(link)) ? "curve fresh" : "curve"));
  connections.forEach(({ nodes, text }) => add(nodes, `connection ${colourOf(text)}`));
  byId("curves").replaceChildren(plain, strong);
}

/**
 * The heights to keep level: those of the focus, or else of the first new link or change. A lone
 * node is set against the place that it would have under its nearest linked ancestor's partner.
 * @param {Picture} picture
 * @param {number[]} lengths of the sheets
 */
function findAnchors({ focus, fresh, marks, links }, lengths) {
  const [oldMarked, newMarked] = marks.map((nodes) => [...nodes.keys()][0] ?? -1);
  const candidates = [focus, fresh[0] || [], [oldMarked, -1], [-1, newMarked]];
  const pair = candidates.find((nodes) => Math.max(...nodes) >= 0) || [0, 0];
  const heights = pair.map((id, side) => heightOf(panes[side], id));
  const [lone, other] = pair[0] >= 0 ? [0, 1] : [1, 0];
  if (pair[other] < 0) {
    const partners = new Map([...links].map((link) => [link[lone], link[other]]));
    const linked = [...withAncestors(lone, [pair[lone]])].find((id) => partners.has(id)) || 0;
    const drop = heights[lone] - heightOf(panes[lone], linked);
    const top = heightOf(panes[other], partners.get(linked) || 0);
    heights[other] = Math.min(top + drop, lengths[other]);
  }
  return heights.map((height) => height || 0);
}

/**
 * Trees that fit stay still. Otherwise both scroll, until the anchors are level.
 * @param {Picture} picture
 */
function align(picture) {
  const room = panes[0].scroller.clientHeight;
  const lengths = panes.map(({ sheet }) => parseFloat(sheet.style.height));
  const heights = findAnchors(picture, lengths);
  const below = Math.max(...lengths.map((length, side) => length - heights[side]));
  const level = Math.min(...heights, Math.max(room / 2, room - below));
  for (const { side, sheet, scroller } of panes) {
    const offset = Math.max(...lengths) > room ? heights[side] - level : 0;
    sheet.style.minHeight = `${offset + room}px`;
    scroller.scrollTop = offset;
  }
}

function redraw() {
  const { picture } = treeView;
  chooseFolds(picture);
  for (const pane of panes) {
    const rows = rowsOf(pane.side, pane.folded);
    dressNodes(pane, picture, rows);
    placeNodes(pane, rows);
    drawBranches(pane, picture, rows);
  }
  pointAt([]);
}

/** @param {Picture} picture */
function drawPicture(picture) {
  treeView.picture = picture;
  redraw();
  align(picture);
  drawCurves();
}

/**
 * @param {Pane} pane
 * @param {TreeNode[][]} rows
 * @returns {number} the pane's width with nothing cut, and each node's last badge
 */
function naturalWidth(pane, rows) {
  const badges = recording.pieces.filter(({ type }) => type === "badge");
  pane.boxes.forEach((box) => {
    box.hidden = false;
    box.style.maxWidth = box.children[2].textContent = "";
  });
  writeBadges(pane.boxes, new Map(badges.map(({ nodes, text }) => [nodes[pane.side], text])), rows);
  const spots = [...arrange(rows, measure(pane, rows), Infinity).values()];
  return spots.reduce((most, { right }) => Math.max(most, right), 0) + GUTTER + 16;
}

/**
 * Chooses the size of type and the trees' share of the width, once for the whole run.
 * @returns {boolean} whether both trees fit unfolded
 */
function fitTrees() {
  const allRows = panes.map(({ side }) => rowsOf(side, new Set()));
  const count = Math.max(...allRows.map((rows) => rows.length));
  const room = panes[0].scroller.offsetHeight;
  treeView.rowHeight = Math.max(LEAST_ROW, Math.min(Math.floor(room / count), MOST_ROW));
  const { style } = document.body;
  style.setProperty("--row", `${treeView.rowHeight}px`);
  for (let size = Math.max(LEAST_TYPE, Math.min(treeView.rowHeight - 10, MOST_TYPE)); ; size--) {
    style.setProperty("--type", `${size}px`);
    const width = Math.max(...panes.map((pane) => naturalWidth(pane, allRows[pane.side])));
    style.setProperty("--pane", `${width}px`);
    if (size === LEAST_TYPE || width <= panes[0].scroller.offsetWidth) {
      break;
    }
  }
  return count * LEAST_ROW <= room;
}

for (const pane of panes) {
  const { size, nodes } = recording.trees[pane.side];
  pane.sheet.append(pane.branches);
  pane.boxes.forEach((box) => pane.sheet.append(box));
  pane.scroller.append(pane.numbers, pane.sheet);
  pane.scroller.addEventListener("scroll", drawCurves);
  pane.tall = withAncestors(pane.side, rowsOf(pane.side, new Set()).map(([{ parent }]) => parent));
  byId(pane.side ? "new-size" : "old-size").textContent =
    nodes.length < size ? `cut short: ${nodes.length - 1} of ${size - 1} nodes drawn` : "";
}
