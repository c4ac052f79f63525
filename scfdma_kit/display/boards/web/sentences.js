// What the board says about a try: its verdict, its faults, and the square pointed at.

import { placeOf, sizeOf } from "./scoring.js";
import {
  amount,
  blockName,
  capital,
  compared,
  distance,
  figures,
  listed,
  plural,
  rateParts,
  userName,
  waitWords,
} from "./words.js";

const MOST_FAULTS = 2;

/** [kind, text]: how the try stands against the optimum, or before a try the goal. */
export function verdict(scene, mine) {
  if (!mine.served.length && !scene.infeasible) return ["sb-soft", scene.goal];
  if (mine.faults.length) return ["sb-bad", "! Not legal"];
  if (scene.infeasible) return ["sb-bad", "Infeasible: no legal allocation exists"];
  if (!scene.best)
    return ["sb-soft", `${mine.legal ? "Legal" : "Not complete"}. The search ran out of time`];
  if (mine.missing) return ["sb-soft", `${plural(mine.missing, "more user")} to serve`];
  const gap = distance(scene, mine.score);
  if (gap) return ["", `${gap} the ${scene.best.label}`];
  return ["sb-good", scene.best.proved ? "★ Optimal" : "Equal to the best found"];
}

/** [kind, text] under the strips: the faults, or else how the try stands against the methods. */
export function status(scene, mine) {
  if (mine.faults.length) {
    const more = mine.faults.length - MOST_FAULTS;
    const rest = more > 0 ? [`And ${plural(more, "more fault")}.`] : [];
    return ["sb-bad", [...mine.faults.slice(0, MOST_FAULTS), ...rest].join(" ")];
  }
  if (scene.mostServed && mine.missing)
    return ["", `At most ${scene.mostServed} of the ${scene.users} users can be served.`];
  if (!mine.legal || !mine.served.length) return ["", ""];
  const rivals = scene.methods.filter((method) => !method.isBest && method.score !== null);
  const parts = ["worse than", "equal to", "better than"].map((words, place) => {
    const those = rivals.filter(({ score }) => compared(scene, mine.score, score) === place - 1);
    return those.length && `${words} ${listed(those.map(({ label }) => label))}`;
  });
  const standing = parts.filter(Boolean).toReversed().join("; ");
  return [
    parts[2] && !parts[0] ? "sb-good" : "",
    `✓ Your try is legal${standing && `, and ${standing}`}.`,
  ];
}

/** The square under the pointer or the keyboard's cursor, and what its user's block is worth. */
export function readout(scene, mine, { user, k }) {
  const { block, value, rate, brief, missed, refused } = mine.rows[user];
  const square = scene.snr || scene.table ? `: ${squareWords(scene, user, k)}` : "";
  const place = `${capital(userName(scene, user))}, subchannel ${k}${square}.`;
  if (refused) return `${place} It waits: ${waitWords(scene, user)}.`;
  if (!sizeOf(block)) return `${place} No block.`;
  const carried = `carries ${rateParts(scene, rate).join(" ")}`;
  let worth = `${scene.maximise ? "is worth" : "costs"} ${amount(scene, value)}`;
  if (missed) worth = `carries only ${brief}`;
  else if (brief) worth = `is not legal: ${brief}`;
  else if (scene.unit === "W" && scene.snr) worth = `needs ${amount(scene, value)}`;
  else if (scene.weights) worth = `${carried} and ${worth}`;
  else if (scene.snr) worth = carried;
  else if (scene.holdsRates) worth = `carries ${amount(scene, value)}`;
  return `${place} The block on ${blockName(block)} ${worth}.`;
}

function squareWords(scene, user, k) {
  if (scene.snr) {
    const snr = scene.snr[user][k];
    return snr === null ? "a hole" : `SNR ${figures(snr)} dB`;
  }
  const alone = scene.table[placeOf(scene, user, [k, k + 1])];
  return Number.isFinite(alone) ? `${amount(scene, alone)} alone` : "forbidden alone";
}
