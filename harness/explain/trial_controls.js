// Linking nodes by hand, with the mouse and the keyboard.
/* global byId, describeNode, drawPicture, drawTrialPanel, equalPairs, findRivals, make */
/* global obstacleTo, panes, pointFrom, recording, redraw, shownFor, toggleFold, treeView */
/* global trial, trialPicture */
/* exported connectTrial, setTrying */

const rivals = recording.optimum ? findRivals(recording.optimum) : [];
const wholeSubtrees = /** @type {HTMLInputElement} */ (byId("whole"));
/** The keyboard's tree, and its node in each. */
const cursor = { side: 0, ids: [0, 0] };
/** @type {(picture: Picture) => void} */
let onTrialPicture = () => {};

/** The panes stay where the reader has scrolled them. */
function drawTrial() {
  treeView.picture = trialPicture();
  redraw();
  onTrialPicture(treeView.picture);
  drawTrialPanel(/** @type {Optimum} */ (recording.optimum), rivals);
  byId("undo").toggleAttribute("disabled", trial.history.length === 0);
  byId("unlink").toggleAttribute("disabled", !linkAt(trial.picked));
  rivals.forEach((rival, at) =>
    byId(`overlay-${at}`).setAttribute("aria-pressed", String(rival === trial.overlaid)));
}

/**
 * @param {string} message
 * @param {boolean} [refused]
 */
function say(message, refused = false) {
  byId("message").textContent = message;
  byId("message").classList.toggle("refused", refused);
  drawTrial();
}

/**
 * @param {Links} links
 * @param {string} message
 */
function changeLinks(links, message) {
  trial.history.push(trial.links);
  trial.links = links;
  letGo(message);
}

function letGo(message = "") {
  trial.picked = [-1, -1];
  say(message);
}

function undo() {
  const earlier = trial.history.pop();
  trial.links = earlier || trial.links;
  letGo(earlier ? "Undone." : "There is nothing to undo.");
}

/**
 * @param {number} side
 * @param {number} id
 * @returns {Pair}
 */
function onSide(side, id) {
  return side ? [-1, id] : [id, -1];
}

/** @param {Pair} nodes one of them is -1 */
function linkAt(nodes) {
  return [...trial.links].find(([x, y]) => x === nodes[0] || y === nodes[1]);
}

/** @param {Pair} pair */
function describePair(pair) {
  return pair.map((id, side) => describeNode(recording.trees[side], id)).join(" and ");
}

/** @param {Pair} pair */
function link(pair) {
  const obstacle = obstacleTo(recording, pair);
  if (obstacle) {
    say(`${describePair(pair)} cannot be linked: ${obstacle}.`, true);
    return;
  }
  const added = new Map(wholeSubtrees.checked ? equalPairs(recording, pair) : [pair]);
  const taken = new Set(added.values());
  const kept = [...trial.links].filter(([x, y]) =>
    added.get(x) === y || !(added.has(x) || taken.has(y)));
  const lost = trial.links.size - kept.length;
  changeLinks(new Map([...kept, ...added]), `Linked ${describePair(pair)}` +
    (added.size > 1 ? `, equal subtrees of ${added.size} nodes.` : ".") +
    (lost ? ` A node has one partner, so ${lost} earlier link${lost > 1 ? "s" : ""} went.` : ""));
}

/** @param {Pair} nodes one of them is -1 */
function unlink(nodes) {
  const pair = linkAt(nodes);
  if (!pair || pair[0] === 0) {
    say(pair ? "The two documents are always linked." : "That node has no link.", true);
    return;
  }
  const gone = new Map(wholeSubtrees.checked ? equalPairs(recording, pair) : [pair]);
  const kept = new Map([...trial.links].filter(([x, y]) => gone.get(x) !== y));
  const below = trial.links.size - kept.size - 1;
  changeLinks(kept, `Unlinked ${describePair(pair)}${below ? `, and ${below} below them` : ""}.`);
}

/**
 * @param {number} side
 * @param {number} id
 */
function pick(side, id) {
  const other = trial.picked[1 - side];
  const pair = /** @type {Pair} */ (side ? [other, id] : [id, other]);
  if (id === 0) {
    say("The two documents are always linked, to each other.", true);
  } else if (id === trial.picked[side]) {
    letGo();
  } else if (other < 0) {
    trial.picked = pair;
    say(`Now pick a partner for ${describeNode(recording.trees[side], id)} in the other tree.`);
  } else if (trial.links.get(pair[0]) === pair[1]) {
    unlink(trial.picked);
  } else {
    link(pair);
  }
}

