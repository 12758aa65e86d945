// Drawing a scene as SVG. Everything is in attributes, so that a saved view needs no style sheet.

import { Camera } from "./camera.js";
import { svg } from "./dom.js";
import { apart, NAME_SIZE, NUMBER_SIZE, namePlaces, numberLabels, widthOf } from "./labels.js";

/** @import {Entry} from "./colours.js" */
/** @import {Mark, Scene} from "./scene.js" */

/**
 * How each mark is drawn.
 * @typedef {object} Brush
 * @property {(mark: Mark) => string} colour
 * @property {(mark: Mark) => number} fill From 0 to 1.
 * @property {(mark: Mark) => boolean} isSquare
 * @property {(mark: Mark) => string} name
 */

/** All names are written if at most 70 marks are in view, and else the leading ones. No name hides the 12 largest modules. */
const MOST_NAMED = 70;
const KEPT_CLEAR = 12;
/** In pixels: the lengths of the two layers' arrowheads, a line of a saved key, and the least width of a saved view, at which every note fits. */
const ARROWS = [6, 9];
const LINE = 14;
const LEAST_SAVED = 576;

export class Picture {
  /** @type {Map<EventTarget | null, Mark>} */
  marks = new Map();
  /** @type {Mark | undefined} */
  ringed;
  /** @type {Mark[]} */
  leading = [];
  /** @type {(mark: Mark) => boolean} */
  isLit = () => true;
  /** @type {(mark: Mark) => string} */
  name = () => "";
  /** All lines, and those of the ringed mark. @type {Mark[][][]} */
  lines = [[], []];
  links = ["#777", "#000"].map((stroke) => svg("path", { stroke, fill: "none" }));
  arrows = ["#555", "#000"].map((fill) => svg("path", { fill, class: "arrows" }));
  shapes = svg("g", {});
  texts = svg("g", { "font-family": "sans-serif", stroke: "#fff", "paint-order": "stroke", "pointer-events": "none" });

  /** @param {SVGSVGElement} element @param {boolean} isDirected */
  constructor(element, isDirected) {
    this.element = element;
    this.isDirected = isDirected;
    this.camera = new Camera(element, (hasZoomed) => (hasZoomed ? this.resize() : this.label()));
    element.append(this.links[0], this.arrows[0], this.links[1], this.arrows[1], this.shapes, this.texts);
    this.camera.show();
  }

  /** @param {Scene} scene @param {Brush} brush */
  draw({ marks, lines, leading }, brush) {
    this.leading = leading;
    this.name = brush.name;
    this.lines[0] = lines;
    const opacity = Math.max(0.2, Math.min(0.6, 12 / Math.sqrt(lines.length + 1)));
    this.links[0].setAttribute("stroke-opacity", String(opacity));
    this.arrows[0].setAttribute("fill-opacity", String(opacity + 0.2));
    const shape = (/** @type {Mark} */ mark) => {
      const paint = { fill: brush.colour(mark), "fill-opacity": brush.fill(mark), stroke: brush.colour(mark) };
      const place = { transform: `translate(${mark.x} ${mark.y})` };
      return brush.isSquare(mark) ? svg("rect", { ...paint, ...place }) : svg("circle", { ...paint, ...place });
    };
    const shapes = marks.map(shape);
    this.marks = new Map(shapes.map((element, place) => [element, marks[place]]));
    this.shapes.replaceChildren(...shapes);
  }

  /** @param {(mark: Mark) => boolean} isLit @param {Mark | undefined} ringed @param {Mark[][]} lines Those of `ringed`. */
  light(isLit, ringed, lines) {
    [this.isLit, this.ringed, this.lines[1]] = [isLit, ringed, lines];
    for (const [layer, element] of this.links.entries()) {
      element.setAttribute("d", this.lines[layer].map(([a, b]) => `M${a.x} ${a.y}L${b.x} ${b.y}`).join(""));
    }
    this.resize();
  }

  /** Marks grow more slowly than the zoom, so that zooming pulls them apart. @param {Mark} mark */
  radiusOf(mark) {
    return mark.radius / Math.sqrt(this.camera.zoom);
  }

