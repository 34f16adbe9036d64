// The nodes of a frame as SVG. The ink and the paper come from the style sheet.

const INK = "currentColor";
const PAPER = "var(--paper)";
const CROWDED = 3; // the radius of a node, in pixels, below which a mark needs clear paper around it

/** The height of a node's lane, and the signed width of the corners that lead in and out of it. */
const turn = ({ x, y, parent, lane }) => [
  parent.y + lane * (y - parent.y),
  (Math.sign(x - parent.x) * Math.min(Math.abs(x - parent.x), Math.abs(y - parent.y))) / 2,
];

function edge(node) {
  const { x, y, parent } = node;
  if (!node.lane) return `M${parent.x} ${parent.y}L${x} ${y}`;
  const [level, corner] = turn(node);
  const down = `Q${parent.x + corner / 4} ${level} ${parent.x + corner} ${level}`;
  return `M${parent.x} ${parent.y}${down}H${x - corner}Q${x} ${level} ${x} ${y}`;
}

/** The crossbar of a marked edge, which reaches so far to each side. */
function bar(node, reach) {
  const { x, y, parent } = node;
  const [level, corner] = turn(node);
  const [run, drop] = node.lane ? [1, 0] : [x - parent.x, y - parent.y];
  const middle = node.lane ? [x - 1.5 * corner, level] : [x - 0.4 * run, y - 0.4 * drop];
  const length = Math.hypot(run, drop) || 1;
  const [dx, dy] = [(drop * reach) / length, (-run * reach) / length];
  return `M${middle[0] - dx} ${middle[1] - dy}l${2 * dx} ${2 * dy}`;
}

/** Fill `svg` with a frame's elements. Returns the function that puts them where the nodes now are. */
function build(svg, frame, { nodes, radius }, palette) {
  svg.replaceChildren();
  const pen = Math.max(0.6, radius / 3.5);
  const colour = (tint) => {
    const index = tint % palette.length;
    return tint < 0 ? INK : `var(--piece-${index}, ${palette[index]})`;
  };
  const updates = [];
  const add = (tag, attributes, text = "") => {
    const element = document.createElementNS(svg.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.textContent = text;
    return svg.appendChild(element);
  };
  const follow = (node, element) =>
    updates.push(() => element.setAttribute("transform", `translate(${node.x} ${node.y})`));
  const stroke = (paint, width, path, kind = "edges") => {
    const element = add("path", { class: kind, fill: "none", stroke: paint, "stroke-width": width });
    updates.push(() => element.setAttribute("d", path()));
  };
  const ring = (node, r, paint = INK, width = Math.max(1.2, pen)) =>
    follow(node, add("circle", { class: "ring", r, fill: "none", stroke: paint, "stroke-width": width }));
  // A label takes the first of its rows in which it clears the label before it, and else is left out.
  const cleared = new Map();
  const label = (node, rows, text) => {
    const half = 4.5 * text.length + 2;
    const y = rows.find((row) => node.x - half >= (cleared.get(row) ?? -Infinity));
    if (y === undefined) return;
    cleared.set(y, node.x + half);
    follow(node, add("text", { y }, text));
  };
  const rowsOfPieces = [-2 * radius - 8, -2 * radius - 24];

  const children = nodes.filter((node) => node.parent);
  const tintOf = (node) => (node.tint === node.parent.tint ? node.tint : -1);
  for (const tint of new Set(children.map(tintOf))) {
    const alike = children.filter((node) => tintOf(node) === tint);
    stroke(colour(tint), pen, () => alike.map(edge).join(""));
  }
  const [barred, ringed] = [frame.edges, frame.leaves].map((marks) => (marks ?? []).map((i) => nodes[i]));
  for (const node of barred) stroke(INK, Math.max(1.6, 2 * pen), () => edge(node));
  let roots = 0;
  for (const node of nodes) {
    const paint = { fill: colour(node.tint), stroke: colour(node.tint) };
    if (node.bud === undefined) {
      const kind = node.internal ? "node" : "node hollow";
      follow(node, add("circle", { class: kind, r: radius, ...paint, "stroke-width": pen }));
      if (frame.labels && !node.parent) label(node, rowsOfPieces, `${frame.labels[roots++]}`);
    } else {
      const isMarked = node.tint >= 0;
      if (isMarked) ring(node, 11);
      follow(node, add("path", { class: isMarked ? "bud" : "bud hollow", d: "M-7 0L0 -7L7 0L0 7Z", ...paint }));
      label(node, [-17], `b${node.bud}`);
    }
  }
  // Marks come last, and keep their size among tiny nodes. There each is first drawn wider, in paper.
  const paintMarks = (paint, wider) => {
    const reach = Math.max(7, 1.2 * radius);
    for (const node of barred) stroke(paint, Math.max(3, 2 * pen) + wider, () => bar(node, reach), "bar");
    for (const node of ringed) ring(node, Math.max(6, 1.8 * radius), paint, Math.max(2, pen) + wider);
  };
  if (radius < CROWDED) paintMarks(PAPER, 4);
  paintMarks(INK, 0);
  return () => updates.forEach((update) => update());
}

