// Which frame is shown, and the controls that change it. Nothing here knows a bijection.
// The page may be pasted into another, so the player lives in a shadow root and declares no global.

if (document.readyState === "loading") await new Promise((go) => addEventListener("DOMContentLoaded", go));
const host = [...document.querySelectorAll(".dary-fp-player")].find((each) => !each.shadowRoot);
const root = host.attachShadow({ mode: "open" });
const template = host.querySelector("template");
root.append(template.content.cloneNode(true));
host.replaceChildren(template); // which stays, so that a browser can still save the page
const isAlone = host.parentNode === document.body && document.body.childElementCount === 2;
if (isAlone) {
  document.body.style.margin = 0;
  host.style.cssText = "height: 100vh; height: 100dvh"; // the second leaves out a phone's toolbars
}

const $ = (id) => root.getElementById(id);
const data = JSON.parse($("data").textContent);
const { frames, texts } = data;
const last = frames.length - 1;
const GLIDE = 700; // milliseconds at normal speed
const REST = 500;
const READING = 45; // milliseconds for a character, at the slow speed
const calm = matchMedia("(prefers-reduced-motion: reduce)");

let current = last;
let isOpening = last > 0; // the page opens on the last tree, and goes forwards from it to the first
let glide = null; // the frame that the nodes are coming from, and when they left it
let animation = 0;
let timer = null;
let shownAt = 0; // when the current frame came
let isBackwards = false; // whether it came by undoing a stage
let isPointing = false; // since the mouse or a finger was used here, nobody has pressed Tab

const frameOf = (k) => frames.findIndex((frame) => frame.k === k);
const slowness = () => Number($("speed").value);

// What is said: a heading, the short facts, and a sentence or two.

const forwards = (frame) => [frame.title, frame.caption, texts[frame.done]];
const backwards = (frame) => [texts[frame.undoing], frame.caption, texts[frame.undone]];
const opening = (frame) => [
  "The tree that will be grown",
  frame.caption,
  "Press Play to see it grow, or › to go one stage at a time. Help says why random steps give uniform trees.",
];

function write(box, words) {
  box.querySelectorAll("strong, span, p + p").forEach((element, i) => (element.textContent = words[i]));
}

function makeRoomForTheLongestWords() {
  const all = [opening(frames[last]), ...frames.map(forwards), ...frames.slice(0, -1).map(backwards)];
  const longest = (length) => [...all].sort((a, b) => length(b) - length(a)).slice(0, 20);
  const heading = ([title, caption]) => title.length + caption.length;
  for (const words of [...longest(heading), ...longest((each) => each[2].length)]) {
    const copy = Object.assign(document.createElement("div"), { className: "room" });
    copy.innerHTML = "<p><strong></strong> <span></span></p><p></p>";
    write($("words").appendChild(copy), words);
  }
}

/** Draw the current frame. If the picture is resized in a glide, that goes on at the new size. */
function draw() {
  const box = $("picture").getBoundingClientRect();
  const room = { width: Math.max(120, box.width), height: Math.max(120, box.height) };
  const arranged = arrange(data, frames[current], room);
  const { nodes } = arranged;
  const place = build($("picture"), frames[current], arranged, data.palette);
  const before = glide ? arrange(data, frames[glide.from], room).nodes : [];
  const starts = startingPlaces(before, nodes, glide?.from < current);
  const ends = nodes.map(({ x, y }) => ({ x, y }));
  const tick = () => {
    const time = glide ? Math.min(1, (performance.now() - glide.began) / (GLIDE * slowness())) : 1;
    const left = 1 - time * time * (3 - 2 * time);
    nodes.forEach((node, i) => {
      const start = starts[i] ?? ends[i];
      node.x = ends[i].x + left * (start.x - ends[i].x);
      node.y = ends[i].y + left * (start.y - ends[i].y);
    });
    place();
    if (time < 1) animation = requestAnimationFrame(tick);
    else glide = null;
  };
  cancelAnimationFrame(animation);
  tick();
}

function updateControls() {
  const { k } = frames[current];
  const isATree = current === frameOf(k);
  const arrow = isBackwards ? "←" : "→";
  $("step").textContent = isATree ? `step ${k} of ${frames[last].k}` : `step ${k} ${arrow} ${k + 1}`;
  $("slider").value = k;
  // A button that was really disabled would lose the keyboard's focus.
  for (const id of ["back", "previous-step"]) $(id).setAttribute("aria-disabled", current === 0);
  for (const id of ["forward", "next-step"]) $(id).setAttribute("aria-disabled", current === last && !isOpening);
}

