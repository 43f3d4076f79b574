// Draws strips and tables, and where a chosen cell came from.
/* global byId, cellAt, make, pointAt */
/* exported drawBoards */

/**
 * @typedef {object} BoardView
 * @property {Pieces} pieces
 * @property {Cell[]} chosen a cell of a shown board, then one of an inner table of that, and so on
 * @property {() => void} onChange
 */

/**
 * @param {Pieces} pieces
 * @param {Cell} cell
 * @returns {Pair} its own nodes, or else those of its headings
 */
function nodesOf(pieces, { nodes, place: [board, row, column] }) {
  if (Math.max(...nodes) >= 0 || row === 0 || column === 0) {
    return nodes;
  }
  const headings = [cellAt(pieces, [board, row, 0]), cellAt(pieces, [board, 0, column])];
  const [x, y] = [0, 1].map((side) => Math.max(...headings.map((cell) => cell?.nodes[side] ?? -1)));
  return [x, y];
}

/** @param {BoardView} view */
function pointAtChosen({ pieces, chosen }) {
  pointAt(chosen.slice(-1).map((cell) => nodesOf(pieces, cell)));
}

/**
 * @param {BoardView} view
 * @param {Board} board
 * @param {Cell} cell
 * @param {number} depth how many chosen cells lead to the board
 */
function makeCell(view, board, cell, depth) {
  const [, row, column] = cell.place;
  const emphases = board.ranges
    .filter(({ cell: [, y, x], count }) => y === row && x <= column && column < x + count)
    .map(({ emphasis }) => emphasis);
  const nodes = nodesOf(view.pieces, cell);
  const explained = cell.reasons.length + cell.sources.length + cell.inner.length > 0;
  const sources = view.chosen.slice(-1).flatMap((chosen) => chosen.sources.map(String));
  const classes = [
    "cell",
    ...emphases,
    cell.fresh && "written",
    explained && "explained",
    sources.includes(String(cell.place)) && "source",
  ].filter(Boolean);
  const active = explained || Math.max(...nodes) >= 0;
  const element = make(active ? "button" : "span", classes.join(" "), cell.text);
  element.dataset.place = String(cell.place);
  if (active) {
    element.setAttribute("aria-pressed", String(view.chosen[depth] === cell));
    element.addEventListener("mouseenter", () => pointAt([nodes]));
    element.addEventListener("mouseleave", () => pointAtChosen(view));
    element.addEventListener("click", () => {
      view.chosen.splice(depth, Infinity, ...(view.chosen[depth] === cell ? [] : [cell]));
      drawView(view);
      const again = byId("boards").querySelector(`[data-place="${cell.place}"]`);
      /** @type {HTMLElement} */ (again).focus();
    });
  }
  return element;
}

/** @param {Iterable<number>} numbers */
function sortedDistinct(numbers) {
  return [...new Set(numbers)].sort((a, b) => a - b);
}

/**
 * Rows and columns that hold nothing are left out.
 * @param {BoardView} view
 * @param {Board} board
 * @param {number} depth
 */
function makeBoard(view, board, depth) {
  const columns = sortedDistinct([...board.rows.values()].flatMap((row) => [...row.keys()]));
  /** @type {(row: number, column: number) => HTMLElement | string} */
  const content = (row, column) => {
    const cell = board.rows.get(row)?.get(column);
    return cell ? makeCell(view, board, cell, depth) : "";
  };
  const title = make("h3", "", board.title);
  title.title = board.title;
  if (board.strip) {
    const narrow = [...board.rows.get(0)?.values() || []].every(({ text }) => text.length === 1);
    const cells = make("div", "cells", ...columns.map((column) => content(0, column)));
    return make("section", narrow && columns.length ? "strip bits" : "strip", title, cells);
  }
  const rows = sortedDistinct(board.rows.keys()).map((row) => {
    const cells = columns.map((at) => make(row && at ? "td" : "th", "", content(row, at)));
    return make("tr", "", ...cells);
  });
  return make("section", "table", title, make("div", "scroller", make("table", "", ...rows)));
}

/**
 * A source on a board that is out of sight is told in words.
 * @param {BoardView} view
 * @param {Cell} cell
 * @param {number} depth
 */
function makeOrigin(view, cell, depth) {
  const { pieces, chosen } = view;
  const visible = new Set([...pieces.shown.values(), ...chosen.flatMap(({ inner }) => inner)]);
  const elsewhere = cell.sources.flatMap((place) => {
    const [board, source] = [pieces.boards.get(place[0]), cellAt(pieces, place)];
    return board && source && !visible.has(board) ? [`From ${board.title}: ${source.text}`] : [];
  });
  const texts = [...cell.reasons, ...elsewhere].map((text) => make("p", "", text));
  return make("div", "origin", ...texts, ...cell.inner.map((at) => makeBoard(view, at, depth + 1)));
}

/** @param {BoardView} view */
function drawView(view) {
  byId("boards").replaceChildren(
    ...[...view.pieces.shown.values()].map((board) => makeBoard(view, board, 0)),
    ...view.chosen.map((cell, depth) => makeOrigin(view, cell, depth)),
  );
  pointAtChosen(view);
  view.onChange();
}

/**
 * @param {Pieces} pieces
 * @param {() => void} onChange called whenever the boards' size may have changed
 */
function drawBoards(pieces, onChange) {
  drawView({ pieces, chosen: pieces.explained ? [pieces.explained] : [], onChange });
}
