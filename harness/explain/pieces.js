// Replays the pieces of <treelab/lesson.h> up to a stop, and keeps those that still live.
/* global recording, sceneHomes, stops */
/* exported cellAt, piecesAt */

/**
 * @typedef {[number, number, number]} Place a board's index, a row and a column
 *
 * @typedef {object} Piece
 * @property {"badge" | "shade" | "subtrees" | "connection" | "strip" | "table" | "inner" | "cell" |
 *   "range" | "reason" | "source"} type
 * @property {number} scene
 * @property {"step" | "stage" | "run"} life
 * @property {Pair} nodes
 * @property {string} text
 * @property {Place} cell only if it is on a board
 * @property {Place} other a source, or the cell that holds an inner table
 * @property {number} count of a range
 * @property {string} emphasis of a range
 */

/**
 * @typedef {object} Cell
 * @property {Place} place
 * @property {string} text
 * @property {Pair} nodes
 * @property {boolean} fresh written at this stop, on a board that is older
 * @property {string[]} reasons
 * @property {Place[]} sources
 * @property {Board[]} inner
 *
 * @typedef {object} Board
 * @property {string} title
 * @property {boolean} strip
 * @property {boolean} fresh
 * @property {Map<number, Map<number, Cell>>} rows
 * @property {Piece[]} ranges
 *
 * @typedef {object} Pieces
 * @property {Map<number, string>[]} badges by side and node
 * @property {Map<number, string>[]} shades the set's name, by side and node
 * @property {Piece[]} connections
 * @property {Map<number, Board>} boards all so far, by index
 * @property {Map<number, Board>} shown those that live, by the engine's number
 * @property {Cell | undefined} explained the last cell of theirs that got an origin at this stop
 */

/**
 * @param {Pieces} pieces
 * @param {Place} place
 */
function cellAt({ boards }, [board, row, column]) {
  return boards.get(board)?.rows.get(row)?.get(column);
}

/**
 * @param {Pieces} pieces
 * @param {Piece} piece
 */
function addToNodes(pieces, { type, nodes, text }) {
  nodes.forEach((top, side) => {
    const drawn = recording.trees[side].nodes;
    (type === "badge" ? pieces.badges : pieces.shades)[side].set(top, text);
    if (type === "subtrees") {
      const end = top + (drawn.find(({ id }) => id === top)?.size || 0);
      drawn.forEach(({ id }) => id > top && id < end && pieces.shades[side].set(id, text));
    }
  });
}

/**
 * @param {Pieces} pieces
 * @param {Piece} piece
 * @param {boolean} lives
 * @param {boolean} fresh
 */
function openBoard(pieces, { type, cell: [index], text }, lives, fresh) {
  const board = { title: text, strip: type === "strip", fresh, rows: new Map(), ranges: [] };
  const { number } = recording.boards[index];
  board.title += recording.boards[index].cut ? " (cut short)" : "";
  pieces.boards.set(index, board);
  if (lives && type !== "inner") {
    pieces.shown.set(number, board);
  } else {
    pieces.shown.delete(number);
  }
  return board;
}

/**
 * @param {Pieces} pieces
 * @param {Piece} piece
 * @param {boolean} fresh
 */
function writeCell(pieces, { cell: place, text, nodes }, fresh) {
  const board = /** @type {Board} */ (pieces.boards.get(place[0]));
  const row = board.rows.get(place[1]) || new Map();
  const origins = { reasons: [], sources: [], inner: [] };
  row.set(place[2], { place, text, nodes, fresh: fresh && !board.fresh, ...origins });
  board.rows.set(place[1], row);
}

/**
 * @param {Pieces} pieces
 * @param {Piece} piece a reason, a source or an inner table
 * @param {boolean} fresh
 */
function addOrigin(pieces, piece, fresh) {
  const cell = cellAt(pieces, piece.type === "inner" ? piece.other : piece.cell);
  if (piece.type === "inner") {
    const board = openBoard(pieces, piece, false, fresh);
    cell?.inner.push(board);
  } else if (piece.type === "source") {
    cell?.sources.push(piece.other);
  } else {
    cell?.reasons.push(piece.text);
  }
  if (cell && fresh) {
    const shown = pieces.shown.get(recording.boards[cell.place[0]].number);
    pieces.explained = shown === pieces.boards.get(cell.place[0]) ? cell : pieces.explained;
  }
}

/** @param {number} stop */
function piecesAt(stop) {
  /** @type {Pieces} */
  const pieces = {
    badges: [new Map(), new Map()],
    shades: [new Map(), new Map()],
    connections: [],
    boards: new Map(),
    shown: new Map(),
    explained: undefined,
  };
  for (const piece of recording.pieces) {
    const home = sceneHomes[piece.scene];
    if (home.stop > stop) {
      break;
    }
    const sameStage = home.stage === stops[stop].stage;
    const fresh = sameStage && home.stop === stop;
    const lives = { step: fresh, stage: sameStage, run: true }[piece.life];
    if (piece.type === "strip" || piece.type === "table") {
      openBoard(pieces, piece, lives, fresh);
    } else if (piece.type === "cell") {
      writeCell(pieces, piece, fresh);
    } else if (["inner", "reason", "source"].includes(piece.type)) {
      addOrigin(pieces, piece, fresh);
    } else if (lives && piece.type === "range") {
      pieces.boards.get(piece.cell[0])?.ranges.push(piece);
    } else if (lives && piece.type === "connection") {
      pieces.connections.push(piece);
    } else if (lives) {
      addToNodes(pieces, piece);
    }
  }
  return pieces;
}
