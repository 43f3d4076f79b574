// Runs ruff's linter and formatter on the named Python files; with --format, rewrites them.
// Debian 12 has no ruff, so this drives its authors' WebAssembly build, which has no command.
/* eslint-env node */
const fs = require("fs");
const {PositionEncoding, Workspace} = require("@astral-sh/ruff-wasm-nodejs");

const settings = {
  "line-length": 100,
  "target-version": "py310",
  "lint": {select: ["ANN", "B", "C4", "E", "F", "I", "N", "PIE", "RET", "RUF", "SIM", "UP", "W"]},
};
const ruff = new Workspace(settings, PositionEncoding.Utf32);
const rewrite = process.argv[2] === "--format";

function complain(place, message) {
  console.error(`${place}: ${message}`);
  process.exitCode = 1;
}

for (const file of process.argv.slice(rewrite ? 3 : 2)) {
  if (rewrite) {
    fs.writeFileSync(file, ruff.format(fs.readFileSync(file, "utf8")));
  }
  const source = fs.readFileSync(file, "utf8");
  const findings = ruff.check(source);
  for (const {start_location: start, code, message} of findings) {
    complain(`${file}:${start.row}:${start.column}`, `${code} ${message}`);
  }
  if (findings.length === 0 && ruff.format(source) !== source) {
    complain(file, "ruff would format this otherwise; run scripts/ruff.js with --format");
  }
}
