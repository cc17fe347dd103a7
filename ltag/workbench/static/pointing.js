// Pointing at an elementary tree, a derived node or a word lights up the others. A click inspects.

import { treeLink, wordLink } from "./address.js";
import { ask } from "./api.js";
import { $, commas, element, faint, fill, picture, row, table } from "./dom.js";

const PADDING = 3;

export function connect(reading, step) {
  const parts = partsOf(reading);
  let picked = null;
  const light = (target) => {
    for (const part of parts) part.shape.classList.toggle("lit", part.origins.includes(target?.origins[0]));
  };
  const pick = (target) => {
    picked = target === picked ? null : target;
    for (const part of parts) part.shape.classList.toggle("picked", part === picked);
    light(picked);
    $("inspector").hidden = !picked;
    if (picked) inspect(picked, reading.steps, () => pick(null));
  };
  addHalos(parts.map((part) => part.shape).filter((shape) => shape instanceof SVGElement));
  for (const part of parts) {
    const { shape, origins } = part;
    shape.classList.toggle("pending", step !== null && origins.every((origin) => origin >= step));
    shape.classList.toggle("current", step !== null && origins.includes(step - 1));
    if (!origins.length) continue;
    shape.tabIndex = 0;
    shape.setAttribute("role", "button");
    shape.onpointerenter = shape.onfocus = () => light(part);
    shape.onpointerleave = shape.onblur = () => light(picked);
    shape.onclick = () => pick(part);
    shape.onkeydown = ({ key }) => {
      if (key === "Enter") pick(part);
      if (key === "Escape") pick(null);
    };
  }
  pick(null);
}

// Everything that can light up, with the steps that it comes from. The first is its own.
function partsOf({ steps, nodes }) {
  const inPicture = (id) => [...$(id).querySelectorAll(".node")];
  return [
    ...inPicture("derivation").map((shape) => ({ shape, origins: [Number(shape.dataset.step)] })),
    ...inPicture("derived").map((shape) => {
      const node = nodes[shape.dataset.address];
      return { shape, node, origins: node.origins };
    }),
    ...[...$("tokens").children].map((shape, index) => ({
      shape,
      origins: [...steps.keys()].filter((number) => steps[number].positions.includes(index + 1)),
    })),
  ];
}

function addHalos(shapes) {
  const boxes = shapes.map((shape) => shape.getBBox());
  shapes.forEach((shape, index) => {
    const { x, y, width, height } = boxes[index];
    const halo = document.createElementNS(shape.namespaceURI, "rect");
    const size = { x: x - PADDING, y: y - 1, width: width + 2 * PADDING, height: height + 2 };
    for (const [name, value] of Object.entries({ ...size, rx: 4, class: "halo" })) {
      halo.setAttribute(name, value);
    }
    shape.prepend(halo);
  });
}

async function inspect({ shape, node, origins }, steps, close) {
  const { tree, action, entry } = steps[origins[0]];
  const code = (text) => element("code", {}, text);
  const sides = node && (node.top === node.bottom ? { Features: node.top } : { Top: node.top, Bottom: node.bottom });
  const facts = {
    ...Object.fromEntries(Object.entries(sides ?? {}).map(([side, text]) => [side, code(text)])),
    From: commas([...new Set(origins.map((origin) => steps[origin].tree))].map(treeLink)),
    Step: action,
    ...(entry && { Entry: [wordLink(entry.lemma), " selects ", treeLink(entry.selects), " ", code(entry.features)] }),
  };
  const title = node ? `${node.label || "ε"} at ${shape.dataset.address}` : tree;
  const rows = Object.entries(facts).map(([name, value]) => row(faint(name), value));
  const drawing = element("div");
  fill(
    $("inspector"),
    element("h2", {}, title, element("button", { onclick: close }, "Close")),
    element("div", {}, element("div", {}, table([], rows)), drawing),
  );
  try {
    const found = await ask("tree", { name: tree });
    fill(drawing, element("p", {}, found.about, " ", faint(found.place)), picture(found.svg));
  } catch (error) {
    fill(drawing, element("p", { className: "bad" }, error.message));
  }
}
