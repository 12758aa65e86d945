// What is drawn: all the nodes, or of a large network its modules, or the nodes of one of those.

import { membersOf } from "./data.js";

/** @import {Network, Scale} from "./data.js" */

/**
 * A node, or a whole module, which then has its top node.
 * @typedef {{node: number, module: number, isModule: boolean, x: number, y: number, radius: number}} Mark
 * @typedef {{marks: Mark[], lines: [Mark, Mark][], leading: Mark[], notes: string[]}} Scene
 * The `leading` marks are named first, and the `notes` say what is left out.
 */

/** Up to 200 modules, or 500 members of one, are laid out within a moment. */
const MOST_MODULES = 200;
const MOST_MEMBERS = 500;
const LINES_FOR_EACH = 4;
const MOST_LEADING = 20;

/** @param {number} count */
const radiusAmong = (count) => Math.min(14, Math.max(3.5, 160 / Math.sqrt(count)));

/** @param {Scale} scale @param {number} node @param {number} radius @returns {Mark} */
const markOf = (scale, node, radius) => ({ node, module: scale.module[node], isModule: false, x: 0, y: 0, radius });

/** @param {Network} network @param {Scale} scale @param {number[]} places @returns {Scene} */
export function wholeScene({ names, drawn, sources, targets }, scale, places) {
  const radius = radiusAmong(names.length);
  const marks = names.map((_, node) => ({
    ...markOf(scale, node, radius),
    x: places[2 * node],
    y: places[2 * node + 1],
  }));
  return {
    marks,
    lines: drawn.map((link) => [marks[sources[link]], marks[targets[link]]]),
    leading: scale.leading.map((node) => marks[node]),
    notes: noteOn(drawn.length, sources.length, "links", "each node's heaviest, and the heaviest of the rest"),
  };
}

/** @param {number} drawn @param {number} all @param {string} what @param {string} which */
const noteOn = (drawn, all, what, which) =>
  drawn < all ? [`Of the ${all} ${what}, ${drawn} are drawn: ${which}.`] : [];

/** Up to `most` of some lines, in rounds: each mark's first, then its second, and so on. @param {[Mark, Mark][]} lines @param {number} most */
function shared(lines, most) {
  /** @type {Map<Mark, number>} */
  const counts = new Map();
  const turnOf = (/** @type {Mark} */ mark) => {
    const turn = counts.get(mark) ?? 0;
    counts.set(mark, turn + 1);
    return turn;
  };
  const rounds = lines.map((line) => ({ line, round: Math.min(...line.map(turnOf)) }));
  return rounds
    .sort((a, b) => a.round - b.round)
    .slice(0, most)
    .map(({ line }) => line);
}

/** @param {Network} network @param {Scale} scale @returns {Scene} */
export function modulesScene({ sources, targets, isDirected }, scale) {
  const count = Math.min(MOST_MODULES, scale.leaders.length);
  const sizes = new Uint32Array(count + 1);
  for (const module of scale.module) if (module > 0 && module <= count) sizes[module]++;
  const unit = (2 * radiusAmong(count)) / Math.sqrt(Math.max(...sizes));
  const marks = scale.leaders.slice(0, count).map((node, place) => {
    return { ...markOf(scale, node, Math.max(4, unit * Math.sqrt(sizes[place + 1]))), isModule: true };
  });
  const ties = new Uint32Array(count * count);
  for (let link = 0; link < sources.length; link++) {
    const [a, b] = [scale.module[sources[link]] - 1, scale.module[targets[link]] - 1];
    if (a !== b && Math.min(a, b) >= 0 && Math.max(a, b) < count) ties[a * count + b]++;
  }
  // Two modules have one tie, in the direction of most of their links.
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < a; b++) {
      const [more, fewer] = [b * count + a, a * count + b].sort((one, other) => ties[other] - ties[one]);
      [ties[more], ties[fewer]] = [ties[more] + ties[fewer], 0];
    }
  }
  const strongest = [...ties.keys()].filter((pair) => ties[pair] > 0).sort((a, b) => ties[b] - ties[a]);
  /** @type {[Mark, Mark][]} */
  const all = strongest.map((pair) => [marks[Math.floor(pair / count)], marks[pair % count]]);
  const lines = shared(all, LINES_FOR_EACH * count);
  const shown = marks.filter((mark) => mark.module > 0);
  const total = scale.leaders.filter((node) => scale.module[node] > 0).length;
  const notes = [
    count > 0
      ? `Each mark is a ${scale.noun}, named after its top node. Choose one to open it.`
      : "The network is too large to draw. You can search it.",
    ...noteOn(shown.length, total, `${scale.noun}s`, "those with the most flow"),
    ...noteOn(lines.length, all.length, "ties between these", "the strongest of each"),
    ...(isDirected && lines.length > 0 ? ["A tie has the direction of most of its links."] : []),
  ];
  return laidOut({ marks: shown, lines, leading: shown.slice(0, 2 * MOST_LEADING), notes });
}

