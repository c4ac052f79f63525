// Mouse, touch and keyboard. They change the board with `put`, and end each change with `finish`.

import { clamp, clicked, dragged, grip, shifted, stretched } from "./editing.js";
import { NO_BLOCK } from "./scoring.js";

const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };
const POINTERS = { new: "crosshair", move: "grab", start: "ew-resize", stop: "ew-resize" };

export function listenToPointer(board) {
  const { field } = board;
  let drag = null;

  function locate(event) {
    const { users, subchannels, table } = board.scene;
    const box = field.querySelector(".sb-grid").getBoundingClientRect();
    const x = ((event.clientX - box.left) / box.width) * subchannels;
    const y = ((event.clientY - box.top) / box.height) * users;
    const user = clamp(Math.floor(y), 0, users - 1);
    const k = clamp(Math.floor(x), 0, subchannels - 1);
    const reach = (event.pointerType === "touch" ? 16 : 10) / (box.width / subchannels);
    const inside = x >= 0 && x < subchannels && y >= 0 && y < users;
    return { user, k, inside, held: table && inside && grip(board.blocks[user], x, reach) };
  }

  field.addEventListener("pointerdown", (event) => {
    const { user, k, held } = locate(event);
    if (!held || event.button !== 0 || drag) return;
    const { scene, blocks } = board;
    drag = { scene, user, held, from: k, block: blocks[user], id: event.pointerId };
    field.setPointerCapture(event.pointerId);
    board.point({ user, k });
  });

  field.addEventListener("pointermove", (event) => {
    const { user, k, inside, held } = locate(event);
    if (drag?.scene !== board.scene) drag = null; // Python sent another problem
    if (!drag) {
      field.style.cursor = POINTERS[held] ?? "";
      board.point(inside ? { user, k } : null);
    } else if (event.pointerId === drag.id && (drag.moved ||= k !== drag.from)) {
      board.cursor = { user: drag.user, k };
      board.put(drag.user, dragged(drag, k, board.scene.subchannels));
    }
  });

  function release(event) {
    if (event.pointerId !== drag?.id) return;
    if (drag.scene === board.scene) {
      if (event.type === "pointercancel")
        board.put(drag.user, drag.block); // the page scrolls
      else if (!drag.moved) board.put(drag.user, clicked(drag.block, drag.from));
      board.finish();
    }
    drag = null;
  }

  field.addEventListener("pointerup", release);
  field.addEventListener("pointercancel", release);
  field.addEventListener("pointerleave", (event) => {
    if (event.pointerType !== "touch") board.point(null);
  });
  field.addEventListener("click", (event) => {
    const button = event.target.closest(".sb-clear");
    if (!button) return;
    board.put(Number(button.dataset.user), NO_BLOCK);
    board.finish();
  });
}

export function listenToKeys(board) {
  const { field } = board;
  field.addEventListener("focus", () => {
    if (field.matches(":focus-visible")) board.point(board.cursor);
  });
  // In a notebook, a stray "d d" would delete the cell. Saving it and running it must still work.
  board.root.addEventListener("keydown", (event) => {
    if (event.key === "z" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      event.stopPropagation();
      return board.undo();
    }
    const forNotebook = event.key === "Escape" || (event.key === "Enter" && event.shiftKey);
    if (!forNotebook && !event.ctrlKey && !event.metaKey) event.stopPropagation();
  });
  field.addEventListener("blur", () => board.point(null));
  field.addEventListener("keydown", (event) => {
    if (!pressKey(board, event)) return;
    event.preventDefault();
    event.stopPropagation();
    board.finish();
    board.point(board.cursor);
  });
}

/** Whether the key means something to the board. */
function pressKey(board, { key, shiftKey, altKey, ctrlKey }) {
  const { users, subchannels, table } = board.scene;
  const { user, k } = board.cursor;
  const block = board.blocks[user];
  const steps = { ...ARROWS, Home: [0, -subchannels], End: [0, subchannels] }[key];
  if (steps) {
    const to = clamp(k + steps[1], 0, subchannels - 1);
    board.cursor = { user: clamp(user + steps[0], 0, users - 1), k: to };
    if (!table || !steps[1]) return true;
    if (shiftKey) board.put(user, stretched(block, k, to));
    else if (altKey || ctrlKey) board.put(user, shifted(block, steps[1], subchannels));
  } else if (!table) return false;
  else if (key === " ") board.put(user, clicked(block, k));
  else if (key === "Delete" || key === "Backspace") board.put(user, NO_BLOCK);
  else return false;
  return true;
}
