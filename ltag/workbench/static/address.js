// The page's state is its URL, so that every view can be bookmarked, and Back works.

import { element } from "./dom.js";

export function state() {
  const parameters = new URLSearchParams(location.search);
  return { ...Object.fromEntries(parameters), choice: parameters.getAll("choice") };
}

export function query(values) {
  const parameters = new URLSearchParams();
  for (const [name, value] of Object.entries(values)) {
    for (const one of [value].flat()) {
      if (one !== null && one !== undefined && one !== "") parameters.append(name, one);
    }
  }
  return parameters.size ? `?${parameters}` : "";
}

const address = (changes) => `/${query({ ...state(), ...changes })}`;

export function go(changes, { replace = false } = {}) {
  const url = address(changes);
  const same = url === location.pathname + location.search;
  history[replace || same ? "replaceState" : "pushState"](null, "", url);
  dispatchEvent(new Event("moved"));
}

export function link(changes, ...content) {
  const onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(changes);
    scrollTo(0, 0);
  };
  return element("a", { href: address(changes), onclick }, content);
}

export const toSentence = (s, start) => ({ view: null, s, start, choice: [], reading: null, step: null });
export const treeLink = (name) => link({ view: "trees", name }, name);
export const wordLink = (word) => link({ view: "lexicon", word }, word);
