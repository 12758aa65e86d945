// Placing names and module numbers within the view, so that none covers another.

/** @import {View} from "./camera.js" */
/** @import {Mark} from "./scene.js" */

/** A text from `left` to `right`, on the baseline `y`. @typedef {{left: number, right: number, y: number, text: string}} Label */

/** Font sizes, in pixels. */
export const NAME_SIZE = 11;
export const NUMBER_SIZE = 17;
/** Text keeps this many pixels from the sides, as a scaled font is not quite as wide as measured. */
const RIM = 3;
const MOST_LETTERS = 30;
/** The 40 largest modules get numbers. One would hide a module of under 10 nodes, and stands above its highest. */
const MOST_NUMBERED = 40;
const FEW_NODES = 10;

const ruler = document.createElement("canvas").getContext("2d");

/** In pixels. @param {string} text */
export function widthOf(text, font = `${NAME_SIZE}px`) {
  if (!ruler) throw new Error("the browser cannot measure text");
  ruler.font = `${font} sans-serif`;
  return ruler.measureText(text).width;
}

/** The places for a mark's name: to its right, to its left, and above it. @param {Mark} mark @param {string} name @param {number} radius @param {View} view @returns {Label[]} */
export function namePlaces({ x, y }, name, radius, view) {
  const letters = [...name];
  const half = MOST_LETTERS / 2;
  const text =
    letters.length > MOST_LETTERS ? [...letters.slice(0, half), "…", ...letters.slice(1 - half)].join("") : name;
  const [width, gap] = [widthOf(text) * view.pixel, radius + 2 * view.pixel];
  const beside = [x + gap, x - gap - width].map((left) => ({ left, right: left + width, y: y + 4 * view.pixel, text }));
  const fitting = beside.filter((label) => isWithin(label, NAME_SIZE, view));
  return fitting.length > 0 ? fitting : [centred(x, y - gap - 2 * view.pixel, text, width, NAME_SIZE, view)];
}

/** Each module's number amid its nodes, so that colour is not all that tells them apart. @param {Mark[]} marks @param {View} view */
export function numberLabels(marks, view) {
  const labels = [];
  for (let module = 1; module <= MOST_NUMBERED; module++) {
    const own = marks.filter((mark) => mark.module === module && !mark.isModule);
    if (own.length === 0) continue;
    const [x, y] = [own.map((mark) => mark.x), own.map((mark) => mark.y)].map(
      (all) => all.sort((a, b) => a - b)[all.length >> 1],
    );
    const top = own.reduce((highest, mark) => (mark.y < highest.y ? mark : highest));
    const at = own.length < FEW_NODES ? [top.x, top.y - top.radius - 2 * view.pixel] : [x, y + 6 * view.pixel];
    const width = widthOf(String(module), `bold ${NUMBER_SIZE}px`) * view.pixel;
    labels.push([centred(at[0], at[1], String(module), width, NUMBER_SIZE, view)]);
  }
  return apart(labels, [], 1.5 * view.pixel);
}

/** A label centred on a point, and pushed into the view. @param {number} x @param {number} y @param {string} text @param {number} width @param {number} size @param {View} view @returns {Label} */
function centred(x, y, text, width, size, { left, right, top, bottom, pixel }) {
  const start = Math.max(left + RIM * pixel, Math.min(x - width / 2, right - width - RIM * pixel));
  return {
    left: start,
    right: start + width,
    y: Math.max(top + size * pixel, Math.min(y, bottom - (size * pixel) / 3)),
    text,
  };
}

/** @param {Label} label @param {number} size @param {View} view */
function isWithin({ left, right, y }, size, view) {
  return (
    left > view.left + RIM * view.pixel &&
    right < view.right - RIM * view.pixel &&
    y - size * view.pixel > view.top &&
    y + (size * view.pixel) / 3 < view.bottom
  );
}

/** For each label, the first of its places that covers no earlier label, nor any that is `fixed`. The first label always stays. @param {Label[][]} labels @param {Label[]} fixed @param {number} pixel */
export function apart(labels, fixed, pixel) {
  const kept = [...fixed];
  const covers = (/** @type {Label} */ a, /** @type {Label} */ b) =>
    Math.abs(a.y - b.y) < 13 * pixel && a.left < b.right + 3 * pixel && b.left < a.right + 3 * pixel;
  for (const places of labels) {
    const free = places.find((next) => !kept.some((other) => covers(next, other)));
    const place = free ?? (places === labels[0] ? places[0] : undefined);
    if (place) kept.push(place);
  }
  return kept.slice(fixed.length);
}
