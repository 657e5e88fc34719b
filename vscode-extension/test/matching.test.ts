import * as assert from "node:assert/strict";
import { test } from "node:test";
import { concreteLine, type Item, itemAt } from "../src/matching";

function item([line, character, endLine, endCharacter]: [number, number, number, number], first: number, last: number): Item {
  return {
    source: { start: { line, character }, end: { line: endLine, character: endCharacter } },
    concrete: { start: { line: first, character: 0 }, end: { line: last, character: 0 } },
  };
}

// 1  while p do
// 2    x := 1; y := 2; # why
// 3
// 4    skip
// 5  od;
const ITEMS = [item([1, 2, 5, 4], 1, 9), item([2, 4, 2, 10], 2, 2), item([2, 12, 2, 18], 3, 6), item([4, 4, 4, 8], 8, 8)];

void test("the cursor belongs to the innermost item on its line", () => {
  const cursors = [[0, 0], [1, 0], [2, 0], [2, 11], [2, 13], [2, 23], [3, 0], [5, 5]] as const;
  const found = cursors.map(([line, character]) => ITEMS.indexOf(itemAt(ITEMS, { line, character })!));
  assert.deepEqual(found, [-1, 0, 1, 1, 2, 2, 0, 0]);
});

void test("lines are matched from the nearest item above", () => {
  assert.deepEqual([0, 1, 2, 4, 5, 6].map((line) => concreteLine(ITEMS, line)), [0, 1, 2, 8, 9, 10]);
});
