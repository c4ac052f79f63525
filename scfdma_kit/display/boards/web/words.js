// Numbers and sentences, as the board shows them.

const PREFIXES = ["f", "p", "n", "µ", "m", "", "k", "M", "G"];

export function figures(value, digits = 4) {
  return String(Number(value.toPrecision(digits))).replace("-", "−");
}

export function plural(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** [number, unit], with an SI prefix. */
function prefixed(exact, unit, digits) {
  const value = Number(exact.toPrecision(digits));
  const power = value ? Math.floor(Math.log10(Math.abs(value)) / 3) : 0;
  const prefix = PREFIXES[power + 5];
  if (prefix === undefined) return [figures(value), unit];
  return [figures(value / 1000 ** power), prefix + unit];
}

/** [number, unit] of a rate. A board that is added up by hand keeps to one unit. */
export function rateParts(scene, bps, digits = 4) {
  if (!scene.rateUnit) return prefixed(bps, "bit/s", digits);
  const value = bps / scene.rateUnit.bps;
  return [value >= 1000 ? String(Math.round(value)) : figures(value, digits), scene.rateUnit.name];
}

/** An entry of the table, or a sum of entries. */
export function amount(scene, value) {
  if (value === null) return "no score";
  if (scene.unit === "subchannels") return plural(Number(value.toPrecision(7)), "subchannel");
  if (scene.unit === "bit/s")
    return rateParts(scene, value).join(scene.weights ? " weighted " : " ");
  if (scene.takesPrefix) return prefixed(value, scene.unit, 4).join(" ");
  return `${figures(value, 7)} ${scene.unit}`.trim();
}

/** "12 of 16 kbit/s" */
export function rateOfTarget(scene, bps, targetBps) {
  const same = (digits) => bps.toPrecision(digits) === targetBps.toPrecision(digits);
  const digits = bps < targetBps && same(3) && !same(6) ? 6 : 3; // a near miss must not look met
  const [rate, unit] = rateParts(scene, bps, digits);
  const target = rateParts(scene, targetBps, digits);
  return `${unit === target[1] ? rate : `${rate} ${unit}`} of ${target.join(" ")}`;
}

/** Why a user must wait. */
export function waitWords(scene, user) {
  const { why, most, shortest = 1 } = scene.waits[user];
  if (why === "no room")
    return `it needs at least ${plural(shortest, "subchannel")}; no free block is enough`;
  return `even alone it reaches only ${rateOfTarget(scene, most, scene.targets[user])}`;
}

export function userName(scene, user) {
  return scene.names ? `user ${user} (${scene.names[user]})` : `user ${user}`;
}

export function blockName([start, stop]) {
  return stop - start === 1 ? `subchannel ${start}` : `subchannels ${start}-${stop - 1}`;
}

export function capital(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function listed(items) {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

/** How far `score` is from the best one: "12.5% below". Empty if they are equal. */
export function distance(scene, score) {
  const best = scene.best.score;
  if (compared(scene, score, best) === 0) return "";
  const side = score < best ? "below" : "above";
  const gap = Math.abs(score - best);
  if (best <= 0 || score < 0 || scene.unit === "subchannels") {
    return `${scene.unit === "subchannels" ? figures(gap) : amount(scene, gap)} ${side}`;
  }
  const percent = (100 * gap) / best;
  if (percent >= 1000) return `${figures(score / best, 3)} times`;
  return `${percent < 0.1 ? "under 0.1" : percent.toFixed(1)}% ${side}`;
}

/** 1 if `score` is better than `other`, -1 if it is worse, and 0 if only rounding parts them. */
export function compared(scene, score, other) {
  if (Math.abs(score - other) <= 1e-9 * Math.max(Math.abs(other), scene.scale)) return 0;
  return score > other === scene.maximise ? 1 : -1;
}
