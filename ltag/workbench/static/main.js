// Shows the view that the URL names, and shows it again when the grammar changes.

import { go, state } from "./address.js";
import { ask } from "./api.js";
import { $, counted } from "./dom.js";
import * as lexicon from "./lexicon.js";
import * as parse from "./parse.js";
import * as suites from "./suites.js";
import * as trees from "./trees.js";

const VIEWS = { parse, trees, lexicon, suites };
const POLL_MILLISECONDS = 500;
const main = document.querySelector("main");
const tabs = document.querySelectorAll("nav button");
const switches = document.querySelectorAll("input.features");

let grammar = null;
let showing = new AbortController();

async function show() {
  if (!grammar) return;
  showing.abort();
  const { signal } = (showing = new AbortController());
  const now = state();
  const view = Object.hasOwn(VIEWS, now.view) ? now.view : "parse";
  for (const name of Object.keys(VIEWS)) $(`${name}-view`).hidden = name !== view;
  for (const tab of tabs) tab.ariaCurrent = tab.dataset.view === view;
  for (const box of switches) box.checked = now.features === "1";
  const subject = { parse: now.s, trees: now.name, lexicon: now.word, suites: "Suites" }[view];
  document.title = [subject, `ltag ${grammar.name}`].filter(Boolean).join(" · ");
  $("error").hidden = true;
  main.ariaBusy = true;
  try {
    await VIEWS[view].show(now, grammar, signal);
  } catch (error) {
    if (signal.aborted) return;
    $("error").textContent = error.message;
    $("error").hidden = false;
  }
  if (!signal.aborted) main.ariaBusy = false;
}

function showFault(heading, detail) {
  $("fault").hidden = !detail;
  const [strong, pre] = $("fault").children;
  // Writing the same text again would undo the user's selection.
  if (pre.textContent !== (detail ?? "")) [strong.textContent, pre.textContent] = [heading, detail];
}

async function watch() {
  try {
    const latest = await ask("status");
    showFault("The grammar has a fault. Its last good version is still in use.", latest.error);
    if (latest.version !== grammar?.version) {
      const reloaded = grammar && !latest.error && `reloaded at ${new Date().toLocaleTimeString()}`;
      const size = [counted(latest.trees, "tree"), counted(latest.families, "family", "families")];
      $("grammar").textContent = [latest.name, ...size, reloaded].filter(Boolean).join(" · ");
      grammar = latest;
      show();
    }
  } catch {
    showFault("The server does not answer.", "Start ltag serve again, and this page will go on.");
  }
  setTimeout(watch, POLL_MILLISECONDS);
}

for (const tab of tabs) {
  tab.onclick = () => go({ view: tab.dataset.view === "parse" ? null : tab.dataset.view });
}
for (const box of switches) {
  box.onchange = () => go({ features: box.checked ? 1 : null }, { replace: true });
}
addEventListener("popstate", show);
addEventListener("moved", show);
watch();
