// What is chosen, and the controls that change it. Without this script, the page shows a still picture.

import { colouring, colourOf, showKey } from "./colours.js";
import { mostFrequent, neighbourLists, neighboursOf, titleOf, unpack } from "./data.js";
import { button, download, html, one, pageData } from "./dom.js";
import { aboutModule, aboutNode, share, summaryOf } from "./panel.js";
import { Picture } from "./picture.js";
import { insideScene, modulesScene, wholeScene } from "./scene.js";
import { searchAmong } from "./search.js";

/** @import {Entry} from "./colours.js" */
/** @import {Network} from "./data.js" */
/** @import {Mark} from "./scene.js" */

class Explorer {
  /** The chosen node or −1, and the chosen module or 0. */
  node = -1;
  module = 0;
  /** What the scene was drawn for, so that it is not laid out again without need. */
  drawn = "";
  /** @type {Entry[]} */
  key = [];
  panel = one("#panel", HTMLElement);
  hint = [...this.panel.childNodes];
  scales = one("#scale", HTMLSelectElement);
  colours = one("#colour", HTMLSelectElement);
  choose = {
    node: (/** @type {number} */ node) => this.select(node, 0),
    module: (/** @type {number} */ module) => this.select(-1, module),
  };

  /** @param {Network} network */
  constructor(network) {
    this.network = network;
    this.picture = new Picture(one("#picture", SVGSVGElement), network.isDirected);
    this.scales.append(...network.scales.map(({ name, leaders }) => new Option(`${name} (${leaders.length})`, name)));
    this.scales.disabled = network.scales.length < 2;
    this.colours.append(
      ...["module", "support", ...network.attributes.map(({ title }) => title)].map((by) => new Option(by, by)),
    );
    this.scales.addEventListener("change", () => this.select(this.node, 0));
    this.colours.addEventListener("change", () => this.update());
    this.wireButtons();
    searchAmong(
      network.names,
      (node) => this.select(node, 0, true),
      () => this.select(-1, 0),
    );
    this.wirePointer();
    this.wireTables();
    this.update();
  }

  get scale() {
    return this.network.scales[this.scales.selectedIndex];
  }

  wireButtons() {
    const { camera } = this.picture;
    const reset = () => {
      this.select(-1, 0);
      camera.show();
    };
    const save = () => download(`network-${this.drawn}.svg`, "image/svg+xml", this.picture.saved(this.key));
    const buttons = [button("Zoom in", () => camera.zoomBy(1.5)), button("Zoom out", () => camera.zoomBy(1 / 1.5))];
    one("#buttons", HTMLElement).append(...buttons, button("Show all", reset), button("Save as SVG", save));
    one("#explorer", HTMLElement).addEventListener("keydown", ({ key }) => key === "Escape" && reset());
  }

  wirePointer() {
    const { network, picture } = this;
    const tip = one("#tip", HTMLElement);
    picture.element.addEventListener("click", ({ target }) => {
      const mark = picture.marks.get(target);
      tip.hidden = true;
      if (picture.camera.hasDragged) return;
      if (mark) this.select(mark.isModule ? -1 : mark.node, mark.isModule ? mark.module : 0);
      else if (network.places) this.select(-1, 0);
    });
    picture.element.addEventListener("pointerover", ({ target, clientX, clientY }) => {
      const mark = picture.marks.get(target);
      tip.hidden = !mark;
      if (!mark) return;
      tip.replaceChildren(...this.tipOn(mark));
      tip.style.left = `${Math.max(0, Math.min(clientX + 12, innerWidth - tip.offsetWidth - 20))}px`;
      tip.style.top = `${clientY + 12}px`;
    });
    picture.element.addEventListener("pointerleave", () => tip.toggleAttribute("hidden", true));
  }

  /** @param {Mark} mark */
  tipOn({ isModule, module, node }) {
    const { network, scale } = this;
    if (isModule) {
      const support = share(scale.moduleSupport[module - 1]);
      const attribute = network.attributes.find(({ title }) => title === this.colours.value);
      const value = attribute?.names[mostFrequent(scale, attribute)[module - 1] - 1];
      const known = value === undefined ? "" : `, most frequent ${attribute?.title} ${value}`;
      return [
        html("b", titleOf(scale, module)),
        html("div", `led by ${network.names[node]}, support ${support}${known}`),
      ];
    }
    const lists = neighbourLists(network, node).map(([kind, all]) => {
      const first = all.slice(0, 8).map((other) => network.names[other]);
      return html(
        "div",
        `${kind}s: ${first.join(", ") || "none"}${all.length > 8 ? ` and ${all.length - 8} more` : ""}`,
      );
    });
    return [html("b", network.names[node]), html("div", summaryOf(network, scale, node)), ...lists];
  }

