// Above the squares: the score, the buttons, and the key to the colours and markers.

import { html, say } from "./elements.js";
import { verdict } from "./sentences.js";
import { amount } from "./words.js";

/** `untouched`: the playground still shows its optimum. */
export function writeHead(board, untouched) {
  const { scene, mine, overlay, buttons } = board;
  say(board.why, [untouched ? "sb-bad" : "sb-bad sb-aside", scene.headline?.[2] ?? ""]);
  if (untouched) {
    // A scene that was saved by an earlier release has no headline.
    const { best, headline = [best?.label ?? "", amount(scene, best?.score ?? null)] } = scene;
    say(board.title, ["", headline[0]]);
    say(board.score, ["", headline[1]]);
    say(board.verdict, ["", ""]);
  } else {
    say(board.title, ["", `Your ${scene.scoreName}:`]);
    if (mine.score === null) say(board.score, ["sb-soft", "none"]);
    else say(board.score, [mine.faults.length ? "sb-void" : "", amount(scene, mine.score)]);
    say(board.verdict, verdict(scene, mine));
  }
  for (const node of Object.values(buttons)) node.hidden = !scene.table;
  buttons.copy.hidden ||= !overlay;
  buttons.copy.textContent = `Copy ${overlay?.label}`;
  buttons.undo.setAttribute("aria-disabled", !board.history.length);
  buttons.clear.setAttribute("aria-disabled", !mine.served.length);
}

export function writeKey(board) {
  const { scene, overlay, size } = board;
  const item = (symbol, text) => html("span", {}, html("i", { class: `sb-key-${symbol}` }), text);
  const ramp = html("i", { class: "sb-key-ramp" });
  ramp.style.background = `linear-gradient(to right, ${scene.palette})`;
  const scale = !size.numberPx && scene.shadeRange;
  const title = html("span", {}, scene.squaresTitle);
  const squares = [
    html("span", {}, title, scale && [`: ${scale[0]}`, ramp, scale[1]]),
    scene.snr?.some((row) => row.includes(null)) && html("span", {}, "╳ hole"),
    overlay && item("over", overlay.label),
  ];
  const bars = [
    html("span", {}, scene.barsTitle),
    scene.targets && item("target", "target"),
    overlay && item("marker", overlay.label),
  ];
  board.key.replaceChildren(html("div", {}, squares), size.narrow ? "" : html("div", {}, bars));
  const isCut = board.key.scrollWidth > board.key.clientWidth;
  if (isCut) title.textContent = scene.squaresTitle.replace(" of each subchannel", "");
}
