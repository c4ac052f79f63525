// Under the squares: a strip for the try and for each method, with its score.

import { button, frame, html, label, svg } from "./elements.js";
import { holds } from "./scoring.js";
import { amount, distance } from "./words.js";

/** The strip of one method, or with null that of the student's try. */
export function stripRow(board, method) {
  const strip = html("div", { class: "sb-strip" });
  const outcome = html("div", { class: "sb-outcome" });
  let name = html("b", {}, method?.label ?? "your try");
  if (method?.blocks) {
    const title = `Lay ${method.label} over the board, or take it away`;
    name = button(method.label, () => board.layOver(method), { title });
    strip.addEventListener("click", () => board.layOver(method));
  }
  const node = html("div", { class: "sb-row" }, name, strip, outcome);
  return { method, name, strip, outcome, node };
}

export function fillRow(board, { method, name, strip, outcome }, untouched) {
  const { scene } = board;
  const report = method ? board.reports.get(method) : board.mine;
  let cover = untouched && "change a block above";
  if (method)
    cover = method.blocks ? !board.revealed.has(method) && "hidden: click to show" : method.outcome;
  if (method?.blocks && scene.open && !report.served.length) cover = "nobody is served";
  if (method?.blocks) name.setAttribute("aria-pressed", method === board.overlay);
  if (cover) strip.replaceChildren(html("span", { class: "sb-soft" }, cover));
  else strip.replaceChildren(drawStrip(scene, board.size, report));
  if (!report || (!method && (untouched || !report.served.length)))
    return outcome.replaceChildren();
  if (method?.outcome.startsWith("failed")) {
    strip.classList.add("sb-partial");
    return outcome.replaceChildren(html("span", { class: "sb-bad" }, method.outcome));
  }
  if (scene.open && scene.needsTargets && !report.score) return outcome.replaceChildren();
  const gap = report.legal && scene.best ? distance(scene, report.score) : "";
  const equal = method?.isBest || !scene.best ? "" : scene.best.proved ? "optimal" : "equal";
  const remark = report.legal ? gap || equal : report.faults.length ? "not legal" : "not complete";
  const kind = report.faults.length ? "sb-bad" : "sb-soft";
  outcome.replaceChildren(
    html("span", {}, amount(scene, report.score)),
    html("span", { class: kind }, remark),
  );
}

/** An allocation along the band. Blocks carry their users' numbers. */
function drawStrip(scene, { across, width }, { served, clashes }) {
  const size = { across, down: 18 };
  const isShared = (k) => clashes.some(({ block }) => holds(block, k));
  const text = ([start, stop], words, fill) =>
    (stop - start) * across >= 7 * words.length + 1 &&
    label(((start + stop) / 2) * across, 9, "sb-number", words, { fill, "font-size": 12 });
  const blocks = served.map(({ user, block }) => {
    let [start, stop] = block; // the number stands on the part that no clash covers
    while (start < stop && isShared(start)) start += 1;
    while (start < stop && isShared(stop - 1)) stop -= 1;
    const number = text([start, stop], String(user), scene.inks[user]);
    return [frame(size, 0, block, 0.5, { fill: scene.colours[user] }), number];
  });
  const shared = clashes.map(({ block }) => [
    frame(size, 0, block, 1, { class: "sb-shared" }),
    text(block, "!", "white"),
  ]);
  return svg("svg", { viewBox: `0 0 ${width} 18`, "aria-hidden": true }, blocks, shared);
}
