// Making elements. Users' text only ever becomes text nodes, so it cannot become markup.

/** A list grows by 300 nodes at a time. */
const LISTED_AT_ONCE = 300;

/** @template {Element} T @param {string} selector @param {{new (): T}} kind @returns {T} */
export function one(selector, kind) {
  const found = document.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`the page lacks ${selector}`);
  return found;
}

/** @param {string} tag @param {...(Node | string)} content */
export function html(tag, ...content) {
  const element = document.createElement(tag);
  element.append(...content);
  return element;
}

/** @param {string} text @param {() => void} act */
export function button(text, act) {
  const element = html("button", text);
  element.addEventListener("click", act);
  return element;
}

/**
 * A button for each node. The list is one stop for Tab, and the arrow keys move within it.
 * @param {string[]} names @param {number[]} nodes @param {(node: number) => void} choose
 */
export function listOf(names, nodes, choose) {
  const list = html("ul");
  const buttons = () => [...list.querySelectorAll("button")];
  /** @param {HTMLElement | undefined} stop */
  const restAt = (stop) => {
    for (const own of buttons()) own.tabIndex = own === stop ? 0 : -1;
    return stop;
  };
  /** @param {number} first */
  const extend = (first) => {
    const end = first + LISTED_AT_ONCE;
    const more = nodes.slice(first, end).map((node) => button(names[node], () => choose(node)));
    const next = () => {
      list.lastChild?.remove();
      extend(end)?.focus();
    };
    if (end < nodes.length) more.push(button(`Show more of the other ${nodes.length - end}`, next));
    list.append(...more.map((own) => html("li", own)));
    return restAt(more[0]);
  };
  list.addEventListener("keydown", (event) => {
    const all = buttons();
    const place = all.indexOf(/** @type {HTMLButtonElement} */ (event.target));
    const [back, on] = [place - 1, place + 1];
    /** @type {Record<string, number>} */
    const places = { ArrowLeft: back, ArrowUp: back, ArrowRight: on, ArrowDown: on, Home: 0, End: all.length - 1 };
    const stop = all[places[event.key]];
    if (!stop) return;
    restAt(stop)?.focus();
    event.preventDefault();
  });
  extend(0);
  return list;
}

/** @param {string} tag @param {Record<string, string | number>} attributes @param {...(Node | string)} content */
export function svg(tag, attributes, ...content) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...content);
  return /** @type {SVGElement} */ (element);
}

/** @param {string} name @param {string} type @param {string} content */
export function download(name, type, content) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** A cell of a CSV file. As in priormap's own, what a spreadsheet would run gets an apostrophe. @param {string} text */
export function cell(text) {
  const isLikeFormula = /^'*([\t\r]|\s*[=+\-@])/.test(text) && !/^'*-\d*$/.test(text);
  return `"${isLikeFormula ? "'" : ""}${text.replaceAll('"', '""')}"`;
}

/** The data that report/src/script.rs has packed into the page. @returns {Promise<any>} */
export function pageData() {
  const text = atob(one("#data", HTMLElement).textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let place = 0; place < text.length; place++) bytes[place] = text.charCodeAt(place);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}
