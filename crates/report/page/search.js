// The search box of both pages. Case, accents, punctuation and the order of words do not matter.

import { html, listOf, one } from "./dom.js";

const MOST_OFFERED = 10;

/** Letters such as ø and æ have no decomposition, but the collation equates them with these. */
const PLAIN = [..."abcdefghijklmnopqrstuvwxyz", "ae", "oe", "ss"];
const COLLATOR = new Intl.Collator("en", { sensitivity: "base" });
/** It keeps the dotless i apart. */
const plainLetters = new Map([["ı", "i"]]);

/** A text's words, in lower case and without accents. @param {string} text */
function folded(text) {
  const plain = (/** @type {string} */ letter) => {
    const known = plainLetters.get(letter) ?? PLAIN.find((own) => COLLATOR.compare(own, letter) === 0) ?? letter;
    plainLetters.set(letter, known);
    return known;
  };
  const bare = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return bare
    .replace(/\P{ASCII}/gu, plain)
    .replace(/[\s\p{P}]+/gu, " ")
    .trim();
}

/** The nodes that match a text, the closest first. @param {string[]} names @param {string[]} keys @param {string} text */
function matching(names, keys, text) {
  const wanted = folded(text);
  const [words, joined] = [wanted.split(" "), wanted.replaceAll(" ", "")];
  /** @type {((key: string, name: string) => boolean)[]} */
  const fits = [
    (_, name) => name.trim() === text,
    (key, name) => (wanted ? key === wanted : name.includes(text)),
    (key) => wanted !== "" && ` ${key} `.includes(` ${wanted} `),
    (key) => wanted !== "" && ` ${key}`.includes(` ${wanted}`),
    (key) => wanted !== "" && words.every((word) => key.includes(word)),
    (key) => /\D/.test(joined) && key.replaceAll(" ", "").includes(joined),
  ];
  /** @type {number[][]} */
  const byFit = fits.map(() => []);
  for (const [node, key] of keys.entries()) byFit[fits.findIndex((fit) => fit(key, names[node]))]?.push(node);
  return text ? byFit.flat() : [];
}

/**
 * Wires the box #search, which lists the matches as one types. Enter chooses the closest, and the others stay listed.
 * A number must be a whole name, as node 20 is no stand-in for node 2.
 * @param {string[]} names @param {(node: number) => void} choose @param {() => void} clear Undoes any choice.
 */
export function searchAmong(names, choose, clear) {
  const [box, offer, panel] = [
    one("#search", HTMLInputElement),
    one("#matches", HTMLElement),
    one("#panel", HTMLElement),
  ];
  /** @type {string[] | undefined} */
  let keys;
  const answer = (/** @type {number} */ node) => {
    choose(node);
    for (const part of [one(".interactive", HTMLElement), panel]) part.scrollIntoView({ block: "nearest" });
  };
  /** Lists the matches, if there are at least so many. @param {number} least */
  const list = (least) => {
    keys ??= names.map(folded);
    const nodes = matching(names, keys, box.value.trim());
    const some = nodes.length > MOST_OFFERED ? `; the closest ${MOST_OFFERED} are` : "";
    const count = html("span", nodes.length === 1 ? "1 node matches:" : `${nodes.length} nodes match${some}:`);
    offer.replaceChildren(
      ...(nodes.length < least ? [] : [count, listOf(names, nodes.slice(0, MOST_OFFERED), answer)]),
    );
    return nodes;
  };
  box.addEventListener("input", () => list(1));
  box.addEventListener("keydown", ({ key }) => {
    const text = box.value.trim();
    if (key !== "Enter" || !text) return;
    const isNumber = /^\d+$/.test(text);
    const [node] = list(2);
    if (node !== undefined && (!isNumber || names[node].trim() === text)) return answer(node);
    list(1);
    clear();
    panel.replaceChildren(html("p", isNumber ? `No node is called “${text}”.` : `No node has “${text}” in its name.`));
    panel.scrollIntoView({ block: "nearest" });
  });
}
