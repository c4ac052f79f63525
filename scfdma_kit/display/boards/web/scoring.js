// Look blocks up in Python's table, add the entries, and name each fault. No radio model is here.
// A block is [start, stop], as in Python's range, and [0, 0] is no block.

import { blockName, listed, rateOfTarget, userName } from "./words.js";

export const NO_BLOCK = [0, 0];

export function sizeOf([start, stop]) {
  return stop - start;
}

export function holds([start, stop], k) {
  return start <= k && k < stop;
}

export function sameBlocks(first, second) {
  return JSON.stringify(first) === JSON.stringify(second);
}

/** The scene that Python sent, with its tables decoded. */
export function unpacked(scene) {
  function decode(base64, Numbers) {
    if (!base64) return null;
    const letters = atob(base64);
    const bytes = new Uint8Array(letters.length).map((_, place) => letters.charCodeAt(place));
    return new Numbers(bytes.buffer);
  }
  const [table, rates] = [decode(scene.table, Float64Array), decode(scene.rates, Float32Array)];
  return { waits: scene.refused, ...scene, table, rates }; // `refused` is from earlier releases
}

/** Where a table holds this user and block: `column_of` in patterns.py. */
export function placeOf({ subchannels }, user, block) {
  const size = sizeOf(block);
  const column = size && 1 + ((size - 1) * (2 * subchannels - size + 2)) / 2 + block[0];
  return user * ((subchannels * (subchannels + 1)) / 2 + 1) + column;
}

/** A row for each user, the score, and the faults. */
export function assess(scene, blocks) {
  // A cell that is too large to play comes with no table, only with the entries of each method.
  const method = scene.methods.find((other) => sameBlocks(other.blocks, blocks));
  const rows = blocks.map((block, user) => {
    const place = placeOf(scene, user, block);
    const value = scene.table ? scene.table[place] : (method?.values[user] ?? Infinity);
    const rate = scene.table ? scene.rates?.[place] : method?.rates?.[user];
    const row = { user, block, value, rate: rate ?? (scene.needsTargets ? 0 : value) };
    const reason = !sizeOf(block) && scene.waits?.[user];
    row.refused = reason && !hasFreeBlock(scene, blocks, user) && reason;
    return Object.assign(row, Number.isFinite(value) ? {} : whyForbidden(scene, row));
  });
  const served = rows.filter(({ block }) => sizeOf(block));
  const clashes = clashesOf(scene, blocks);
  const faults = [...clashes, ...rows.filter((row) => row.fault)].map(({ fault }) => fault);
  // If not everyone can be served, a try must serve as many as can be, whoever they are.
  const missing = scene.mostServed
    ? scene.mostServed - served.length
    : rows.filter((row) => row.waiting).length;
  const score = rows.reduce((sum, { value }) => sum + (Number.isFinite(value) ? value : 0), 0);
  const legal = !faults.length && !missing;
  // A forbidden block has no entry to add.
  const isScored = !rows.some((row) => row.fault);
  return { rows, served, clashes, faults, missing, legal, score: isScored ? score : null };
}

/** Whether the table allows this user a block on subchannels that nobody holds. */
function hasFreeBlock(scene, blocks, user) {
  if (!scene.table) return false;
  const free = scene.shades[0].map((_, k) => !blocks.some((block) => holds(block, k)));
  for (const start of free.keys())
    for (let last = start; free[last]; last++)
      if (Number.isFinite(scene.table[placeOf(scene, user, [start, last + 1])])) return true;
  return false;
}

/** `fault` is a sentence, `brief` fits beside the row, and `at` is the subchannel to mark. */
function whyForbidden(scene, { user, block, rate }) {
  const [who, size, at] = [userName(scene, user), sizeOf(block), block[1] - 1];
  if (!size) return { waiting: true };
  const hole = scene.snr?.[user].findIndex((snr, k) => snr === null && holds(block, k)) ?? -1;
  if (hole >= 0) {
    return { at: hole, brief: "hole", fault: `Hole: ${who} cannot use subchannel ${hole}.` };
  }
  if (scene.sizes && !scene.sizes.includes(size)) {
    const smaller = scene.sizes.findLast((n) => n < size);
    const larger = scene.sizes.find((n) => n > size);
    const near = [smaller, larger].filter(Boolean).join(" or ");
    const fault = `Forbidden size: ${who} has a block of ${size}. Try ${near}.`;
    return { at, brief: `forbidden size ${size}`, fault };
  }
  if (scene.needsTargets) {
    const brief = rateOfTarget(scene, rate, scene.targets[user]);
    return { at, brief, missed: true, fault: `Missed target: ${who} carries ${brief}.` };
  }
  const fault = `Forbidden block: the table does not let ${who} take ${blockName(block)}.`;
  return { at, brief: "forbidden block", fault };
}

/** Each run of subchannels that the same two or more users hold. */
function clashesOf(scene, blocks) {
  const runs = [];
  for (let k = 0; k < scene.subchannels; k++) {
    const users = [...blocks.keys()].filter((user) => holds(blocks[user], k));
    const last = runs.at(-1);
    if (last?.block[1] === k && String(last.users) === String(users)) last.block[1] += 1;
    else if (users.length > 1) runs.push({ users, block: [k, k + 1] });
  }
  for (const run of runs) {
    const who = listed(run.users.map((user) => userName(scene, user)));
    run.fault = `Clash: ${who} share ${blockName(run.block)}.`;
  }
  return runs;
}
