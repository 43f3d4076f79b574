// Steps through a recording: the controls, and the words beside the trees.
/* global byId, colourOf, drawBoards, drawPicture, fitTrees, linksAfter, make, nodeOf, onKeys */
/* global piecesAt, prunedAt, recording, run, setFolding, showFiles, stages, stops, treeView */
/* global chosenEngine, connectTrial, drawSideBySide, page, setTrying, trial */

const slider = /** @type {HTMLInputElement} */ (byId("slider"));
let current = 0;
let fragmentTimer = 0;

/** @param {string} text */
function linesOf(text) {
  return text.split("\n").slice(0, -1);
}

/** @param {string} text the rows of TL_ROW */
function makeTable(text) {
  const table = make("table", "rows");
  linesOf(text).forEach((line, at) => {
    const row = table.appendChild(make("tr", ""));
    line.split("\t").forEach((cell) => row.append(make(at ? "td" : "th", "", cell)));
  });
  return text ? make("div", "scroller", table) : "";
}

/** @param {string[]} lines */
function makeLines(lines) {
  const block = make("div", "lines");
  // A line would otherwise wrap inside an arrow, after its hyphen.
  const keepArrow = (/** @type {string} */ part) =>
    part === "->" ? make("span", "arrow", part) : part;
  lines.forEach((line) => block.append(make("div", "", ...line.split(/(->)/).map(keepArrow))));
  return block;
}

/**
 * @param {Stage} stage
 * @param {string} label
 */
function makeStageButton({ name, start }, label) {
  const button = make("button", "", label);
  button.title = name;
  button.addEventListener("click", () => show(start));
  return button;
}

/**
 * An engine that gives no outline has its stages for one.
 * @param {Stop} stop
 */
function drawOutline(stop) {
  const own = recording.outline.length > 0;
  const lines = own ? recording.outline : stages.slice(1, -1).map(({ name }) => name);
  const marked = own ? stop.line : stages.indexOf(stop.stage);
  byId("outline").hidden = stop.type === "result" || (!own && lines.length < 2);
  byId("outline").replaceChildren(...lines.map((line, at) => {
    const item = make("li", "", line.trimStart());
    item.style.setProperty("--indent", String(line.length - line.trimStart().length));
    item.setAttribute("aria-current", String(at + 1 === marked));
    return item;
  }));
}

/** @param {Stop} stop */
function describe(stop) {
  const paths = [stop.oldPath, stop.newPath].flatMap((path, side) => {
    const line = nodeOf[side].get(stop.focus[side])?.line;
    return path ? [`${side ? "new" : "old"} ${path}${line ? ` (line ${line})` : ""}`] : [];
  });
  byId("scene").replaceChildren(
    make("h2", "", stop.stage.name),
    make("p", stop.type, stop.type === "stage" ? "" : stop.text),
    stop.cut ? make("p", "notice", "Cut short: some of this step's pieces are not shown.") : "",
    makeLines(paths),
    makeTable(stop.table),
    makeLines(linesOf(stop.script)),
  );
  byId("links").hidden = !stop.links;
  byId("link-lines").replaceChildren(makeLines(linesOf(stop.links)));
  const stageList = stages.slice(1, -1).map((at) => make("li", "", makeStageButton(at, at.name)));
  byId("contents").replaceChildren(...stageList);
  byId("contents").hidden = stop.type !== "idea" || recording.outline.length === 0;
}

/**
 * Names only what the picture holds.
 * @param {Picture} picture
 */
function drawKey({ focus, fresh, pruned, marks, shades, connections }) {
  /** @type {(maps: Map<number, string>[]) => string[]} */
  const namesIn = (maps) => [...new Set(maps.flatMap((map) => [...map.values()]))];
  const relations = [...new Set(connections.map(({ text }) => text))];
  byId("key").replaceChildren(
    Math.max(...focus) >= 0 ? make("span", "focus", "in focus") : "",
    fresh.length ? make("span", "fresh", "just linked") : "",
    make("span", "linked", "linked"),
    pruned[0].size ? make("span", "pruned", "pruned unseen") : "",
    ...namesIn(marks).map((mark) => make("span", mark, mark)),
    ...namesIn(shades).map((name) => make("span", `shaded ${colourOf(name)}`, name)),
    ...relations.map((name) => make("span", `connection ${colourOf(name)}`, name)),
  );
}

