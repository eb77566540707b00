// Shows one slide at a time. Its number is kept in the address, so that a reload keeps the place.
const slides = [...document.querySelectorAll(".slide")];
const notes = [...document.querySelectorAll(".notes")];
const STEPS = {
  ArrowRight: 1, ArrowDown: 1, PageDown: 1, " ": 1, Enter: 1, End: Infinity,
  ArrowLeft: -1, ArrowUp: -1, PageUp: -1, Backspace: -1, Home: -Infinity,
};
let current = 0;

function show(index) {
  current = Math.max(0, Math.min(slides.length - 1, index));
  for (const parts of [slides, notes]) {
    parts.forEach((part, at) => part.classList.toggle("current", at === current));
  }
  history.replaceState(null, "", `#${current + 1}`);
}

function followAddress() {
  show((parseInt(location.hash.slice(1)) || 1) - 1);
}

function fillWindow() {
  const aside = document.body.classList.contains("with-notes") ? notes[0].offsetWidth : 0;
  document.body.style.setProperty("--notes", `${aside}px`);
  document.body.style.setProperty("--scale", Math.min((innerWidth - aside) / 1280, innerHeight / 720));
}

// Fonts differ between machines, so only the browser can tell how large an exhibit may be.
function shrinkToFit(box) {
  let size = parseFloat(getComputedStyle(box).fontSize);
  while (size > 8 && (box.scrollHeight > box.clientHeight || box.scrollWidth > box.clientWidth)) {
    box.style.fontSize = `${--size}px`;
  }
}

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const letter = event.key.toLowerCase();
  if (event.key in STEPS) {
    event.preventDefault();
    show(current + STEPS[event.key]);
  } else if (letter === "n") {
    document.body.classList.toggle("with-notes");
    fillWindow();
  } else if (letter === "f") {
    if (document.fullscreenElement) document.exitFullscreen();
    else document.documentElement.requestFullscreen();
  }
});
document.documentElement.addEventListener("click", (event) => {
  if (event.target.closest("a, .notes") || String(getSelection())) return;
  show(current + (event.clientX < innerWidth / 4 ? -1 : 1));
});
addEventListener("hashchange", followAddress);
addEventListener("resize", fillWindow);
addEventListener("load", async () => {
  await MathJax.startup?.promise;
  document.querySelectorAll(".exhibit").forEach(shrinkToFit);
  document.body.classList.add("fitted");
});
fillWindow();
followAddress();
