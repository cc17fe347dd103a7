// A sentence: its outcome, and the choices that narrow its readings.

import { go, link, toSentence, wordLink } from "./address.js";
import { ask } from "./api.js";
import { $, card, commas, counted, element, faint, fill, row, table } from "./dom.js";
import { showReading } from "./reading.js";

let typed = null;
let shown = { key: null, outcome: null };

export async function show(now, grammar, signal) {
  const question = { s: now.s, start: now.start, choice: now.choice };
  const text = JSON.stringify([now.s, now.start]);
  // A reload must not overwrite what is being typed.
  if (text !== typed) [$("sentence").value, $("start").value] = [now.s ?? "", now.start ?? ""];
  $("start").placeholder = grammar.start;
  if (!now.s) {
    [typed, shown] = [text, {}];
    $("reading").hidden = true;
    $("sentence").focus();
    return fill($("outcome"), welcome(grammar));
  }
  if (text !== typed) fill($("outcome"), element("p", {}, faint("Parsing…")));
  typed = text;
  try {
    const key = JSON.stringify([question, grammar.version]);
    if (key !== shown.key) {
      shown = {};
      shown = { key, outcome: await ask("parse", question, signal) };
      fill($("outcome"), describe(shown.outcome));
    }
    if (shown.outcome.status === "parsed") await showReading(now, shown.outcome, signal);
    else $("reading").hidden = true;
  } catch (error) {
    if (!signal.aborted) {
      shown = {};
      $("reading").hidden = true;
      fill($("outcome"));
    }
    throw error;
  }
}

function welcome({ examples }) {
  const rows = examples.map(({ sentence, start }) => row(link(toSentence(sentence, start), sentence)));
  return rows.length && card("Examples from the grammar", table([], rows));
}

function describe(outcome) {
  const { status, count, total, guessed } = outcome;
  if (status === "timeout") {
    const advice = `The parse was ${outcome.message}. Start ltag serve with a larger --timeout.`;
    return card("Out of time", element("p", {}, advice));
  }
  if (status !== "parsed") {
    return card(
      "No parse",
      element("pre", { id: "explanation" }, outcome.explanation.join("\n") || outcome.message),
      element("p", {}, faint("Look up "), commas([...new Set(outcome.tokens)].map(wordLink))),
    );
  }
  const part = count !== total && `${BigInt(count).toLocaleString("en")} of `;
  const summary = element(
    "div",
    { className: "bar chosen" },
    element("strong", { id: "count" }, part, counted(total, "reading")),
    faint(`${Math.ceil(outcome.seconds * 1000)} ms`),
    guessed.length && faint("guessed: ", commas(guessed.map(wordLink))),
    outcome.choices.map((choice) => undoButton(choice, outcome.choices)),
  );
  const rows = outcome.discriminants.map((one) => discriminantRow(one, outcome.choices));
  const list = element("div", { className: "choices" }, table([], rows));
  return [summary, rows.length && card("Which reading do you mean?", list)];
}

function choose(choices) {
  const choice = choices.map(({ key, wanted }) => `${wanted ? "yes" : "no"}:${key}`);
  go({ choice, reading: null, step: null });
}

function undoButton(choice, choices) {
  const onclick = () => choose(choices.filter((other) => other !== choice));
  const text = `${choice.wanted ? "Yes" : "No"}: ${choice.text} ×`;
  return element("button", { onclick, title: "Take this choice back" }, text);
}

function discriminantRow({ key, text, readings }, choices) {
  const answer = (label, wanted) =>
    element("button", { onclick: () => choose([...choices, { key, wanted }]) }, label);
  return row([answer("Yes", true), " ", answer("No", false)], text, faint(counted(readings, "reading")));
}

$("ask").onsubmit = (event) => {
  event.preventDefault();
  shown = {};
  go(toSentence($("sentence").value.trim(), $("start").value.trim()));
};