/** Takes the largest type in which all that is beside the trees shows. The rest scrolls. */
function fitWords() {
  const words = byId("words");
  for (let size = 18; size >= 14; size--) {
    words.style.fontSize = `${size}px`;
    const boxes = [words, ...Array.from(words.querySelectorAll(".scroller"))];
    const narrowEnough = boxes.every((box) => box.scrollWidth <= box.clientWidth);
    if (narrowEnough && words.scrollHeight <= words.clientHeight) {
      break;
    }
  }
}

/**
 * @param {number} index
 * @param {Pieces} pieces
 * @returns {Picture}
 */
function pictureAt(index, { badges, shades, connections }) {
  const { type, focus, relinks } = stops[index];
  const marks = recording.trees.map(({ nodes }) => new Map(
    nodes.filter(({ mark }) => mark && type === "result").map(({ id, mark }) => [id, mark])));
  const fresh = relinks.filter(([, y]) => y >= 0);
  const [links, pruned] = [linksAfter(stops.slice(0, index + 1)), prunedAt(index)];
  return { links, fresh, focus, pruned, marks, badges, shades, connections };
}

/** @param {string} fragment */
function setFragment(fragment) {
  // Browsers refuse a flood of changes to the address, such as a held key would make.
  clearTimeout(fragmentTimer);
  fragmentTimer = setTimeout(() => history.replaceState(null, "", `#${fragment}`), 100);
}

/** @param {Stop} stop */
function updateControls(stop) {
  stages.forEach((stage, at) => {
    byId("stages").children[at].setAttribute("aria-current", String(stage === stop.stage));
  });
  slider.value = String(current);
  byId("position").textContent = stop.position;
  ["first", "back"].forEach((id) => byId(id).toggleAttribute("disabled", current === 0));
  ["next", "last"].forEach((id) => byId(id).toggleAttribute("disabled", stop.type === "result"));
  setFragment(stop.fragment);
}

/** @param {number} wanted a stop's index; one out of range means the nearest */
function show(wanted) {
  current = Math.max(0, Math.min(wanted, stops.length - 1));
  const stop = stops[current];
  const pieces = piecesAt(current);
  const picture = pictureAt(current, pieces);
  document.body.dataset.stop = stop.type;
  setTrying(false);
  updateControls(stop);
  drawPicture(picture);
  drawKey(picture);
  drawOutline(stop);
  describe(stop);
  drawBoards(pieces, fitWords);
  byId("words").scrollTop = 0;
}

/** @param {boolean} trying whether to show the reader's own matching, or else the current stop */
function showMode(trying) {
  show(current);
  if (trying) {
    setTrying(true);
    setFragment("try");
  }
}

function showFragment() {
  if (location.hash === "#try") {
    showMode(true);
  } else {
    show(stops.findIndex(({ fragment }) => `#${fragment}` === location.hash));
  }
}

/** @param {number} distance */
function skipStages(distance) {
  show(stages[stages.indexOf(stops[current].stage) + distance]?.start ?? current);
}

function connectControls() {
  const moves = {
    first: () => show(0),
    back: () => show(current - 1),
    next: () => show(current + 1),
    last: () => show(stops.length),
    fold: () => {
      setFolding(!treeView.folding);
      showMode(trial.active);
    },
    try: () => showMode(!trial.active),
  };
  Object.entries(moves).forEach(([id, move]) => byId(id).addEventListener("click", move));
  onKeys({
    Home: moves.first,
    ArrowLeft: moves.back,
    PageUp: moves.back,
    ArrowRight: moves.next,
    PageDown: moves.next,
    End: moves.last,
    "[": () => skipStages(-1),
    "]": () => skipStages(1),
    f: moves.fold,
    t: moves.try,
  });
  slider.max = String(stops.length - 1);
  slider.addEventListener("input", () => show(Number(slider.value)));
  window.addEventListener("hashchange", showFragment);
  window.addEventListener("resize", () => {
    fitTrees();
    showMode(trial.active);
  });
}

function main() {
  showFiles("explain");
  ["old-file", "new-file"].forEach((id, side) => (byId(id).title = run.files[side]));
  document.body.classList.toggle("dtd", recording.dtd);
  byId("title").textContent = recording.engine;
  byId("all-engines").hidden = !page.sideBySide;
  byId("stages").append(...stages.map((stage, at) => {
    const label = at === stages.length - 1 ? "Result" : String(at);
    return makeStageButton(stage, at ? label : "Idea");
  }));
  connectControls();
  connectTrial(drawKey);
  setFolding(!fitTrees());
  showFragment();
}

if (page.sideBySide && !chosenEngine) {
  drawSideBySide();
} else {
  main();
}