  /** The first cell of a row names a module or a node, and becomes the button that shows it. */
  wireTables() {
    for (const row of document.querySelectorAll("tr[data-module], tr[data-node]")) {
      if (!(row instanceof HTMLTableRowElement)) continue;
      const [module, node] = [Number(row.dataset.module ?? 0), Number(row.dataset.node ?? -1)];
      const first = html("button", ...row.cells[0].childNodes);
      if (module) first.style.borderLeft = `.7em solid ${colourOf(this.network, module)}`;
      row.cells[0].append(first);
      row.addEventListener("click", () => {
        this.select(node, module, true);
        this.panel.focus({ preventScroll: true });
        one("#explorer", HTMLElement).scrollIntoView({ block: "nearest" });
      });
    }
  }

  /** If it `moves`, the view frames what is chosen. @param {number} node @param {number} module */
  select(node, module, moves = false) {
    const hadFocus = this.panel.contains(document.activeElement);
    [this.node, this.module] = [node, module];
    const mark = this.update();
    const { camera, marks, isLit } = this.picture;
    if (mark && (moves || hadFocus)) camera.frame([...marks.values()].filter(isLit), 2);
    else if (moves || hadFocus) camera.show();
    if (hadFocus) this.panel.focus({ preventScroll: true });
  }

  /** Makes the page show what is chosen, and returns the mark of the chosen node. */
  update() {
    const { network, scale, node, module, picture } = this;
    this.drawScene();
    const marks = [...picture.marks.values()];
    const neighbours = neighboursOf(network, node);
    const [to, from] = [new Set(neighbours.to), new Set(neighbours.from)];
    const ringed = marks.find((mark) => mark.node === node);
    /** @param {Mark} mark */
    const isLit = (mark) =>
      ringed ? mark === ringed || to.has(mark.node) || from.has(mark.node) : !module || mark.module === module;
    const linesOf = (/** @type {Mark} */ own) => [
      ...marks.filter((mark) => to.has(mark.node)).map((mark) => [own, mark]),
      ...marks.filter((mark) => from.has(mark.node)).map((mark) => [mark, own]),
    ];
    picture.light(isLit, ringed, ringed ? linesOf(ringed) : []);
    this.colours.options[0].text = scale.noun;

    if (node >= 0) this.panel.replaceChildren(...aboutNode(network, scale, node, this.choose));
    else this.panel.replaceChildren(...(module ? aboutModule(network, scale, module, this.choose) : this.hint));
    this.panel.scrollTop = 0;
    document.querySelector("#to-table")?.toggleAttribute("hidden", scale.leaders.length === 0);
    for (const part of document.querySelectorAll("[data-scale]")) {
      part.toggleAttribute("hidden", part.getAttribute("data-scale") !== scale.name);
    }
    return ringed;
  }

  drawScene() {
    const { network, scale, node, picture } = this;
    const open = node < 0 ? this.module : scale.module[node];
    const isWhole = network.places || (node < 0 && !open);
    const shown = `${scale.name}${isWhole ? "" : `-${scale.noun}-${open}`}-by-${this.colours.value.replace(" ", "-")}`;
    const hasNode = node < 0 || [...picture.marks.values()].some((mark) => mark.node === node);
    if (shown === this.drawn && hasNode) return;
    this.drawn = shown;
    const ofLarge = () => (isWhole ? modulesScene(network, scale) : insideScene(network, scale, open, node));
    const scene = network.places ? wholeScene(network, scale, network.places) : ofLarge();
    const { brush, key } = colouring(network, scale, this.colours.value);
    picture.draw(scene, brush);
    this.key = [...key, ...scene.notes.map((text) => ({ text }))];
    showKey(one("#key", HTMLElement), this.key);
    if (!network.places) picture.camera.show();
  }
}

pageData().then((packed) => {
  one("#explorer", HTMLElement).hidden = false;
  one("#still", HTMLElement).hidden = true;
  return new Explorer(unpack(packed));
});
