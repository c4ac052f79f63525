// The board: its state, and the parts of the page that show it. packing.py sends the scene.

import { drawUsers } from "./bars.js";
import { drawBlocks, drawChannel, drawCursor, measure } from "./drawing.js";
import { button, html, say, setChildren, svg } from "./elements.js";
import { writeHead, writeKey } from "./heading.js";
import { listenToKeys, listenToPointer } from "./input.js";
import { drawMap } from "./map.js";
import { NO_BLOCK, assess, sameBlocks, unpacked } from "./scoring.js";
import { readout, status } from "./sentences.js";
import { fillRow, stripRow } from "./strips.js";

const HINT =
  "Drag along a row to give that user a block. Drag a block to move it, or its end to resize it.";
const TRY_IS_KEPT = "Your try is kept: Undo brings it back, with its settings.";
const USUAL_FONT_PX = 13;
const KEYS =
  "Arrow keys: choose a square. Shift + ← →: draw or resize. Alt + ← →: move the block. " +
  "Space: add or remove the square. Delete: clear the row.";

export class Board {
  /** `save` gets the scene's number and the blocks after each finished change. */
  constructor(host, save = () => {}) {
    this.save = save;
    this.history = []; // for Undo: earlier tries, each with the number of its scene
    this.cursor = { user: 0, k: 0 };
    this.layers = { channel: svg("g"), blocks: svg("g"), users: svg("g"), cursor: svg("g") };
    this.origin = svg("g", {}, Object.values(this.layers));
    this.drawing = svg("svg", { "aria-hidden": true }, this.origin);
    this.field = html("div", { class: "sb-field", tabindex: 0, role: "application" }, this.drawing);
    this.buttons = {
      copy: button("", () => this.replace(this.overlay.blocks)),
      undo: button("Undo", () => this.undo()),
      clear: button("Clear", () => this.replace(this.blocks.map(() => NO_BLOCK))),
    };
    for (const part of ["title", "score", "verdict", "why", "readout", "status", "note"])
      this[part] = html("span");
    for (const part of ["key", "strips", "map"]) this[part] = html("div", { class: `sb-${part}` });
    const total = html("span", {}, this.title, " ", html("b", {}, this.score));
    const remarks = html("strong", {}, html("div", {}, this.verdict), " ", this.why);
    const score = html("div", { class: "sb-score", role: "status" }, total, " ", remarks);
    const buttons = html("div", { class: "sb-buttons" }, Object.values(this.buttons));
    this.root = html(
      "div",
      // A "$" in a name is no formula. A click anywhere takes the focus, so that Ctrl + Z is ours.
      { class: "sb-board tex2jax_ignore mathjax_ignore", tabindex: -1 },
      html("div", { class: "sb-head" }, score, buttons),
      html("div", { class: "sb-readout", "aria-live": "polite" }, this.readout),
      this.key,
      this.field,
      this.strips,
      html("span", { class: "sb-status", role: "status" }, this.status),
      " ",
      this.note,
      this.map,
      html("div", { class: "sb-keys" }, KEYS),
    );
    host.append(this.root);
    listenToPointer(this);
    listenToKeys(this);
    const refit = () => requestAnimationFrame(() => this.fit());
    const watcher = new ResizeObserver(refit);
    watcher.observe(this.root);
    addEventListener("resize", refit);
    this.close = () => {
      watcher.disconnect();
      removeEventListener("resize", refit);
    };
  }

  /** Show a new problem. The method that lay over the old one stays, if it is still there. */
  load(scene, blocks) {
    if (!scene.returns) this.history = [];
    else if (this.scene && !sameBlocks(this.saved, this.scene.opening)) this.remember();
    const last = this.history.at(-1); // it may be the very try that has come back
    if (last?.number === scene.number && sameBlocks(last.blocks, blocks)) this.history.pop();
    this.scene = unpacked(scene);
    this.overlay = scene.methods.find(
      (method) => method.blocks && method.label === this.overlay?.label,
    );
    this.revealed = new Set(scene.open ? scene.methods : [this.overlay]);
    this.reports = new Map(scene.methods.map((m) => [m, m.blocks && assess(this.scene, m.blocks)]));
    this.blocks = this.saved = blocks;
    if (this.cursor.user >= scene.users || this.cursor.k >= scene.subchannels)
      this.cursor = { user: 0, k: 0 };
    this.field.setAttribute("aria-label", `${scene.description} ${KEYS}`);
    say(this.note, ["sb-note", scene.note]);
    this.rows = [null, ...scene.methods].map((method) => stripRow(this, method));
    this.strips.replaceChildren(...this.rows.slice(scene.table ? 0 : 1).map(({ node }) => node));
    this.fitted = null;
    this.fit();
  }

