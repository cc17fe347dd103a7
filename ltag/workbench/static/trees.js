// The browser of families and elementary trees.

import { link, state, treeLink, wordLink } from "./address.js";
import { ask, downloads } from "./api.js";
import { $, card, commas, element, faint, fill, picture } from "./dom.js";

let contents = { version: null, families: [], trees: [] };

export async function show(now, { version }, signal) {
  if (contents.version !== version) contents = { ...(await ask("contents", {}, signal)), version };
  const name = now.name ?? [...contents.families, ...contents.trees][0]?.name;
  listContents();
  const values = { name, features: now.features };
  $("item-name").textContent = name ?? "";
  try {
    const item = await ask("trees", values, signal);
    const gallery = element("div", { className: "gallery" });
    fill($("item-files"), downloads("trees", values));
    fill($("item"), introduction(item), gallery);
    // A large family arrives in parts, so that its first trees show at once.
    for (let { trees } = item; trees.length; ) {
      gallery.append(...trees.map((tree) => treeCard(tree, item, now.features)));
      const first = gallery.children.length;
      trees = first < item.size ? (await ask("trees", { ...values, first }, signal)).trees : [];
    }
  } catch (error) {
    if (!signal.aborted) for (const id of ["item", "item-files"]) fill($(id));
    throw error;
  }
}

function listContents() {
  const wanted = $("filter").value.trim().toLowerCase();
  const fits = ({ name, about, trees }) =>
    [name, about, ...trees].some((text) => text.toLowerCase().includes(wanted));
  const current = state().name;
  const entry = ({ name, about, trees }) => {
    const made = link({ view: "trees", name }, name, trees.length && faint(String(trees.length)));
    return Object.assign(made, { title: about, ariaCurrent: name === current });
  };
  const part = (heading, items) => items.length && [element("h3", {}, heading), items.map(entry)];
  fill(
    $("contents"),
    part("Families", contents.families.filter(fits)),
    part("Other trees", contents.trees.filter(fits)),
  );
}

function introduction({ about, families, lemmas }) {
  return [
    about && element("p", {}, about),
    families.length && element("p", {}, faint("In "), commas(families.map(treeLink))),
    lemmas.length && element("p", {}, faint("Selected by words such as "), commas(lemmas.map(wordLink))),
  ];
}

function treeCard({ name, about, place, svg }, family, features) {
  const files = element("span", { className: "files" }, downloads("trees", { name, features }));
  const source = element("p", { className: "faint", title: place }, place.split(/[\\/]/).pop());
  const own = about && about !== family.about && element("p", {}, about);
  return card([treeLink(name), files], picture(svg), own, source);
}

$("filter").oninput = listContents;