/**
 * @param {number} side
 * @param {number} distance in nodes that show
 */
function moveCursor(side, distance) {
  const shown = [...panes[side].spots.keys()];
  const at = shown.indexOf(shownFor(panes[side], cursor.ids[side])) + distance;
  cursor.side = side;
  cursor.ids[side] = shown[Math.max(0, Math.min(at, shown.length - 1))];
  const label = /** @type {HTMLElement} */ (panes[side].boxes.get(cursor.ids[side])?.firstChild);
  label.tabIndex = -1;
  label.focus();
  pointFrom(side, cursor.ids[side]);
}

/**
 * @param {number} side
 * @param {number} id
 */
function pickAndFocus(side, id) {
  cursor.ids[side] = id;
  pick(side, id);
  moveCursor(side, 0);
}

function startEmpty() {
  changeLinks(new Map([[0, 0]]), "Nothing is linked, so all is deleted and inserted.");
}

/** @param {KeyboardEvent} event */
function onTrialKey(event) {
  const { side, ids } = cursor;
  const onControl = event.target instanceof Element && event.target.matches("a, button, input");
  const choose = onControl ? undefined : () => pickAndFocus(side, ids[side]);
  const target = Math.max(...trial.picked) < 0 ? onSide(side, ids[side]) : trial.picked;
  /** @type {Record<string, (() => void) | undefined>} */
  const actions = event.ctrlKey || event.metaKey ? { z: undo } : {
    ArrowUp: () => moveCursor(side, -1),
    ArrowDown: () => moveCursor(side, 1),
    ArrowLeft: () => moveCursor(0, 0),
    ArrowRight: () => moveCursor(1, 0),
    Enter: choose,
    " ": choose,
    Delete: () => unlink(target),
    Backspace: () => unlink(target),
    Escape: () => letGo(),
    u: undo,
    e: startEmpty,
    w: () => wholeSubtrees.click(),
  };
  const action = actions[event.key];
  if (action && trial.active && !event.altKey) {
    event.stopPropagation();
    // The script's list scrolls by the arrows.
    if (event.target !== byId("operations") || !event.key.startsWith("Arrow")) {
      event.preventDefault();
      action();
    }
  }
}

/**
 * @param {string} name
 * @param {...HTMLElement} buttons
 */
function makeScoreRow(name, ...buttons) {
  const cells = [make("td", "cost"), make("td", "faint"), make("td", "", ...buttons)];
  return make("tr", "", make("th", "", name), ...cells);
}

/**
 * @param {Rival} rival
 * @param {number} at
 */
function makeRivalRow(rival, at) {
  const [start, overlay] = [make("button", "", "Start here"), make("button", "", "Overlay")];
  Object.assign(start, { id: `start-${at}`, title: "Take this matching as yours" });
  Object.assign(overlay, { id: `overlay-${at}`, title: "Draw its links that you lack" });
  const message = `You have ${at ? "the cheapest matching found" : "the engine's matching"}.`;
  start.addEventListener("click", () => changeLinks(rival.links, message));
  overlay.addEventListener("click", () => {
    trial.overlaid = trial.overlaid === rival ? undefined : rival;
    drawTrial();
  });
  return makeScoreRow(rival.name, start, overlay);
}

/** @param {boolean} active */
function setTrying(active) {
  const possible = active && rivals.length > 0;
  trial.active = active;
  treeView.onNode = possible ? pickAndFocus : toggleFold;
  byId("try").setAttribute("aria-pressed", String(active));
  byId("words").hidden = active;
  byId("trial").hidden = !possible;
  byId("no-trial").hidden = !active || possible;
  if (possible) {
    byId("position").textContent = "your matching";
    Array.from(byId("stages").children, (stage) => stage.setAttribute("aria-current", "false"));
    drawPicture(trialPicture());
    drawTrial();
    moveCursor(cursor.side, 0);
  }
}

/** @param {(picture: Picture) => void} onPicture called with each that the reader's links give */
function connectTrial(onPicture) {
  onTrialPicture = onPicture;
  if (rivals.length === 0) {
    byId("no-trial").textContent = `Nodes cannot be linked by hand here, as ${recording.obstacle}.`;
  } else {
    byId("message").textContent = "Which old node became which new one?";
    byId("scores").append(makeScoreRow("You"), ...rivals.map(makeRivalRow));
    byId("undo").addEventListener("click", undo);
    byId("unlink").addEventListener("click", () => unlink(trial.picked));
    byId("empty").addEventListener("click", startEmpty);
    window.addEventListener("keydown", onTrialKey, true);
  }
}
