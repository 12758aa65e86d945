// The network and its partitions, as report/src/assessment/data.rs packs them into the page.

/**
 * One partition. Modules count from 1, and 0 is none. Support is in percent.
 * @typedef {object} Scale
 * @property {string} name
 * @property {string} noun "module" or "block".
 * @property {number[]} module Each node's module.
 * @property {(number | null)[]} support Each node's support, or null if it was not measured.
 * @property {number[]} otherwise The module that each node otherwise joins.
 * @property {number[]} leaders Each module's node with the most flow.
 * @property {number[]} leading The nodes that a picture of the whole names first.
 * @property {(number | null)[]} moduleSupport
 * @property {boolean[]} isSupported
 * @property {boolean[] | null} standsApart Blocks have no borders.
 */

/**
 * Something that is known of the nodes. Values count from 1, and 0 is none.
 * @typedef {{title: string, names: string[], of: number[]}} Attribute
 */

/**
 * @typedef {object} Packed
 * @property {string[]} names
 * @property {Scale[]} scales The recommended one is first.
 * @property {Attribute[]} attributes
 * @property {Attribute | null} sides
 * @property {number[] | null} places Each node's x and y from 0 to 1000, unless the network is too large to draw.
 * @property {number[]} counts For each node, how many of the `gaps` are its own.
 * @property {number[]} gaps From each node to its first link's target, and from that to the next.
 * @property {boolean} isDirected
 * @property {number[]} drawn The places in `gaps` of the links that are drawn.
 * @property {boolean} hasAllLinks
 * @property {string[]} palette
 * @property {string[]} shades
 */

/** @typedef {Packed & {sources: Uint32Array, targets: Uint32Array, degrees: Uint32Array}} Network */

/** @param {Packed} packed @returns {Network} */
export function unpack(packed) {
  const sources = new Uint32Array(packed.gaps.length);
  const targets = new Uint32Array(packed.gaps.length);
  const degrees = new Uint32Array(packed.names.length);
  let link = 0;
  packed.counts.forEach((count, source) => {
    for (let target = source; count > 0; count--, link++) {
      target += packed.gaps[link];
      sources[link] = source;
      targets[link] = target;
      degrees[source]++;
      degrees[target]++;
    }
  });
  return { ...packed, sources, targets, degrees };
}

/** The targets of a node's links, and the sources of those that reach it. Without directions, all are targets. @param {Network} network @param {number} node */
export function neighboursOf({ sources, targets, isDirected }, node) {
  /** @type {{to: number[], from: number[]}} */
  const found = { to: [], from: [] };
  for (let link = 0; link < sources.length; link++) {
    if (sources[link] === node) found.to.push(targets[link]);
    else if (targets[link] === node) found[isDirected ? "from" : "to"].push(sources[link]);
  }
  return found;
}

/** A node's neighbours under their headings. @param {Network} network @param {number} node @returns {[string, number[]][]} */
export function neighbourLists(network, node) {
  const { to, from } = neighboursOf(network, node);
  if (!network.isDirected) return [["neighbour", to]];
  return [
    ["out-neighbour", to],
    ["in-neighbour", from],
  ];
}

/** Each module's most frequent value, or 0. As in the table, a tie goes to the first by name. @param {Scale} scale @param {Attribute} attribute */
export function mostFrequent(scale, attribute) {
  const counts = scale.leaders.map(() => /** @type {Map<number, number>} */ (new Map()));
  for (const [node, value] of attribute.of.entries()) {
    const own = counts[scale.module[node] - 1];
    if (value) own?.set(value, (own.get(value) ?? 0) + 1);
  }
  const byName = (/** @type {number[]} */ [a], /** @type {number[]} */ [b]) =>
    attribute.names[a - 1] < attribute.names[b - 1] ? -1 : 1;
  return counts.map((own) => [...own].sort((a, b) => b[1] - a[1] || byName(a, b))[0]?.[0] ?? 0);
}

/** A module or a block with its number, as at the start of a sentence. @param {Scale} scale @param {number} module */
export const titleOf = ({ noun }, module) => `${noun[0].toUpperCase()}${noun.slice(1)} ${module}`;

/** The nodes of a module, those with the most links first. @param {Network} network @param {Scale} scale @param {number} module */
export function membersOf({ degrees }, scale, module) {
  const found = [];
  for (let node = 0; node < degrees.length; node++) if (scale.module[node] === module) found.push(node);
  return found.sort((a, b) => degrees[b] - degrees[a]);
}

/** @param {Attribute} attribute @param {number} node */
export function nameIn(attribute, node) {
  return attribute.names[attribute.of[node] - 1] ?? "";
}