/** Go to a frame. From a neighbour the nodes glide, and one stage back tells how it is undone. */
function show(index) {
  if (index < 0 || index > last || (index === current && !isOpening)) return;
  const from = current;
  const isNeighbour = Math.abs(index - from) === 1;
  // Going back to a plain tree ends a Reduce, but only if a stage has just been undone.
  isBackwards = index === from - 1 && (isBackwards || index !== frameOf(frames[index].k));
  shownAt = performance.now();
  current = index;
  isOpening = false;
  glide = isNeighbour && !calm.matches ? { from, began: performance.now() } : null;
  write($("status"), (isBackwards ? backwards : forwards)(frames[index]));
  updateControls();
  draw();
}

function pause() {
  clearTimeout(timer);
  timer = null;
  $("play").textContent = "Play";
  $("status").setAttribute("aria-live", "polite");
}

function play() {
  $("status").setAttribute("aria-live", "off"); // a screen reader could not keep up
  show(current === last ? 0 : current + 1);
  if (current === last) return pause();
  $("play").textContent = "Pause";
  awaitTheNextFrame();
}

/** Set the timer by the present speed, which may have changed since the current frame came. */
function awaitTheNextFrame() {
  const reading = slowness() > 1 ? READING * $("sentence").textContent.length : 0;
  const due = shownAt + Math.max(reading, (GLIDE + REST) * slowness());
  clearTimeout(timer);
  timer = setTimeout(play, due - performance.now());
}

const goTo = (index) => () => {
  pause();
  show(index());
};
const actions = {
  play: () => (timer === null ? play() : pause()),
  back: goTo(() => current - 1),
  forward: goTo(() => (isOpening ? 0 : current + 1)),
  "previous-step": goTo(() => frameOf(frames[Math.max(0, current - 1)].k)),
  "next-step": goTo(() => (isOpening ? 0 : frameOf(frames[current].k + 1))),
};
const keys = {
  " ": actions.play,
  ArrowLeft: actions.back,
  ArrowRight: actions.forward,
  PageUp: actions.back,
  PageDown: actions.forward,
  ArrowDown: actions["previous-step"],
  ArrowUp: actions["next-step"],
  Home: goTo(() => 0),
  End: goTo(() => last),
};

/** Whether the key is one that the browser, or a control that was reached by Tab, has a use for. */
function isTaken(event) {
  const target = event.composedPath()[0];
  if (event.altKey || event.ctrlKey || event.metaKey || $("help").open) return true;
  if (isPointing) return false;
  if (target === $("speed")) return [" ", "ArrowUp", "ArrowDown"].includes(event.key);
  return event.key === " " && target.matches("button, summary");
}

for (const [id, action] of Object.entries(actions)) $(id).addEventListener("click", action);
$("slider").addEventListener("input", goTo(() => frameOf(Number($("slider").value))));
$("speed").addEventListener("change", () => timer === null || awaitTheNextFrame());
root.addEventListener("pointerdown", () => (isPointing = true));
addEventListener("keydown", ({ key }) => key === "Tab" && (isPointing = false), true);
root.addEventListener("click", ({ target, detail }) => {
  if (target.closest("details")) return $("help").open || pause();
  $("help").open = false;
  // After a click with the mouse, Space should play, and not press that button again.
  if (detail > 0 && !target.closest("select, input")) host.focus({ preventScroll: true });
});
$("help").addEventListener("toggle", () => {
  root.querySelector("summary").textContent = $("help").open ? "Close" : "Help";
  if ($("help").open) $("answer").focus({ preventScroll: true });
});
(isAlone ? window : host).addEventListener("keydown", (event) => {
  if (event.key === "Escape" && $("help").open) {
    $("help").open = false;
    (isPointing ? host : root.querySelector("summary")).focus({ preventScroll: true });
  }
  if (!keys[event.key] || isTaken(event)) return;
  if (isPointing) host.focus({ preventScroll: true }); // or the control might answer the key too
  event.preventDefault();
  event.stopPropagation();
  keys[event.key]();
});

Object.assign($("slider"), { min: frames[0].k, max: frames[last].k });
for (const id of ["play", "slider", "speed"]) $(id).disabled = last === 0;
$("step").style.width = `${8 + 2 * String(frames[last].k).length}ch`;
makeRoomForTheLongestWords();
write($("status"), (isOpening ? opening : forwards)(frames[last]));
updateControls();
draw();
// A frame in a notebook may have no size yet, and gets no resize event when it is given one.
new ResizeObserver(draw).observe($("picture").parentNode);
