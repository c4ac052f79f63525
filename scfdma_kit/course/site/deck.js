// Show one slide at a time, and each slide a step at a time. The address keeps the place.

const slides = [...document.querySelectorAll("section")];
const steps = [...document.querySelectorAll(".step")];
const MOVES = { ArrowRight: 1, ArrowDown: 1, " ": 1, ArrowLeft: -1, ArrowUp: -1 };
const CLICKER = { PageDown: 1, PageUp: -1 };
const TAP_PX = 10, SWIPE_PX = 40; // a finger that moves less taps, and one that moves more swipes
let place = 0;
let finger = null; // where a touch began, if it may move the slides

function go(to) {
  place = Math.max(0, Math.min(steps.length - 1, to));
  const slide = steps[place].parentElement;
  const number = slides.indexOf(slide) + 1;
  steps.forEach((step, n) => step.classList.toggle("shown", step.parentElement === slide && n <= place));
  for (const each of slides) each.inert = each !== slide;
  const more = steps[place + 1]?.parentElement === slide ? " …" : "";
  document.getElementById("place").value = `${number} / ${slides.length}${more}`;
  history.replaceState(null, "", `#${number}`);
}

function goToAddress() {
  const slide = slides[Number(location.hash.slice(1)) - 1] ?? slides[0];
  go(steps.indexOf(slide.firstElementChild));
}

// Each slide shrinks until it fits the height of a printed page, which no screen falls short of.
function fitSlides() {
  const isTooWide = (part) => part.scrollWidth > part.clientWidth + 1;
  for (const slide of slides) {
    const parts = [slide, ...slide.querySelectorAll(".step > *, pre")];
    const spills = () => slide.scrollHeight > slide.clientHeight + 1 || parts.some(isTooWide);
    slide.style.cssText = "height: 22.5rem";
    for (let n = 1; n < 80 && spills(); n++) slide.style.setProperty("--em", `${0.97 ** n}rem`);
    slide.style.height = "";
  }
}

// A board that has the focus keeps the arrows, but never a clicker's keys.
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "Escape") return document.activeElement.blur();
  const taken = event.target.closest(event.key === " " ? ".board, button" : ".board");
  const moves = { ...MOVES, Home: -steps.length, End: steps.length };
  const move = CLICKER[event.key] ?? (taken ? 0 : moves[event.key]);
  if (!move) return;
  event.preventDefault();
  go(place + move);
}

// A finger is left alone while it pinches, pans a zoomed slide, selects text or uses a control.
function onTouchStart({ touches, target }) {
  const busy = touches.length > 1 || visualViewport.scale > 1.01 || !getSelection().isCollapsed;
  finger = busy || target.closest(".board, a, button, details") ? null : touches[0];
}

function onTouchEnd(event) {
  if (!finger || !getSelection().isCollapsed) return;
  const { clientX, clientY } = event.changedTouches[0];
  const right = clientX - finger.clientX, down = clientY - finger.clientY;
  if (Math.hypot(right, down) < TAP_PX) {
    event.preventDefault(); // or the tap would also click on what the next step shows there
    go(place + 1);
  } else if (Math.abs(right) > Math.max(SWIPE_PX, 2 * Math.abs(down))) go(place - Math.sign(right));
}

addEventListener("touchstart", onTouchStart);
addEventListener("touchend", onTouchEnd);
addEventListener("keydown", onKey, { capture: true });
for (const event of ["resize", "toggle", "typeset"]) addEventListener(event, fitSlides, true);
addEventListener("hashchange", goToAddress);
// After play with a mouse or a finger, the arrows must move the slides again.
addEventListener("pointerup", () => setTimeout(() => document.activeElement.blur()));
document.getElementById("back").addEventListener("click", () => go(place - 1));
document.getElementById("on").addEventListener("click", () => go(place + 1));
goToAddress();
