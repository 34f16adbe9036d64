// Shows the frames that player.py computed. Nothing here knows a bijection or a layout.
// The page may be pasted into another, so the player lives in a shadow root and declares no global.

if (document.readyState === "loading") await new Promise((go) => addEventListener("DOMContentLoaded", go));
const host = [...document.querySelectorAll(".dary-fp-player")].find((each) => !each.shadowRoot);
const root = host.attachShadow({ mode: "open" });
root.append(host.querySelector("template").content.cloneNode(true));
const isAlone = host.parentNode === document.body && document.body.childElementCount === 2;
if (isAlone) {
  document.body.style.margin = 0;
  host.style.height = "100vh";
}

const $ = (id) => root.getElementById(id);
const { d, gap, palette, frames, shapes } = JSON.parse($("data").textContent);
const INK = "#222222";
const GLIDE = 700; // milliseconds at normal speed
const REST = 500;
const calm = matchMedia("(prefers-reduced-motion: reduce)");

let current = 0;
let isPreview = frames.length > 1; // until the first move, the last tree is shown in place of the first
let animation = 0;
let timer = null;

const expand = (runs) => runs.flatMap((value, i) => (i % 2 ? [] : Array(runs[i + 1]).fill(value)));
const colour = (tint) => (tint < 0 ? INK : palette[tint % palette.length]);
const frameOf = (k) => frames.findIndex((frame) => frame.k === k);
const slowness = () => Number($("speed").value);

/** A frame's nodes in preorder, then its buds, with their places in pixels. */
function unpack(frame) {
  const box = $("picture").getBoundingClientRect();
  const room = { width: Math.max(120, box.width), height: Math.max(120, box.height) };
  const [width, height] = frame.size;
  const across = Math.min(56, (room.width - 60) / (width / gap + 1));
  const down = Math.min(70, 4 * across, (room.height - 100) / Math.max(1, height));
  const left = (room.width - (width * across) / gap) / 2;
  const nodes = [];
  for (const [shape, x] of frame.trees) {
    const [code, shifts] = shapes[shape];
    const awaited = [];
    [...code].forEach((symbol, i) => {
      const parent = awaited.pop();
      const node = parent
        ? { x: parent.x + (shifts[i - 1] * across) / gap, y: parent.y + down, parent }
        : { x: left + (x * across) / gap, y: 70 };
      node.internal = symbol === "1";
      node.children = [];
      if (parent && Math.hypot(node.x - parent.x, down) > 3.2 * Math.max(across, down)) parent.wide = true;
      parent?.children.push(node);
      nodes.push(node);
      if (node.internal) awaited.push(...Array(d).fill(node));
    });
  }
  // In a wide family straight edges would graze other nodes, so each runs level in its own lane.
  for (const { x, children } of nodes.filter((node) => node.wide)) {
    for (const side of [children.filter((c) => c.x < x), children.filter((c) => c.x > x).reverse()]) {
      side.forEach((child, rank) => (child.lane = side[1] ? 0.27 + (0.46 * rank) / (side.length - 1) : 0.5));
    }
  }
  const pitch = Math.min(38, (room.width - 40) / d);
  for (let bud = 0; frame.edges && bud < d - 1; bud++) {
    nodes.push({ x: room.width - 26 - pitch * (d - 2 - bud), y: 22, bud });
  }
  expand(frame.tints).forEach((tint, i) => (nodes[i].tint = tint));
  expand(frame.moves).forEach((move, i) => (nodes[i].origin = i + move));
  return { nodes, radius: Math.max(1, 0.21 * Math.min(across, down)) };
}