  resize() {
    const { pixel } = this.camera;
    for (const element of this.shapes.children) {
      const mark = this.marks.get(element);
      if (!mark) continue;
      const r = this.radiusOf(mark);
      const size = element.tagName === "rect" ? { x: -r, y: -r, width: 2 * r, height: 2 * r } : { r };
      for (const [name, value] of Object.entries({ ...size, opacity: this.isLit(mark) ? 1 : 0.12 })) {
        element.setAttribute(name, String(value));
      }
    }
    for (const layer of [...this.links, this.shapes]) {
      layer.setAttribute("stroke-width", String((layer === this.links[0] ? 0.7 : 1.3) * pixel));
    }
    for (const [layer, element] of this.isDirected ? this.arrows.entries() : []) {
      const length = ARROWS[layer] * pixel;
      element.setAttribute("d", this.lines[layer].map(([a, b]) => arrowhead(a, b, this.radiusOf(b), length)).join(""));
    }
    this.texts.setAttribute("font-size", String(NAME_SIZE * pixel));
    this.texts.setAttribute("stroke-width", String(3 * pixel));
    this.label();
  }

  /** Names and numbers what is in view. */
  label() {
    const { view } = this.camera;
    const { pixel } = view;
    const isShown = (/** @type {Mark} */ mark) =>
      this.isLit(mark) && mark.x > view.left && mark.x < view.right && mark.y > view.top && mark.y < view.bottom;
    const shown = [...this.marks.values()].filter(isShown);
    const named = [this.ringed ?? [], this.leading, shown.length <= MOST_NAMED ? shown : []].flat().filter(isShown);
    const rim = (/** @type {Mark} */ mark) => this.radiusOf(mark) + (mark === this.ringed ? 4 * pixel : 0);
    const places = (/** @type {Mark} */ mark) =>
      namePlaces(mark, `${mark.isModule ? `${mark.module}: ` : ""}${this.name(mark)}`, rim(mark), view);
    const numbers = numberLabels(shown, view);
    const largest = this.leading.filter((mark) => mark.isModule).slice(0, KEPT_CLEAR);
    const fixed = [...numbers, ...largest.map(({ x, y }) => ({ left: x, right: x, y: y + 4 * pixel, text: "" }))];
    const names = apart([...new Set(named)].map(places), fixed, pixel);
    const bold = { "font-size": NUMBER_SIZE * pixel, "font-weight": "bold" };
    const ring = (/** @type {Mark} */ mark) =>
      svg("circle", { cx: mark.x, cy: mark.y, r: rim(mark), fill: "none", stroke: "#000" });
    this.texts.replaceChildren(
      ...(this.ringed ? [ring(this.ringed)] : []),
      ...numbers.map(({ left, y, text }) => svg("text", { x: left, y, ...bold }, text)),
      ...names.map(({ left, y, text }) => svg("text", { x: left, y }, text)),
    );
  }

  /** The view as a file of its own, with the key below it. @param {Entry[]} key */
  saved(key) {
    const { left, right, top, bottom } = this.camera.view;
    const width = Math.max(this.element.clientWidth, LEAST_SAVED);
    const height = (width * (bottom - top)) / (right - left);
    const view = svg("svg", { width, height, viewBox: `${left} ${top} ${right - left} ${bottom - top}` });
    view.append(...this.element.cloneNode(true).childNodes);
    let [x, y] = [width, height];
    const entries = key.map(({ symbol, colour = "", text }) => {
      const length = widthOf(text) + 2 * LINE;
      [x, y] = x + length > width ? [LINE / 2 + length, y + LINE] : [x + length, y];
      const mark = symbol ? svg("tspan", { fill: colour }, `${symbol} `) : "";
      return svg("text", { x: x - length, y, "font-family": "sans-serif", "font-size": NAME_SIZE }, mark, text);
    });
    const size = { width, height: y + LINE };
    const file = svg(
      "svg",
      { ...size, viewBox: `0 0 ${width} ${size.height}` },
      svg("rect", { ...size, fill: "#fff" }),
      view,
      ...entries,
    );
    // XML has no way to write most control characters.
    return new XMLSerializer().serializeToString(file).replace(/[\p{Cc}\ufffe\uffff]/gu, " ");
  }
}

/** A triangle whose tip touches the rim of `to`. @param {Mark} from @param {Mark} to @param {number} radius @param {number} length */
function arrowhead(from, to, radius, length) {
  const distance = Math.hypot(from.x - to.x, from.y - to.y) || 1;
  const [dx, dy] = [(from.x - to.x) / distance, (from.y - to.y) / distance];
  const corner = (/** @type {number} */ back, /** @type {number} */ aside) =>
    `${(to.x + back * dx - aside * dy).toFixed(2)} ${(to.y + back * dy + aside * dx).toFixed(2)}`;
  return `M${corner(radius, 0)}L${corner(radius + length, length / 3)}L${corner(radius + length, -length / 3)}Z`;
}
