// What is said beside the picture of a node or a module.

import { membersOf, nameIn, neighbourLists, titleOf } from "./data.js";
import { button, cell, download, html, listOf } from "./dom.js";

/** @import {Network, Scale} from "./data.js" */
/** @typedef {{node: (node: number) => void, module: (module: number) => void}} Choose */

/** @param {number | null} percent */
export const share = (percent) => (percent === null ? "not measured" : (percent / 100).toFixed(2));

/** A node in a line. @param {Network} network @param {Scale} scale @param {number} node */
export function summaryOf(network, scale, node) {
  const [module, otherwise] = [scale.module[node], scale.otherwise[node]];
  const alone = scale.leaders.length > 0 ? `in no ${scale.noun}` : "no modules were found";
  const words = module ? [`${scale.noun} ${module}`, `support ${share(scale.support[node])}`] : [alone];
  if (otherwise) words.push(`otherwise in ${scale.noun} ${otherwise}`);
  for (const attribute of [network.sides ?? [], network.attributes].flat()) {
    if (attribute.of[node]) words.push(`${attribute.title} ${nameIn(attribute, node)}`);
  }
  return words.join(", ");
}

/** @param {Network} network @param {Scale} scale @param {number} node @param {Choose} choose */
export function aboutNode(network, scale, node, choose) {
  const module = scale.module[node];
  /** @param {[string, number[]]} list */
  const listed = ([kind, nodes]) => {
    const count = `${nodes.length} ${kind}${nodes.length === 1 ? "" : "s"}`;
    const text = `${count}${network.hasAllLinks ? "" : ", by the heaviest links alone"}${nodes.length > 0 ? ":" : ""}`;
    return [html("p", text), listOf(network.names, nodes, choose.node)];
  };
  return [
    html("h3", network.names[node]),
    html("p", summaryOf(network, scale, node)),
    ...(module ? [button(`Show ${scale.noun} ${module}`, () => choose.module(module))] : []),
    ...neighbourLists(network, node).flatMap(listed),
  ];
}

/** @param {Network} network @param {Scale} scale @param {number} module @param {Choose} choose */
export function aboutModule(network, scale, module, choose) {
  const members = membersOf(network, scale, module);
  const save = () => {
    const attributes = [network.sides ?? [], network.attributes].flat();
    const row = (/** @type {number} */ node) => {
      const known = attributes.map((attribute) => cell(nameIn(attribute, node)));
      return [
        cell(network.names[node]),
        module,
        scale.support[node] === null ? "" : share(scale.support[node]),
        ...known,
      ];
    };
    const rows = [["node", scale.noun, "support", ...attributes.map(({ title }) => title)], ...members.map(row)];
    download(
      `${scale.name}-${scale.noun}-${module}.csv`,
      "text/csv",
      rows.map((cells) => `${cells.join(",")}\n`).join(""),
    );
  };
  const apart = ` It ${scale.standsApart?.[module - 1] ? "stands" : "does not stand"} apart.`;
  const cause =
    (scale.moduleSupport[module - 1] ?? 0) < 75 ? "that needs a support of 0.75" : "the verdict rules that out";
  const supported = scale.isSupported[module - 1] ? "It is supported." : `It is not supported: ${cause}.`;
  // A node without links takes a number, but leads no module.
  const beside = [module + 1, module - 1].filter((other) => scale.module[scale.leaders[other - 1]] === other);
  return [
    html("h3", titleOf(scale, module)),
    html("p", `${members.length} nodes, support ${share(scale.moduleSupport[module - 1])}`),
    html("p", `${supported}${scale.standsApart ? apart : ""}`),
    ...beside.map((other) => button(titleOf(scale, other), () => choose.module(other))),
    button("Save members as CSV", save),
    listOf(network.names, members, choose.node),
  ];
}