function add(tag, attributes, text = "") {
  const element = document.createElementNS($("picture").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return $("picture").appendChild(element);
}

/** Create a frame's elements. Returns the function that puts them where the nodes now are. */
function build(frame, nodes, radius) {
  $("picture").replaceChildren();
  const pen = Math.max(0.6, radius / 3.5);
  const updates = [];
  const follow = (node, element) =>
    updates.push(() => element.setAttribute("transform", `translate(${node.x} ${node.y})`));
  const stroke = (paint, width, path) => {
    const element = add("path", { fill: "none", stroke: paint, "stroke-width": width });
    updates.push(() => element.setAttribute("d", path()));
  };
  const turn = ({ x, y, parent, lane }) => [
    parent.y + lane * (y - parent.y),
    (Math.sign(x - parent.x) * Math.min(Math.abs(x - parent.x), Math.abs(y - parent.y))) / 2,
  ];
  const edge = (node) => {
    const { x, y, parent } = node;
    if (!node.lane) return `M${parent.x} ${parent.y}L${x} ${y}`;
    const [level, corner] = turn(node);
    const down = `Q${parent.x + corner / 4} ${level} ${parent.x + corner} ${level}`;
    return `M${parent.x} ${parent.y}${down}H${x - corner}Q${x} ${level} ${x} ${y}`;
  };
  const bar = (node) => {
    const { x, y, parent } = node;
    const [level, corner] = turn(node);
    const [run, drop] = node.lane ? [1, 0] : [x - parent.x, y - parent.y];
    const middle = node.lane ? [x - 1.5 * corner, level] : [x - 0.4 * run, y - 0.4 * drop];
    const reach = Math.max(6, 1.2 * radius) / (Math.hypot(run, drop) || 1);
    const [dx, dy] = [drop * reach, -run * reach];
    return `M${middle[0] - dx} ${middle[1] - dy}l${2 * dx} ${2 * dy}`;
  };
  const ring = (node, r) =>
    follow(node, add("circle", { r, fill: "#fff", stroke: INK, "stroke-width": Math.max(1.5, pen) }));

  const children = nodes.filter((node) => node.parent);
  const tintOf = (node) => (node.tint === node.parent.tint ? node.tint : -1);
  for (const tint of new Set(children.map(tintOf))) {
    const alike = children.filter((node) => tintOf(node) === tint);
    stroke(colour(tint), pen, () => alike.map(edge).join(""));
  }
  for (const i of frame.edges ?? []) stroke(INK, Math.max(2, 2 * pen), () => edge(nodes[i]) + bar(nodes[i]));
  for (const i of frame.leaves ?? []) ring(nodes[i], Math.max(5, 1.8 * radius));
  // A label is left out where it would run into the one before it.
  const cleared = { root: -Infinity, bud: -Infinity };
  const label = (row, node, y, text) => {
    const half = 4.5 * text.length + 2;
    if (node.x - half < cleared[row]) return;
    cleared[row] = node.x + half;
    follow(node, add("text", { y }, text));
  };
  let roots = 0;
  for (const node of nodes) {
    const paint = colour(node.tint);
    if (node.bud === undefined) {
      const fill = node.internal ? paint : "#fff";
      follow(node, add("circle", { class: "node", r: radius, fill, stroke: paint, "stroke-width": pen }));
      if (frame.labels && !node.parent) label("root", node, -2 * radius - 10, `${frame.labels[roots++]}`);
    } else {
      if (node.tint >= 0) ring(node, 13);
      const fill = node.tint < 0 ? "#fff" : paint;
      follow(node, add("path", { d: "M-7 0L0 -7L7 0L0 7Z", fill, stroke: paint }));
      label("bud", node, 28, `b${node.bud}`);
    }
  }
  return () => updates.forEach((update) => update());
}

/** Where each node of frame `to` was in the neighbouring frame `from`, if anywhere. */
function startingPlaces(from, to, nodes) {
  const before = unpack(frames[from]).nodes;
  if (to > from) return nodes.map((node) => (node.bud === undefined ? before[node.origin] : undefined));
  const places = [];
  for (const node of before) if (node.origin >= 0) places[node.origin] = node;
  return places;
}

function show(index, keepsPreview = false) {
  const from = isPreview ? NaN : current;
  isPreview &&= keepsPreview;
  current = Math.max(0, Math.min(frames.length - 1, index));
  const frame = frames[current];
  const drawn = isPreview ? frames.at(-1) : frame;
  const { nodes, radius } = unpack(drawn);
  const place = build(drawn, nodes, radius);
  const glides = Math.abs(current - from) === 1 && !calm.matches;
  const starts = glides ? startingPlaces(from, current, nodes) : [];
  const ends = nodes.map(({ x, y }) => ({ x, y }));
  const began = performance.now();
  const tick = () => {
    const time = glides ? Math.min(1, (performance.now() - began) / (GLIDE * slowness())) : 1;
    const left = 1 - time * time * (3 - 2 * time);
    nodes.forEach((node, i) => {
      const start = starts[i] ?? ends[i];
      node.x = ends[i].x + left * (start.x - ends[i].x);
      node.y = ends[i].y + left * (start.y - ends[i].y);
    });
    place();
    if (time < 1) animation = requestAnimationFrame(tick);
  };
  cancelAnimationFrame(animation);
  tick();

  $("stage").textContent = isPreview ? "The tree that will be grown" : frame.title;
  $("caption").textContent = isPreview ? "press Play to see how" : frame.caption;
  $("slider").value = frame.k;
  $("step").textContent = `step ${frame.k} of ${frames.at(-1).k}`;
  $("back").disabled = $("previous-step").disabled = current === 0 && !isPreview;
  $("forward").disabled = $("next-step").disabled = current === frames.length - 1;
}

function pause() {
  clearTimeout(timer);
  timer = null;
  $("play").textContent = "Play";
}

function play() {
  show(isPreview || current === frames.length - 1 ? 0 : current + 1);
  if (current === frames.length - 1) return pause();
  $("play").textContent = "Pause";
  timer = setTimeout(play, (GLIDE + REST) * slowness());
}

const goTo = (index) => () => {
  pause();
  show(index());
};
const actions = {
  play: () => (timer === null ? play() : pause()),
  back: goTo(() => current - 1),
  forward: goTo(() => current + 1),
  "previous-step": goTo(() => frameOf(frames[Math.max(0, current - 1)].k)),
  "next-step": goTo(() => frameOf(Math.min(frames[current].k + 1, frames.at(-1).k))),
};
const keys = {
  " ": actions.play,
  ArrowLeft: actions.back,
  ArrowRight: actions.forward,
  ArrowDown: actions["previous-step"],
  ArrowUp: actions["next-step"],
  Home: goTo(() => 0),
  End: goTo(() => frames.length - 1),
};

for (const [id, action] of Object.entries(actions)) $(id).addEventListener("click", action);
// A button that has just been disabled would take the keys with it.
root.addEventListener("click", ({ target }) => target.closest("select, input") || host.focus({ preventScroll: true }));
$("slider").addEventListener("input", goTo(() => frameOf(Number($("slider").value))));
(isAlone ? window : host).addEventListener("keydown", (event) => {
  const isTheirs = event.composedPath()[0] === $("speed") || event.altKey || event.ctrlKey || event.metaKey;
  if (!keys[event.key] || isTheirs) return;
  event.preventDefault();
  event.stopPropagation();
  keys[event.key]();
});
// A frame in a notebook may have no size yet, and gets no resize event when it is given one.
new ResizeObserver(() => show(current, true)).observe($("picture").parentNode);
Object.assign($("slider"), { min: frames[0].k, max: frames.at(-1).k });
show(0, true);
