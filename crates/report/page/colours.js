// The ways of colouring the picture, each with its key.

import { mostFrequent } from "./data.js";
import { button, html } from "./dom.js";

/** @import {Network, Scale} from "./data.js" */
/** @import {Mark} from "./scene.js" */
/** @import {Brush} from "./picture.js" */

const NONE = "#888888";
/** The key shows 20 labels until it is asked for all. */
const MOST_KEYED = 20;

/** An entry of the key: a mark with its meaning, or a remark. @typedef {{text: string, symbol?: string, colour?: string}} Entry */

/** @param {Network} network @param {number} rank From 1, or 0 for none. */
export const colourOf = ({ palette }, rank) => (rank ? palette[(rank - 1) % palette.length] : NONE);

/** `by` is "module", "support", or the title of an attribute. @param {Network} network @param {Scale} scale @param {string} by */
export function colouring(network, scale, by) {
  const { shades, sides, names } = network;
  const attribute = network.attributes.find(({ title }) => title === by);
  const ofModules = attribute && !network.places ? mostFrequent(scale, attribute) : [];
  const support = (/** @type {Mark} */ mark) =>
    (mark.isModule ? scale.moduleSupport[mark.module - 1] : scale.support[mark.node]) ?? 0;
  const shade = (/** @type {number} */ percent) => shades[Math.round((percent / 100) * (shades.length - 1))];
  /** @type {Brush} */
  const brush = {
    colour: (mark) => {
      if (attribute) return colourOf(network, mark.isModule ? ofModules[mark.module - 1] : attribute.of[mark.node]);
      return by === "support" && mark.module ? shade(support(mark)) : colourOf(network, mark.module);
    },
    fill: (mark) => (by === "module" ? 0.1 + (0.9 * support(mark)) / 100 : 1),
    isSquare: (mark) => !mark.isModule && sides?.of[mark.node] === 2,
    name: (mark) => names[mark.node],
  };

  /** @type {Entry[]} */
  const key = [];
  if (attribute) {
    const { length } = network.palette;
    key.push(...attribute.names.slice(0, length).map((name, place) => entry("●", colourOf(network, place + 1), name)));
    if (attribute.of.includes(0)) key.push(entry("●", NONE, "not known"));
    const rest = attribute.names.length - length;
    if (rest > 0) key.push({ text: `${rest} more have these colours again.` });
    if (!network.places) key.push({ text: `A ${scale.noun} has the colour of its most frequent ${by}.` });
  } else if (scale.leaders.length === 0) {
    key.push({ text: "No modules were found." });
  } else if (by === "support") {
    key.push(...[0, 25, 50, 75, 100].map((percent) => entry("●", shade(percent), `support ${percent / 100}`)));
  } else {
    key.push({ text: `Colour and number give the ${scale.noun}. The paler a mark, the less support it has.` });
  }
  if (network.isDirected) key.push({ text: "Arrows point from source to target." });
  if (sides) key.unshift(...sides.names.map((name, side) => entry(side ? "■" : "●", NONE, `side ${name}`)));
  return { brush, key };
}

/** @param {string} symbol @param {string} colour @param {string} text @returns {Entry} */
const entry = (symbol, colour, text) => ({ symbol, colour, text });

/** @param {HTMLElement} element @param {Entry[]} key */
export function showKey(element, key, most = MOST_KEYED) {
  const [marks, remarks] = [key.filter(({ symbol }) => symbol), key.filter(({ symbol }) => !symbol)];
  const span = (/** @type {Entry} */ { symbol = "", colour = "", text }) => {
    const swatch = html("b", symbol);
    swatch.style.color = colour;
    return html("span", swatch, ` ${text}`);
  };
  const showAll = () => showKey(element, key, key.length);
  const rest = marks.length > most ? [button(`and ${marks.length - most} more`, showAll)] : [];
  element.replaceChildren(...marks.slice(0, most).map(span), ...rest, ...remarks.map(span));
}
