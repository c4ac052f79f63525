// The squares, and the blocks and faults on them.

import { clamp } from "./editing.js";
import { cross, frame, label, rect, svg, widestPx } from "./elements.js";
import { MAP_PX } from "./map.js";
import { sizeOf } from "./scoring.js";
import { figures, waitWords } from "./words.js";

const AROUND_PX = 450; // of the window's height: Jupyter's bars, the controls, heading and strips

/** Sizes in pixels of text at its usual size. `x` and `y` start at the squares' top left corner. */
export function measure(scene, widthPx, windowPx) {
  const narrow = widthPx < 620;
  const map = scene.map && widthPx >= Math.max(700, 450 + 7 * scene.subchannels);
  const names = widestPx([...scene.shades.keys()].map((user) => rowName(scene, user))) + 12;
  const buttons = Math.min(widestPx(scene.methods.map((method) => method.label)) + 20, 200);
  const left = narrow ? 24 : Math.ceil(Math.max(100, buttons, names + (map ? MAP_PX : 0)));
  const right = narrow ? 104 : scene.open && !scene.weights ? 250 : 270;
  const across = clamp((widthPx - left - right) / scene.subchannels, 0.3, 84);
  const least = !scene.table ? 3 : matchMedia("(pointer: coarse)").matches ? 24 : 10;
  const wanted = clamp(18 * scene.users, scene.open ? 260 : 176, 560);
  const room = Math.min(wanted, Math.max(windowPx - AROUND_PX, 180));
  const most = Math.max(room / scene.users, scene.numbers ? 28 : least);
  const down = Math.floor(Math.min(most, 44));
  const [width, height] = [across * scene.subchannels, down * scene.users];
  const size = { narrow, map, left, across, down, width, height, textPx: Math.min(12, down) };
  return { ...size, ...numberSizes(scene, size) };
}

/** A block's `line` and the dashed frame inside it must leave room for the longest number. */
function numberSizes(scene, { across, down }) {
  const ems = scene.numbers ? widestPx(scene.numbers.flat()) / 12 : 0;
  const line = clamp(Math.min(down / 8, across / Math.max(5, 7 * ems)), down < 13 ? 1.5 : 2, 4);
  const fitsPx = Math.min(17, (across - 2 * (line + 3)) / ems);
  return { line, numberPx: scene.numbers && fitsPx >= 7 ? fitsPx : 0 };
}

function rowName(scene, user) {
  const weight = scene.weights ? ` ×${figures(scene.weights[user], 3)}` : "";
  if (!scene.names) return `user ${user}${weight}`;
  const letters = [...scene.names[user]];
  const name = letters.length > 18 ? [...letters.slice(0, 13), "…", ...letters.slice(-4)] : letters;
  return `${user} ${name.join("")}${weight}`;
}

/** All that stays the same while the student plays. */
export function drawChannel(scene, size) {
  const { across, down, width, height } = size;
  const gap = Math.min(across, down) >= 12 ? 1 : 0;
  const paths = scene.palette.map(() => []); // one path for each colour is far quicker to draw
  const holes = [];
  const [w, h] = [across - gap, down - gap];
  const arm = Math.min(w, h) * 0.3;
  scene.shades.forEach((row, user) =>
    row.forEach((shade, k) => {
      const [x, y] = [k * across, user * down];
      if (scene.snr?.[user][k] === null) holes.push(cross(x + w / 2, y + h / 2, arm));
      else paths[shade].push(`M${x} ${y}h${w}v${h}h${-w}z`);
    }),
  );
  return [
    rect(0, 0, width, height, { class: "sb-grid" }),
    paths.map((d, shade) =>
      svg("path", { d: d.join(""), fill: scene.palette[shade], class: "sb-heat" }),
    ),
    svg("path", { d: holes.join(""), class: "sb-hole" }),
    drawAxes(scene, size),
  ];
}

/** These go above the blocks, whose frames would hide them. */
function drawNumbers(scene, { across, down, numberPx }) {
  const look = { fill: "#1f2933", "font-size": numberPx };
  const number = (text, user, k) =>
    scene.snr?.[user][k] !== null &&
    label((k + 0.5) * across, (user + 0.5) * down, "sb-number", text, look);
  return numberPx && scene.numbers.map((row, user) => row.map((text, k) => number(text, user, k)));
}

