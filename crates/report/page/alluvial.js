// Following a node, or listing a module, in the alluvial diagram of a network in layers.

import { button, html, listOf, one, pageData, svg } from "./dom.js";
import { searchAmong } from "./search.js";

/**
 * As report/src/layers.rs packs it.
 * @typedef {object} Layers
 * @property {string[]} names
 * @property {string[]} layers
 * @property {number[][]} states For each node, the layer, the module and the support in percent of each state, end to end.
 * @property {number[][]} moved For each node, the layers into which it made a move that recurs.
 * @property {Record<string, number[]>} blocks The x, the top and the bottom of each block in points, by "layer module".
 * @property {number} blockWidth In points.
 * @property {number} drawn The number of modules that have blocks of their own. The others are drawn as module 0.
 */

class Diagram {
  figure = one("figure svg", SVGSVGElement);
  /** The figure's units in a point. */
  points = this.figure.viewBox.baseVal.width / Number.parseFloat(this.figure.getAttribute("width") ?? "");
  trail = svg("g", { id: "trail", fill: "#fff", stroke: "#000", transform: `scale(${this.points})` });
  panel = one("#panel", HTMLElement);
  layers = one("#layer", HTMLSelectElement);
  modules = one("#module", HTMLSelectElement);

  /** @param {Layers} data */
  constructor(data) {
    this.data = data;
    this.figure.append(this.trail);
    this.figure.addEventListener("click", (event) => this.list(...this.blockAt(event)));
    this.layers.append(...data.layers.map((name, layer) => new Option(name, String(layer))));
    this.offer(0, -1);
    for (const menu of [this.layers, this.modules]) {
      menu.addEventListener("change", () => {
        this.list(this.layers.selectedIndex, Number(this.modules.value));
        this.trail.scrollIntoView({ block: "nearest", inline: "nearest" });
      });
    }
    const follow = (/** @type {number} */ node) => this.follow(node);
    searchAmong(data.names, follow, () => this.trail.replaceChildren());
    for (const row of document.querySelectorAll("tr[data-node]")) {
      const node = Number(row.getAttribute("data-node"));
      const show = () => {
        follow(node);
        this.panel.focus({ preventScroll: true });
        one("#follow", HTMLElement).scrollIntoView();
      };
      row.firstElementChild?.replaceChildren(button(data.names[node], show));
    }
    one("#follow", HTMLElement).classList.add("interactive");
  }

  /** @param {number} node */
  statesOf(node) {
    const own = this.data.states[node];
    return Array.from({ length: own.length / 3 }, (_, place) => own.slice(3 * place, 3 * place + 3));
  }

  /** @param {number} layer @param {number} module */
  blockOf(layer, module) {
    return this.data.blocks[`${layer} ${module > this.data.drawn ? 0 : module}`];
  }

  /** The layer and the module of the nearest block. @param {MouseEvent} event @returns {[number, number]} */
  blockAt({ clientX, clientY }) {
    const at = new DOMPoint(clientX, clientY).matrixTransform(this.figure.getScreenCTM()?.inverse());
    const [x, y] = [at.x / this.points, at.y / this.points];
    const distance = (/** @type {string} */ key) => {
      const [own, top, bottom] = this.data.blocks[key];
      return Math.hypot(x - own, Math.max(top - y, y - bottom, 0));
    };
    const nearest = Object.keys(this.data.blocks).reduce((best, key) => (distance(key) < distance(best) ? key : best));
    const [layer, module] = nearest.split(" ").map(Number);
    return [layer, module];
  }

  /** Each node's module in a layer. @param {number} layer @returns {(number | undefined)[]} */
  modulesIn(layer) {
    return this.data.names.map((_, node) => this.statesOf(node).find((state) => state[0] === layer)?.[1]);
  }

  /** Sets the menus to a layer and a module, or to none with −1. @param {number} layer @param {number} module */
  offer(layer, module) {
    const present = [...new Set(this.modulesIn(layer))].flatMap((own) => own ?? []).sort((a, b) => a - b);
    const smaller = this.blockOf(layer, 0) ? [new Option("all smaller ones", "0")] : [];
    const prompt = module < 0 ? [new Option("–", "-1")] : [];
    this.modules.replaceChildren(...prompt, ...present.map((own) => new Option(String(own))), ...smaller);
    [this.layers.selectedIndex, this.modules.value] = [layer, String(module)];
  }

  /** Marks a module's block and lists its nodes, or those of the layer's first if it has none. @param {number} layer @param {number} wanted */
  list(layer, wanted) {
    const { names, layers, drawn, blockWidth } = this.data;
    const modules = this.modulesIn(layer);
    const first = () => modules.reduce((/** @type {number} */ least, own) => Math.min(least, own ?? least), Infinity);
    const module = modules.includes(wanted) || (wanted === 0 && this.blockOf(layer, 0)) ? wanted : first();
    const members = [...names.keys()].filter((node) =>
      module ? modules[node] === module : (modules[node] ?? 0) > drawn,
    );
    const [x, top, bottom] = this.blockOf(layer, module);
    const frame = { x: x - blockWidth / 2 - 1, y: top - 1, width: blockWidth + 2, height: bottom - top + 2 };
    this.trail.replaceChildren(svg("rect", { ...frame, fill: "none", "stroke-width": 1.5 }));
    this.offer(layer, module);
    const count = `${members.length} ${members.length === 1 ? "node" : "nodes"}`;
    const title = `${module ? `Module ${module}` : "The smaller modules"} in layer ${layers[layer]}: ${count}`;
    this.say(
      html("h3", title),
      listOf(names, members, (node) => this.follow(node)),
    );
  }

  /** @param {number} node */
  follow(node) {
    const { names, layers, moved } = this.data;
    const stops = this.statesOf(node).map(([layer, module]) => {
      const [x, top, bottom] = this.blockOf(layer, module);
      // Below the middle, where the block has its number.
      return [x, Math.min((top + bottom) / 2 + 7, bottom)];
    });
    const line = svg("polyline", { points: stops.join(" "), fill: "none", "stroke-width": 1.2 });
    this.trail.replaceChildren(line, ...stops.map(([cx, cy]) => svg("circle", { cx, cy, r: 2, "stroke-width": 0.8 })));
    const row = (/** @type {string} */ tag, /** @type {(string | number)[]} */ cells) =>
      html("tr", ...cells.map((cell) => html(tag, String(cell))));
    const rows = this.statesOf(node).map(([layer, module, support]) =>
      row("td", [layers[layer], module, support < 0 ? "–" : support / 100, moved[node].includes(layer) ? "yes" : ""]),
    );
    const table = html("table", row("th", ["Layer", "Module", "Support", "Moved"]), ...rows);
    this.offer(this.layers.selectedIndex, -1);
    this.say(html("h3", names[node]), rows.length > 0 ? table : html("p", "It has no link in any layer."));
  }

  /** Replaces the panel's content, and keeps the focus there if it was. @param {...Node} content */
  say(...content) {
    const hadFocus = this.panel.contains(document.activeElement);
    this.panel.replaceChildren(...content);
    this.panel.scrollTop = 0;
    if (hadFocus) this.panel.focus({ preventScroll: true });
    if (this.panel.getBoundingClientRect().top < 0) this.panel.scrollIntoView();
  }
}

pageData().then((data) => new Diagram(data));
