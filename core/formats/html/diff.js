// Shows two files side by side. Folded rows become elements on demand, so large files open fast.
/* global byId, make, onKeys, readData, run, showFiles */

/**
 * @typedef {"" | "carried" | "changed" | "deleted" | "inserted" | "moved"} Tint
 *   "carried" is an unchanged line inside something that moved
 * @typedef {string | [string, string] | number} Span
 *   markup; text and its style; or a number that both ends of a move share
 * @typedef {[number, number, Tint, ...Span[]]} Cell line (0 if unknown), depth, tint and spans
 * @typedef {[Cell | null, Cell | null | number]} PackedRow a number repeats the left at that line
 * @typedef {(Cell | null)[]} Row left and right
 * @typedef {{start: number, end: number, button: HTMLElement}} Fold rows that are not drawn
 */

const CONTEXT_ROWS = 2;
const FEWEST_FOLDED = 3;
const ROWS_AT_EDGE = 250;
const ROWS_AT_ONCE = 2000;
// Controls, and what has no width or reorders a line.
const UNSEEN = /[\u007f-\u009f\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u2069\ufeff]/g;
const LONG_TEXT = 800;

const rows = unpack(/** @type {PackedRow[]} */ (readData("content")));
const changed = rows.map((row) => row.some((cell) => cell && cell[2] && cell[2] !== "carried"));
const stops = rows.flatMap((_, at) => (changed[at] && !changed[at - 1] ? [at] : []));
const moveEnds = [0, 1].map(findMoveEnds);
const wanted = chooseRows();

/** @type {Map<number, HTMLElement>} */
const drawn = new Map();
/** @type {Set<Fold>} */
const folds = new Set();
let current = -1;

/**
 * Also sets neighbouring lines that have only one side opposite each other.
 * @param {PackedRow[]} packed
 */
function unpack(packed) {
  /** @type {Row[]} */
  const result = [];
  let free = [0, 0];
  for (const [left, right] of packed) {
    if (left && right !== null) {
      const [, ...rest] = left;
      result.push([left, typeof right === "number" ? [right, ...rest] : right]);
      free = [result.length, result.length];
    } else {
      const side = left ? 0 : 1;
      if (free[side] === result.length) {
        result.push([null, null]);
      }
      result[free[side]++][side] = left || /** @type {Cell} */ (right);
    }
  }
  return result;
}

/** @param {Cell | null} cell */
function spansOf(cell) {
  return cell ? cell.slice(3) : [];
}

/**
 * @param {number} side
 * @returns {Map<Span, number>} the row of each move on this side
 */
function findMoveEnds(side) {
  const ends = new Map();
  rows.forEach((row, at) => {
    spansOf(row[side]).forEach((span) => typeof span === "number" && ends.set(span, at));
  });
  return ends;
}