  fit() {
    // The drawing grows with the page's text, as in Presentation Mode.
    const zoom = parseFloat(getComputedStyle(this.root).fontSize) / USUAL_FONT_PX || 1;
    this.widthPx = this.root.clientWidth / zoom || this.widthPx || 900; // a hidden board has none
    const room = [this.widthPx, innerHeight / zoom];
    if (String(room) === this.fitted) return;
    this.fitted = String(room);
    const size = (this.size = measure(this.scene, ...room));
    this.root.classList.toggle("sb-narrow", size.narrow);
    this.map.classList.toggle("sb-beside", Boolean(size.map));
    for (const name of ["left", "width", "height"])
      this.root.style.setProperty(`--sb-${name}`, `${size[name] * zoom}px`);
    this.drawing.setAttribute("viewBox", `0 0 ${this.widthPx} ${size.height + 22}`);
    this.origin.setAttribute("transform", `translate(${size.left} 2)`);
    setChildren(this.layers.channel, drawChannel(this.scene, size));
    this.update();
  }

  put(user, block) {
    if (sameBlocks(this.blocks[user], block)) return this.point(this.cursor);
    this.blocks = this.blocks.with(user, block);
    this.update();
  }

  remember() {
    this.history.push({ number: this.scene.number, blocks: this.saved });
  }

  finish() {
    if (sameBlocks(this.blocks, this.saved)) return;
    this.remember();
    this.saved = this.blocks;
    this.save(this.scene.number, this.blocks);
    this.update();
  }

  replace(blocks) {
    this.blocks = blocks;
    this.finish();
  }

  /** Take blocks that Python, or another view of this board, has set. */
  adopt(blocks) {
    if (sameBlocks(blocks, this.saved)) return;
    this.remember();
    this.blocks = this.saved = blocks;
    this.update();
  }

  undo() {
    if (!this.history.length) return;
    const { number, blocks } = this.history.pop();
    if (number === this.scene.number) this.blocks = this.saved = blocks;
    this.save(number, blocks); // for another scene, Python now sends that scene
    this.update();
  }

  layOver(method) {
    this.overlay = this.overlay === method ? undefined : method;
    this.revealed.add(method);
    this.update();
  }

  /** Mark a square and tell about it, or with null stop doing so. */
  point(square) {
    this.pointing = Boolean(square);
    this.cursor = square ?? this.cursor;
    setChildren(this.layers.cursor, square && drawCursor(this.size, square));
    const { scene, history } = this;
    let hint = scene.table ? HINT : "";
    if (history.length && history.at(-1).number !== scene.number) hint = TRY_IS_KEPT;
    say(this.readout, square ? ["", readout(scene, this.mine, square)] : ["sb-soft", hint]);
    const map = scene.map && [scene.map.title, drawMap(scene, this.blocks, square?.user)];
    setChildren(this.map, map);
  }

  update() {
    const { scene, size, overlay } = this;
    const [mine, other] = [(this.mine = assess(scene, this.blocks)), this.reports.get(overlay)];
    // The playground opens on the optimum, which is not the student's try until it is changed.
    const untouched = scene.open && sameBlocks(this.blocks, scene.opening);
    setChildren(this.layers.blocks, drawBlocks(scene, size, mine, other));
    setChildren(this.layers.users, drawUsers(scene, size, mine, other));
    writeHead(this, untouched);
    writeKey(this);
    this.rows.forEach((row) => fillRow(this, row, untouched));
    say(this.status, untouched ? ["", scene.summary] : status(scene, mine));
    Object.assign(this.root.dataset, { score: mine.score, legal: mine.legal });
    this.point(this.pointing ? this.cursor : null);
  }
}
