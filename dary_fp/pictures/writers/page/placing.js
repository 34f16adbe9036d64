// Where the nodes of a frame stand, in pixels. The layout of each tree comes from player.py.

const HEADROOM = 45; // above the root, for buds and labels
const BUD_PITCH = 40;

const expand = (runs) => runs.flatMap((value, i) => (i % 2 ? [] : Array(runs[i + 1]).fill(value)));

/** The distances between neighbours and between levels. All the frames of a step have the same. */
function scaleOf({ gap, frames }, k, room) {
  const sizes = frames.filter((frame) => frame.k === k).map((frame) => frame.size);
  const [width, height] = [0, 1].map((side) => Math.max(...sizes.map((size) => size[side])));
  const across = Math.min(56, (room.width - 16) / (width / gap + 1));
  const down = Math.min(70, 4 * across, (room.height - HEADROOM - 6) / (height + 0.6));
  const radius = Math.max(1, 0.21 * Math.min(across, down));
  const top = Math.max(HEADROOM + radius, (room.height - height * down) / 2);
  return { across, down, radius, top };
}

/** A frame's nodes in preorder, and then its buds. */
function arrange(data, frame, room) {
  const { d, gap, shapes } = data;
  const scale = scaleOf(data, frame.k, room);
  const { across, down, top } = scale;
  const left = (room.width - (frame.size[0] * across) / gap) / 2;
  const nodes = [];
  for (const [shape, x] of frame.trees) {
    const [code, shifts] = shapes[shape];
    const awaited = [];
    [...code].forEach((symbol, i) => {
      const parent = awaited.pop();
      const node = parent
        ? { x: parent.x + (shifts[i - 1] * across) / gap, y: parent.y + down, parent }
        : { x: left + (x * across) / gap, y: top };
      node.internal = symbol === "1";
      node.children = [];
      if (parent && Math.hypot(node.x - parent.x, down) > 3.2 * Math.max(across, down)) parent.wide = true;
      parent?.children.push(node);
      nodes.push(node);
      if (node.internal) awaited.push(...Array(d).fill(node));
    });
  }
  nodes.filter((node) => node.wide).forEach(giveLanes);
  if (frame.edges) nodes.push(...budsBeside(nodes[0], d - 1, scale, room));
  expand(frame.tints).forEach((tint, i) => (nodes[i].tint = tint));
  expand(frame.moves).forEach((move, i) => (nodes[i].origin = i + move));
  return { nodes, radius: scale.radius };
}

/** In a wide family straight edges would graze other nodes, so each runs level in its own lane. */
function giveLanes({ x, children }) {
  for (const side of [children.filter((c) => c.x < x), children.filter((c) => c.x > x).reverse()]) {
    side.forEach((child, rank) => (child.lane = side[1] ? 0.27 + (0.46 * rank) / (side.length - 1) : 0.5));
  }
}

/** To the right of the root. They are level with it if there is room, and else a little higher. */
function budsBeside(root, count, { down, radius }, room) {
  const pitch = Math.min(BUD_PITCH, (room.width - 32) / count);
  const wanted = root.x + radius + BUD_PITCH;
  const first = Math.min(wanted, room.width - 16 - pitch * (count - 1));
  const isLevel = first === wanted && (down >= 60 || !root.internal);
  const y = isLevel ? root.y : root.y - radius - 14;
  return Array.from({ length: count }, (_, bud) => ({ x: first + pitch * bud, y, bud }));
}

/** For each of `nodes`, where it was among those `before`, in the frame just before or after. */
function startingPlaces(before, nodes, isForwards) {
  if (isForwards) return nodes.map((node) => (node.bud === undefined ? before[node.origin] : undefined));
  const places = [];
  for (const node of before) if (node.origin >= 0) places[node.origin] = node;
  return places;
}