/** The changes, the rows around them, and the start tags of the elements that hold them. */
function chooseRows() {
  const chosen = rows.map((_, at) =>
    changed.slice(Math.max(0, at - CONTEXT_ROWS), at + CONTEXT_ROWS + 1).includes(true));
  for (const side of [0, 1]) {
    let depth = 0;
    for (let at = rows.length - 1; at >= 0; at--) {
      const cell = rows[at][side];
      if (cell && (changed[at] || cell[1] < depth)) {
        chosen[at] = true;
        depth = cell[1];
      }
    }
  }
  return chosen;
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * @param {number} move
 * @param {number} side
 */
function makeMoveLink(move, side) {
  const target = moveEnds[1 - side].get(move) || 0;
  const [line] = rows[target][1 - side] || [0];
  const link = make("a", "", `moved ${side ? "from" : "to"} ${line ? `line ${line}` : "here"}`);
  link.setAttribute("href", `#row-${target}`);
  link.addEventListener("click", (event) => {
    event.preventDefault();
    goTo(target);
  });
  return link;
}

/**
 * @param {string} raw
 * @param {string} style
 */
function makeText(raw, style) {
  // U+0001 stands for the ampersand of a reference that was not expanded.
  const text = raw.split("\u0001").join("&").replace(/\r/g, "␍").replace(UNSEEN,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
  if (!text.trim() && (style !== "value" || text.includes("\n"))) {
    return make("span", style, text.replace(/\n/g, "↵").replace(/ /g, "·").replace(/\t/g, "→"));
  }
  if (style !== "value" || text.length <= LONG_TEXT) {
    return make("span", style, style === "value" ? text : text.replace(/\n/g, "↵\n"));
  }
  const characters = [...text];
  const kept = LONG_TEXT / 8;
  const button = make("button", "", counted(characters.length - 2 * kept, "more character"));
  const span = make("span", style,
    characters.slice(0, kept).join(""), button, characters.slice(-kept).join(""));
  button.addEventListener("click", () => span.replaceChildren(text));
  return span;
}

/**
 * @param {Cell | null} cell
 * @param {number} side
 */
function makeCell(cell, side) {
  if (!cell) {
    return make("div", "cell absent");
  }
  const [line, depth, tint] = cell;
  const code = make("div", "code");
  code.style.setProperty("--depth", String(depth));
  for (const span of spansOf(cell)) {
    if (typeof span === "number") {
      code.append(makeMoveLink(span, side));
    } else {
      code.append(typeof span === "string" ? span : makeText(...span));
    }
  }
  return make("div", `cell ${tint}`, make("span", "number", line ? String(line) : ""), code);
}

/** @param {number} at */
function makeRow(at) {
  const row = make("div", "row", ...rows[at].map(makeCell));
  row.id = `row-${at}`;
  drawn.set(at, row);
  return row;
}

/**
 * @param {number} start
 * @param {number} end
 */
function makeFold(start, end) {
  const changes = changed.slice(start, end).filter(Boolean).length;
  const label = changes
    ? `${counted(end - start, "more row")}, ${changes.toLocaleString("en")} of them changed`
    : counted(end - start, "unchanged row");
  const fold = { start, end, button: make("button", "fold", `⋯ ${label}`) };
  folds.add(fold);
  fold.button.addEventListener("click", () => {
    // A long fold opens from both ends, since either may be what the reader is after.
    const nearEdge = (/** @type {number} */ at) => Math.min(at - start, end - at) < ROWS_AT_EDGE;
    unfold(fold, changes ? (at) => wanted[at] : nearEdge);
  });
  return fold.button;
}

/**
 * Draws the rows of a range that pass a test, up to a limit, with folds for the others.
 * @param {number} start
 * @param {number} end
 * @param {(at: number) => boolean} passes
 */
function makeRange(start, end, passes) {
  const range = document.createDocumentFragment();
  const limit = drawn.size + ROWS_AT_ONCE;
  for (let at = start; at < end;) {
    let next = at;
    while (next < end && !(drawn.size < limit && passes(next))) {
      next++;
    }
    const folded = next - at >= FEWEST_FOLDED;
    range.append(folded ? makeFold(at, next) : makeRow(at));
    at = folded ? next : at + 1;
  }
  return range;
}

/**
 * @param {Fold} fold
 * @param {(at: number) => boolean} passes
 */
function unfold(fold, passes) {
  folds.delete(fold);
  fold.button.replaceWith(makeRange(fold.start, fold.end, passes));
}

/** @param {number | undefined} target a row; nothing happens without one */
function goTo(target) {
  if (target === undefined) {
    return;
  }
  const fold = [...folds].find(({ start, end }) => start <= target && target < end);
  if (fold) {
    unfold(fold, (at) => at >= target - CONTEXT_ROWS && wanted[at]);
  }
  document.querySelectorAll(".current").forEach((row) => row.classList.remove("current"));
  const row = /** @type {HTMLElement} */ (drawn.get(target));
  row.classList.add("current");
  row.scrollIntoView({ block: "center" });
  current = target;
  byId("position").textContent = `${stops.filter((at) => at <= target).length} of ${stops.length}`;
}

function main() {
  showFiles("diff");
  byId("summary").textContent = stops.length ? run.summary : "No differences found";
  byId("engine").textContent = `engine ${run.engine}` +
    (run.ordered ? "" : ", which ignores order: the left side is shown in the order of the right");
  byId("position").textContent = counted(stops.length, "place");
  byId("rows").append(makeRange(0, rows.length, (at) => wanted[at]));
  const moves = {
    previous: () => goTo(stops.filter((at) => at < current).pop()),
    next: () => goTo(stops.find((at) => at > current)),
  };
  Object.entries(moves).forEach(([id, move]) => byId(id).addEventListener("click", move));
  onKeys({ p: moves.previous, n: moves.next });
}

main();