function drawAxes(scene, { narrow, across, down, height }) {
  const every = Math.ceil(10 / down);
  const users = [...scene.shades.keys()].filter((user) => user % every === 0);
  const step = [1, 2, 5, 10, 20, 50, 100].find(
    (n) => n * across >= (scene.subchannels > 100 ? 30 : 22),
  );
  const ticks = [...scene.shades[0].keys()].filter((k) => k % step === 0);
  const font = { "font-size": Math.min(12, every * down) };
  const name = (user) => (narrow ? String(user) : rowName(scene, user));
  return [
    users.map((user) => [
      label(-11, (user + 0.5) * down, "sb-end", name(user), font),
      rect(-7, user * down + 1, 4, down - 2, { rx: 2, fill: scene.colours[user] }),
    ]),
    ticks.map((k) => label((k + 0.5) * across, height + 11, "sb-tick", String(k))),
    !narrow && label(-11, height + 11, "sb-end sb-soft", "subchannel"),
  ];
}

/** The try, its faults, and the method that lies over it (`other`, which may be undefined). */
export function drawBlocks(scene, size, mine, other) {
  const { across, down, line } = size;
  const blocks = mine.served.map(({ user, block }) => {
    const colour = scene.colours[user];
    const grips = block.map((edge, end) => {
      const x = edge * across + (end ? -line : line);
      return `M${x} ${(user + 0.32) * down}v${0.36 * down}`;
    });
    return [
      frame(size, user, block, line / 2, { class: "sb-halo", "stroke-width": line + 2 }),
      frame(size, user, block, line / 2, {
        class: "sb-block",
        fill: colour,
        stroke: colour,
        "fill-opacity": size.numberPx ? 0 : down < 13 ? 0.8 : 0.45,
        "stroke-width": line,
      }),
      scene.table &&
        across * sizeOf(block) >= 44 &&
        down >= 18 &&
        svg("path", { d: grips.join(""), class: "sb-grip", stroke: colour }),
    ];
  });
  const laidOver = other?.served.map(({ user, block }) =>
    ["sb-halo", "sb-over"].map((kind, top) =>
      frame(size, user, block, line + 1.3, { class: kind, "stroke-width": top ? 1.8 : 3, rx: 1 }),
    ),
  );
  const veils = mine.rows.filter((row) => row.refused).map((row) => drawVeil(scene, size, row));
  return [veils, blocks, laidOver, drawNumbers(scene, size), drawFaults(size, mine)];
}

/** The row of a user who waits fades out, and says why. */
function drawVeil(scene, { down, width, textPx }, { user, refused }) {
  const text = [`waits: ${waitWords(scene, user)}`, `waits: ${refused.why}`, "waits"].find(
    (words) => (widestPx([words]) * textPx) / 12 < width,
  );
  return [
    rect(0, user * down, width, down, { class: "sb-veil" }),
    text &&
      down >= 10 &&
      label(width / 2, (user + 0.5) * down, "sb-waits", text, { "font-size": textPx }),
  ];
}

function drawFaults({ across, down, numberPx }, { rows, clashes }) {
  const radius = clamp(down / (numberPx ? 6 : 2.8), 5.5, 8);
  const badge = (user, k) => {
    // In the corner, the square's number can still be read.
    const x = numberPx ? (k + 1) * across - radius + 1 : (k + 0.5) * across;
    const y = numberPx ? user * down + radius - 1 : (user + 0.5) * down;
    const disc = svg("circle", { cx: x, cy: y, r: radius });
    return svg("g", { class: "sb-badge" }, disc, label(x, y, "", "!"));
  };
  const shared = clashes.map(({ users, block }) =>
    users.map((user) => [
      frame({ across, down }, user, block, 0, { class: "sb-clash", rx: 3 }),
      badge(user, block[1] - 1),
    ]),
  );
  return [shared, rows.map((row) => row.fault && badge(row.user, row.at))];
}

export function drawCursor(size, { user, k }) {
  return ["sb-halo", "sb-cursor"].map((kind, top) =>
    frame(size, user, [k, k + 1], -1, { class: kind, "stroke-width": top ? 1.5 : 3.5, rx: 2 }),
  );
}
