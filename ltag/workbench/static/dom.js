// Building elements. Strings always become text nodes, so no user's text is read as markup.

const SMALLEST_SCALE = 0.7;

export const $ = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...present(children));
  return made;
}

export function fill(parent, ...children) {
  parent.replaceChildren(...present(children));
}

const present = (children) => children.flat(Infinity).filter(Boolean);

export const faint = (...text) => element("span", { className: "faint" }, text);

export const card = (title, ...content) =>
  element("div", { className: "card" }, element("h2", {}, title), content);

export const row = (...cells) => element("tr", {}, cells.map((cell) => element("td", {}, cell)));

export function table(headings, rows) {
  const head = element("tr", {}, headings.map((text) => element("th", {}, text)));
  return element("table", {}, headings.length && element("thead", {}, head), element("tbody", {}, rows));
}

export const commas = (items) => items.map((item, index) => [index && ", ", item]);

export const counted = (count, one, many = `${one}s`) =>
  `${BigInt(count).toLocaleString("en")} ${String(count) === "1" ? one : many}`;

// The server's SVG, in which all text is escaped. It shrinks to fit while it stays legible.
export function svg(source) {
  const parsed = new DOMParser().parseFromString(source, "image/svg+xml");
  const image = document.adoptNode(parsed.documentElement);
  image.style.minWidth = `${SMALLEST_SCALE * image.getAttribute("width")}px`;
  // As a tooltip, the title would cover the nodes that are pointed at.
  const title = image.querySelector("title");
  image.setAttribute("aria-label", title.textContent);
  title.remove();
  return image;
}

export const picture = (source) => element("div", { className: "picture" }, svg(source));
