// Answers questions with the Interactive Sudoku Solver, whose checkout is the one argument.
// A line of JSON in, a line of JSON out. Parsing the puzzle is not timed; setting it up is.

import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';

// Its modules expect these from a browser.
globalThis.self = globalThis;
globalThis.VERSION_PARAM = '';

const load = (path) => import(pathToFileURL(`${process.argv[2]}/js/${path}`));
const { SudokuParser } = await load('sudoku_parser.js');
const { SimpleSolver } = await load('sandbox/simple_solver.js');

const QUESTIONS = {
  check: (rules) => [...new SimpleSolver().solutions(rules, 2)],
  candidates: (rules) => new SimpleSolver().trueCandidates(rules),
};

function plain(question, answer, size) {
  const places = Array.from({ length: size }, (_, index) => index + 1);
  const rows = (cell) => places.map((row) => places.map((column) => cell(row, column)));
  return question === 'check'
    ? answer.map((grid) => rows((row, column) => grid.valueAt(row, column)))
    : rows((row, column) => answer.valuesAt(row, column));
}

for await (const line of createInterface({ input: process.stdin })) {
  const { question, puzzle, size } = JSON.parse(line);
  const rules = SudokuParser.parseText(puzzle);
  const [start, used] = [performance.now(), process.cpuUsage()];
  const answer = QUESTIONS[question](rules);
  const [wall, { user, system }] = [performance.now() - start, process.cpuUsage(used)];
  const times = { wall: wall / 1e3, cpu: (user + system) / 1e6 };
  console.log(JSON.stringify({ ...times, answer: plain(question, answer, size) }));
}
