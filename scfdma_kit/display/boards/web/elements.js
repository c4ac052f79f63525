// Small makers of HTML and SVG elements.

import { sizeOf } from "./scoring.js";

/** Lists may nest, and what is false is left out. A string is text, so no name can be markup. */
export function setChildren(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(Boolean));
}

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  setChildren(node, children);
  return node;
}

export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function rect(x, y, width, height, attributes) {
  return svg("rect", { x, y, width, height, ...attributes });
}

/** A rounded rectangle around a user's block. */
export function frame({ across, down }, user, block, inset, attributes) {
  const [dx, dy] = [Math.min(inset, across / 4), Math.min(inset, down / 4)];
  const [x, y] = [block[0] * across + dx, user * down + dy];
  const [width, height] = [sizeOf(block) * across - 2 * dx, down - 2 * dy];
  return rect(x, y, width, height, { rx: Math.min(5, down / 6), ...attributes });
}

/** The path of a cross with its middle at (x, y). */
export function cross(x, y, arm) {
  return `M${x - arm} ${y - arm}l${2 * arm} ${2 * arm}m0 ${-2 * arm}l${-2 * arm} ${2 * arm}`;
}

export function label(x, y, kind, text, attributes = {}) {
  return svg("text", { x, y, class: kind, ...attributes }, text);
}

const pen = document.createElement("canvas").getContext("2d");

/** The width of the longest of `texts`, in bold at 12 pixels. Fonts differ by a quarter. */
export function widestPx(texts) {
  pen.font = "bold 12px system-ui, sans-serif";
  return Math.max(0, ...texts.map((text) => pen.measureText(text).width));
}

export function button(text, action, attributes = {}) {
  const node = html("button", { type: "button", ...attributes }, text);
  node.addEventListener("click", action);
  return node;
}

/** Only a real change is written, since a screen reader speaks each one. */
export function say(node, [kind, text]) {
  node.className = kind;
  if (node.textContent !== text) node.textContent = text;
}