/** `wanted` is drawn even if it has few links. @param {Network} network @param {Scale} scale @param {number} module @param {number} wanted @returns {Scene} */
export function insideScene(network, scale, module, wanted) {
  const { sources, targets, degrees } = network;
  const members = module > 0 ? membersOf(network, scale, module) : [];
  const isInside = (/** @type {number} */ link) =>
    scale.module[sources[link]] === module && scale.module[targets[link]] === module;
  const links = [...sources.keys()].filter(isInside);
  /** Each member's best linked neighbour among the others. @type {Map<number, number>} */
  const anchors = new Map();
  for (const link of links) {
    for (const [node, other] of [
      [sources[link], targets[link]],
      [targets[link], sources[link]],
    ]) {
      if (degrees[other] >= degrees[anchors.get(node) ?? other]) anchors.set(node, other);
    }
  }
  // A node comes with its anchor, so that none floats alone.
  /** @type {Set<number>} */
  const shown = new Set();
  for (const node of wanted < 0 ? members : [wanted, ...members]) {
    if (shown.size < MOST_MEMBERS) shown.add(node).add(anchors.get(node) ?? node);
  }
  const nodes = [...shown].sort((a, b) => degrees[b] - degrees[a]);
  const marks = new Map(nodes.map((node) => [node, markOf(scale, node, radiusAmong(shown.size))]));
  // In the order of the file, all nodes would pick the same first hub.
  const scrambled = (/** @type {number} */ link) => Math.imul(link, 2654435761) >>> 0;
  /** @type {[Mark, Mark][]} */
  const all = [];
  for (const link of links
    .filter((own) => shown.has(sources[own]) && shown.has(targets[own]))
    .sort((a, b) => scrambled(a) - scrambled(b))) {
    const [from, to] = [marks.get(sources[link]), marks.get(targets[link])];
    if (from && to) all.push([from, to]);
  }
  const lines = shared(all, LINES_FOR_EACH * MOST_MEMBERS);
  const notes = [
    ...(module > 0 ? [`The nodes of ${scale.noun} ${module}.`] : []),
    ...noteOn(shown.size, members.length, "nodes", "the best linked, and a neighbour of each"),
    ...noteOn(lines.length, all.length, "links among these", "a few for each node"),
  ];
  return laidOut({ marks: [...marks.values()], lines, leading: [...marks.values()].slice(0, MOST_LEADING), notes });
}

/** Places the marks by the forces of network/src/layout.rs, from 0 to 1000. @param {Scene} scene */
function laidOut(scene) {
  const { marks, lines } = scene;
  const rounds = 120;
  const bodies = marks.map((_, rank) => {
    return {
      x: Math.sqrt(rank) * Math.cos(2.4 * rank),
      y: Math.sqrt(rank) * Math.sin(2.4 * rank),
      dx: 0,
      dy: 0,
      lines: 0,
    };
  });
  const ends = lines.map((line) => line.map((mark) => bodies[marks.indexOf(mark)]));
  for (const body of ends.flat()) body.lines++;
  for (let round = 0; round < rounds; round++) {
    for (const body of bodies) {
      [body.dx, body.dy] = [-body.x / 2, -body.y / 2];
      for (const { x, y } of bodies) {
        const push = 1 / ((body.x - x) * (body.x - x) + (body.y - y) * (body.y - y) + 0.01);
        body.dx += push * (body.x - x);
        body.dy += push * (body.y - y);
      }
    }
    for (const [a, b] of ends) {
      // Hubs would otherwise pull each other into one spot.
      const pull = (0.6 * Math.hypot(a.x - b.x, a.y - b.y)) / Math.sqrt(a.lines * b.lines);
      const [x, y] = [pull * (a.x - b.x), pull * (a.y - b.y)];
      [a.dx, a.dy, b.dx, b.dy] = [a.dx - x, a.dy - y, b.dx + x, b.dy + y];
    }
    const temperature = 0.1 * Math.sqrt(marks.length) * (1 - round / rounds);
    for (const body of bodies) {
      const share = Math.min(0.1, temperature / Math.hypot(body.dx, body.dy));
      [body.x, body.y] = [body.x + share * body.dx, body.y + share * body.dy];
    }
  }
  const reach = Math.max(1, ...bodies.map(({ x, y }) => Math.max(Math.abs(x), Math.abs(y))));
  marks.forEach((mark, place) => {
    [mark.x, mark.y] = [500 + (500 * bodies[place].x) / reach, 500 + (500 * bodies[place].y) / reach];
  });
  return scene;
}
