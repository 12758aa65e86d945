// Drawing a scene as SVG. Everything is in attributes, so that a saved view needs no style sheet.

import { Camera } from "./camera.js";
import { svg } from "./dom.js";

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

/** All names are written if at most 70 marks are in view, and else the leading ones. The 40 largest modules get numbers. */
const MOST_NAMED = 70;
const MOST_NUMBERED = 40;
const KEPT_CLEAR = 12;
/** A number would hide a module of fewer nodes than this, and stands above it. */
const FEW_NODES = 10;
/** A letter is up to about 7 pixels wide, and a saved view at least 576, where every note fits a line. */
const LETTER = 7;
const LEAST_SAVED = 576;

/** @typedef {{x: number, y: number, text: string}} Label */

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
  links = svg("path", { stroke: "#777", fill: "none" });
  nearLinks = svg("path", { stroke: "#000", fill: "none" });
  shapes = svg("g", {});
  texts = svg("g", { "font-family": "sans-serif", stroke: "#fff", "paint-order": "stroke", "pointer-events": "none" });

  /** @param {SVGSVGElement} element */
  constructor(element) {
    this.element = element;
    this.camera = new Camera(element, () => this.resize());
    element.append(this.links, this.nearLinks, this.shapes, this.texts);
    this.camera.show();
  }

  /** @param {Scene} scene @param {Brush} brush */
  draw({ marks, lines, leading }, brush) {
    this.leading = leading;
    this.name = brush.name;
    this.links.setAttribute("d", path(lines));
    this.links.setAttribute("stroke-opacity", String(Math.max(0.2, Math.min(0.6, 12 / Math.sqrt(lines.length + 1)))));
    const shape = (/** @type {Mark} */ mark) => {
      const paint = { fill: brush.colour(mark), "fill-opacity": brush.fill(mark), stroke: brush.colour(mark) };
      const place = { transform: `translate(${mark.x} ${mark.y})` };
      return brush.isSquare(mark) ? svg("rect", { ...paint, ...place }) : svg("circle", { ...paint, ...place });
    };
    const shapes = marks.map(shape);
    this.marks = new Map(shapes.map((element, place) => [element, marks[place]]));
    this.shapes.replaceChildren(...shapes);
  }

  /** @param {(mark: Mark) => boolean} isLit @param {Mark | undefined} ringed @param {Mark[]} neighbours */
  light(isLit, ringed, neighbours) {
    [this.isLit, this.ringed] = [isLit, ringed];
    this.nearLinks.setAttribute("d", ringed ? path(neighbours.map((other) => [ringed, other])) : "");
    this.resize();
  }

  /** Marks grow more slowly than the zoom, so that zooming pulls them apart. */
  resize() {
    const { pixel, zoom } = this.camera;
    const radiusOf = (/** @type {Mark} */ mark) => mark.radius / Math.sqrt(zoom);
    for (const element of this.shapes.children) {
      const mark = this.marks.get(element);
      if (!mark) continue;
      const r = radiusOf(mark);
      const size = element.tagName === "rect" ? { x: -r, y: -r, width: 2 * r, height: 2 * r } : { r };
      for (const [name, value] of Object.entries({ ...size, opacity: this.isLit(mark) ? 1 : 0.12 })) {
        element.setAttribute(name, String(value));
      }
    }
    for (const layer of [this.links, this.nearLinks, this.shapes]) {
      layer.setAttribute("stroke-width", String((layer === this.links ? 0.7 : 1.3) * pixel));
    }
    this.texts.setAttribute("font-size", String(11 * pixel));
    this.texts.setAttribute("stroke-width", String(3 * pixel));

    const lit = [...this.marks.values()].filter(this.isLit);
    const named = new Set(
      [this.ringed ?? [], this.leading.filter(this.isLit), lit.length <= MOST_NAMED * zoom * zoom ? lit : []].flat(),
    );
    /** Its place to the right of the mark, and that to the left. @param {Mark} mark @returns {Label[]} */
    const places = (mark) => {
      const text = `${mark.isModule ? `${mark.module}: ` : ""}${this.name(mark).slice(0, 30)}`;
      const gap = radiusOf(mark) + 2 * pixel;
      return [gap, -gap - LETTER * pixel * text.length].map((shift) => ({
        x: mark.x + shift,
        y: mark.y + 4 * pixel,
        text,
      }));
    };
    const numbered = numbers(lit, pixel);
    // No name may hide one of the largest modules.
    const largest = this.leading.filter((mark) => mark.isModule).slice(0, KEPT_CLEAR);
    const fixed = [...numbered, ...largest.map(({ x, y }) => ({ x: x - 3 * pixel, y: y + 4 * pixel, text: "" }))];
    const names = apart([...named].map(places), fixed, pixel).map(({ text, ...place }) => svg("text", place, text));
    const bold = { "font-size": 17 * pixel, "font-weight": "bold" };
    const ring = (/** @type {Mark} */ mark) => {
      return svg("circle", { cx: mark.x, cy: mark.y, r: radiusOf(mark) + 4 * pixel, fill: "none", stroke: "#000" });
    };
    const rings = this.ringed ? [ring(this.ringed)] : [];
    this.texts.replaceChildren(
      ...rings,
      ...numbered.map(({ text, ...place }) => svg("text", { ...place, ...bold }, text)),
      ...names,
    );
  }

  /** The view as a file of its own, with the key below it. @param {Entry[]} key */
  saved(key) {
    const side = Math.min(this.element.clientWidth, this.element.clientHeight);
    const width = Math.max(side, LEAST_SAVED);
    const view = /** @type {SVGSVGElement} */ (this.element.cloneNode(true));
    for (const name of ["id", "class", "tabindex", "role", "aria-label"]) view.removeAttribute(name);
    for (const name of ["width", "height"]) view.setAttribute(name, String(width));
    let [x, y] = [width, width];
    const entries = key.map(({ symbol, colour = "", text }) => {
      const length = LETTER * (text.length + 4);
      [x, y] = x + length > width ? [LETTER + length, y + 2 * LETTER] : [x + length, y];
      const mark = symbol ? svg("tspan", { fill: colour }, `${symbol} `) : "";
      return svg("text", { x: x - length, y, "font-family": "sans-serif", "font-size": 11 }, mark, text);
    });
    const size = { width, height: y + 2 * LETTER };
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

/** For each label, the first of its places that covers no earlier label, nor any that is `fixed`. The first label always stays. @param {Label[][]} labels @param {Label[]} fixed @param {number} pixel */
function apart(labels, fixed, pixel) {
  const kept = [...fixed];
  const end = (/** @type {Label} */ { x, text }) => x + pixel * Math.max(LETTER * text.length, 6);
  const isFree = (/** @type {Label} */ next) =>
    !kept.some((other) => Math.abs(other.y - next.y) < 13 * pixel && other.x < end(next) && next.x < end(other));
  for (const places of labels) {
    const place = places.find(isFree) ?? (places === labels[0] ? places[0] : undefined);
    if (place) kept.push(place);
  }
  return kept.slice(fixed.length);
}

/** @param {Mark[][]} lines */
function path(lines) {
  return lines.map(([a, b]) => `M${a.x} ${a.y}L${b.x} ${b.y}`).join("");
}

/** Each module's number amid its nodes, so that colour is not all that tells them apart. @param {Mark[]} marks @param {number} pixel */
function numbers(marks, pixel) {
  /** @type {Label[][]} */
  const labels = [];
  for (let module = 1; module <= MOST_NUMBERED; module++) {
    const own = marks.filter((mark) => mark.module === module && !mark.isModule);
    const [x, y] = [own.map((mark) => mark.x), own.map((mark) => mark.y)].map(
      (all) => all.sort((a, b) => a - b)[all.length >> 1],
    );
    const text = String(module);
    const level =
      own.length < FEW_NODES ? Math.min(...own.map((mark) => mark.y - mark.radius)) - 2 * pixel : y + 6 * pixel;
    if (own.length > 0) labels.push([{ x: x - 6 * pixel * text.length, y: level, text }]);
  }
  return apart(labels, [], 1.5 * pixel);
}
