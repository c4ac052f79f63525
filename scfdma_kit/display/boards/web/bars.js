// To the right of the squares: what each user gets.

import { clamp } from "./editing.js";
import { cross, label, rect, svg } from "./elements.js";
import { sizeOf } from "./scoring.js";
import { amount, rateOfTarget, rateParts } from "./words.js";

const BAR_PX = 64;

/** From a row to the place where its bar ends, between 0 and 1. Targets all stand at the middle. */
function barScale(scene) {
  if (scene.needsTargets) {
    const share = ({ user, rate }) =>
      scene.targets[user] ? rate / scene.targets[user] / 2 : Math.sign(rate);
    return (row) => clamp(share(row), 0, 1);
  }
  const [low, high] = [scene.valueRange[0], Math.max(scene.valueRange[1], scene.targets?.[0] ?? 0)];
  return ({ value }) => ((Number.isFinite(value) ? value : 0) - low) / (high - low || 1);
}

/** Beside each row: a button that clears it, a bar, and its figure or its fault. */
export function drawUsers(scene, size, mine, other) {
  const { narrow, down, width, textPx } = size;
  const [barX, scale] = [width + 26, barScale(scene)];
  const textX = narrow ? barX - 2 : barX + BAR_PX + 10;
  const along = (row) => barX + BAR_PX * scale(row);
  return mine.rows.map((row) => {
    const { user, refused } = row;
    const [y, half] = [(user + 0.5) * down, clamp(down / 4, 1, 6)];
    const [zero, end] = [along({ user, value: 0, rate: 0 }), along(row)];
    const bar = (x, length, look) => rect(x, y - half, length, 2 * half, { rx: 2, ...look });
    const colour = scene.colours[user];
    const target = scene.targets?.[user];
    const tick = along({ user, value: target, rate: target });
    const marker = other && sizeOf(other.rows[user].block) && along(other.rows[user]);
    const bars = [
      bar(barX, BAR_PX, { class: "sb-track" }),
      bar(Math.min(zero, end), Math.abs(end - zero), { fill: colour }),
      refused?.why === "too weak" &&
        bar(barX, along({ user, rate: refused.most }) - barX, { fill: "none", stroke: colour }),
      target && svg("path", { class: "sb-target", d: `M${tick} ${y - half - 2}v${2 * half + 4}` }),
      marker && svg("path", { class: "sb-marker", d: `M${marker - 5} ${y}l5 -5l5 5l-5 5z` }),
    ];
    const [kind, text] = userText(scene, row, mine.clashes, narrow);
    const clear = svg(
      "g",
      { class: "sb-clear", "data-user": user },
      svg("title", {}, "Clear this block"),
      rect(width + 2, user * down, 20, down),
      svg("circle", { cx: width + 12, cy: y, r: Math.min(7.5, down / 2 - 1) }),
      svg("path", { d: cross(width + 12, y, 2.5) }),
    );
    return [
      scene.table && sizeOf(row.block) && clear,
      !narrow && bars,
      down >= 10 && label(textX, y, `sb-figure ${kind}`, text, { "font-size": textPx }),
    ];
  });
}

function userText(scene, row, clashes, narrow) {
  const { user, block, value, rate } = row;
  const rateWords = (bps) => rateParts(scene, bps, 3).join(" ");
  if (clashes.some(({ users }) => users.includes(user))) return ["sb-bad", "! clash"];
  if (row.fault) {
    const short = row.missed ? rateWords(rate) : row.brief.replace(/forbidden (?=size)| block/, "");
    return ["sb-bad", `! ${narrow ? short : row.brief}`];
  }
  if (row.refused) return ["sb-bad", `! ${row.refused.why}`];
  if (row.waiting && !narrow)
    return ["sb-soft", `needs ${scene.targets ? rateWords(scene.targets[user]) : "a block"}`];
  if (row.waiting || (!sizeOf(block) && !value)) return ["sb-soft", "no block"];
  if (!scene.needsTargets)
    return ["", scene.weights ? rateParts(scene, value)[0] : amount(scene, value)];
  if (scene.unit === "W") return ["", `✓ ${narrow ? "" : "sends "}${amount(scene, value)}`];
  return ["", `✓ ${narrow ? rateWords(rate) : rateOfTarget(scene, rate, scene.targets[user])}`];
}
