// Following a node through the alluvial diagram of a network in layers.

import { button, html, listOf, one, pageData, searchAmong, svg } from "./dom.js";

/**
 * As report/src/layers.rs packs it.
 * @typedef {object} Layers
 * @property {string[]} names
 * @property {string[]} layers
 * @property {number[][]} states For each node, the layer, the module and the support in percent of each state, end to end.
 * @property {number[][]} moved For each node, the layers into which it made a move that recurs.
 * @property {Record<string, number[]>} blocks The x, the top and the bottom of each block in points, by "layer module".
 * @property {number} drawn The number of modules that have blocks of their own. The others are drawn as module 0.
 */

/** @param {Layers} data */
function followNodes({ names, layers, states, moved, blocks, drawn }) {
  const figure = one("figure svg", SVGSVGElement);
  const trail = svg("g", { id: "trail", fill: "#fff", stroke: "#000" });
  const points = figure.viewBox.baseVal.width / Number.parseFloat(figure.getAttribute("width") ?? "");
  trail.setAttribute("transform", `scale(${points})`);
  figure.append(trail);
  const panel = one("#panel", HTMLElement);

  /** @param {number} node */
  const statesOf = (node) =>
    Array.from({ length: states[node].length / 3 }, (_, place) => states[node].slice(3 * place, 3 * place + 3));
  /** @param {number} layer @param {number} module */
  const keyOf = (layer, module) => `${layer} ${module > drawn ? 0 : module}`;

  /** @param {number} node */
  const follow = (node) => {
    const stops = statesOf(node).map(([layer, module]) => {
      const [x, top, bottom] = blocks[keyOf(layer, module)];
      // Below the middle, where the block has its number.
      return [x, Math.min((top + bottom) / 2 + 7, bottom)];
    });
    const line = svg("polyline", { points: stops.join(" "), fill: "none", "stroke-width": 1.2 });
    trail.replaceChildren(line, ...stops.map(([cx, cy]) => svg("circle", { cx, cy, r: 2, "stroke-width": 0.8 })));
    const row = (/** @type {string} */ tag, /** @type {(string | number)[]} */ cells) =>
      html("tr", ...cells.map((cell) => html(tag, String(cell))));
    const rows = statesOf(node).map(([layer, module, support]) =>
      row("td", [layers[layer], module, support < 0 ? "–" : support / 100, moved[node].includes(layer) ? "yes" : ""]),
    );
    const table = html("table", row("th", ["Layer", "Module", "Support", "Moved"]), ...rows);
    panel.replaceChildren(html("h3", names[node]), rows.length > 0 ? table : html("p", "It has no link in any layer."));
  };

  /** @param {string} key */
  const list = (key) => {
    const [layer, module] = key.split(" ").map(Number);
    const isIn = (/** @type {number} */ node) => statesOf(node).some(([own, its]) => keyOf(own, its) === key);
    const members = [...names.keys()].filter(isIn);
    const title = `${module ? `Module ${module}` : "The smaller modules"} in layer ${layers[layer]}: ${members.length} nodes`;
    trail.replaceChildren();
    panel.replaceChildren(html("h3", title), listOf(names, members, follow));
  };

  figure.addEventListener("click", (event) => {
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(figure.getScreenCTM()?.inverse());
    const [x, y] = [at.x / points, at.y / points];
    const distance = (/** @type {string} */ key) => {
      const [own, top, bottom] = blocks[key];
      return Math.hypot(x - own, Math.max(top - y, y - bottom, 0));
    };
    list(Object.keys(blocks).reduce((best, key) => (distance(key) < distance(best) ? key : best)));
  });
  searchAmong(names, follow, (message) => {
    trail.replaceChildren();
    panel.replaceChildren(message);
  });
  for (const row of document.querySelectorAll("tr[data-node]")) {
    const node = Number(row.getAttribute("data-node"));
    const show = () => {
      follow(node);
      figure.scrollIntoView();
    };
    row.firstElementChild?.replaceChildren(button(names[node], show));
  }
  one("#follow", HTMLElement).hidden = false;
}

pageData().then(followNodes);
