// Several engines on one pair: a card each, which leads to its steps.
/* global describeOptimum, linksAfter, make, makeOperation, makeShape, marksOf, missingOperations */
/* global page, run, scriptOf, sharesRow, shortName */
/* exported drawSideBySide */

const [CARD_ROW, CARD_GAP] = [14, 40];

/**
 * The document node is left out.
 * @param {Tree} tree
 * @param {(node: TreeNode) => string} classOf
 */
function makeSmallTree({ nodes }, classOf) {
  const element = make("div", "");
  const [rowOf, depths] = [[-1], [-1]];
  for (const node of nodes.slice(1)) {
    const { id, parent, name, value } = node;
    depths[id] = depths[parent] + 1;
    if (!sharesRow(node, nodes[parent], nodes[id - 1])) {
      element.appendChild(make("div", "row")).style.paddingLeft = `min(${depths[id] * 9}px, 60%)`;
    }
    rowOf[id] = element.children.length - 1;
    const label = make("span", "label", make("b", "", shortName(name)));
    label.append(value ? make("q", "", value) : "");
    label.title = `${name} ${value}`.trim();
    element.children[rowOf[id]].append(make("span", classOf(node), label));
  }
  return { element, rowOf };
}

/**
 * @param {Recording} told
 * @param {Links} links
 * @param {Operation[]} script
 */
function makeMatching(told, links, script) {
  const marks = marksOf(told, links, script);
  const [olds, news] = told.trees.map((tree, side) => {
    const linked = new Set([...links].map((link) => link[side]));
    const classOf = (/** @type {TreeNode} */ { id }) => linked.has(id) ? "" : "pruned";
    return makeSmallTree(tree, (node) => marks[side].get(node.id) || classOf(node));
  });
  const curves = makeShape("svg", "");
  const rows = Math.max(olds.element.children.length, news.element.children.length);
  curves.setAttribute("height", String(rows * CARD_ROW));
  for (const [x, y] of [...links].slice(1)) {
    const [start, end] = [olds.rowOf[x], news.rowOf[y]].map((row) => (row + 0.5) * CARD_ROW);
    const path = `M0 ${start}C${CARD_GAP / 2} ${start} ${CARD_GAP / 2} ${end} ${CARD_GAP} ${end}`;
    curves.append(makeShape("path", marks[0].get(x) || "", path));
  }
  return make("div", "matching", olds.element, curves, news.element);
}

/** @param {Recording} told */
function makeStanding({ cost, optimum, missed }) {
  if (missed) {
    return make("span", "standing missed", `cost ${cost}, missed a change`);
  }
  if (cost === optimum?.bound) {
    return make("span", "standing optimal", `cost ${cost}, optimal`);
  }
  const against = optimum ? `, optimum ${describeOptimum(optimum)}` : "";
  return make("span", "standing", `cost ${cost}${against}`);
}

/**
 * @param {Recording | Refusal} told
 * @param {number} at
 */
function makeCard(told, at) {
  if ("refusal" in told) {
    return make("section", "card", make("h2", "", told.engine), `Declined: ${told.refusal}.`);
  }
  const title = make("a", "", told.engine);
  Object.assign(title, { href: `?engine=${at + 1}`, title: told.summary });
  const lacking = missingOperations(told).map((type) => `${type}s`).join(" or ");
  const model = (told.ordered ? "ordered" : "unordered") + (lacking && `, no ${lacking}`);
  const card = make("section", "card", make("h2", "", title, makeStanding(told)));
  if (told.optimum) {
    const links = linksAfter(told.scenes);
    const script = scriptOf(told, links, told.assumed);
    const operations = script.map((operation) => makeOperation(told, operation));
    card.append(makeMatching(told, links, script), make("ol", "", ...operations));
  } else {
    card.append(make("p", "", told.scenes[told.scenes.length - 1].text), make("p", "",
      `The matching and the optimum are left out, as ${told.obstacle}.`));
  }
  card.append(make("p", "model", model));
  return card;
}

function drawSideBySide() {
  const files = run.files.join(" → ");
  const legend = ["deleted", "inserted", "changed", "moved", "pruned"].map((mark) =>
    make("span", mark, mark === "pruned" ? "pruned unseen" : mark));
  const about = make("section", "card about", ...[
    "Each card has the old tree, the new tree, the engine's links, and the script that they " +
      "imply. An engine's name leads to its steps, where you can also link the nodes yourself.",
    "A node inserted or deleted costs 1, and so does an update, a rename or a move. The optimum " +
      "may use them all. Reordering is free to an unordered engine, and to its optimum.",
  ].map((text) => make("p", "", text)), make("p", "legend", ...legend));
  const cards = make("div", "", ...page.engines.map(makeCard), about);
  cards.id = "cards";
  cards.style.setProperty("--row", `${CARD_ROW}px`);
  document.title = `${files} · treelab explain`;
  document.body.replaceChildren(
    make("header", "", make("h1", "", "Engines side by side"), make("bdi", "file", files)), cards);
}
