// The results of the grammar's suites, filled in as they are judged.

import { go, link, toSentence } from "./address.js";
import { ask } from "./api.js";
import { $, card, element, faint, fill, row, table } from "./dom.js";

export async function show(now, grammar, signal) {
  fill($("verdicts"));
  const { suites } = await ask("suites", {}, signal);
  const number = Math.max(suites.findIndex(({ name }) => name === now.suite), 0);
  const button = ({ name, size }, index) => {
    const properties = { ariaPressed: index === number, onclick: () => go({ suite: name }) };
    return element("button", properties, name, " ", faint(String(size)));
  };
  fill($("suites"), suites.length ? suites.map(button) : "The grammar has no suites and no examples.");
  if (!suites.length) return;

  const { name, size } = suites[number];
  const tally = element("span", { id: "tally" }, "Running…");
  const results = table(["No.", "Result", "Readings", "Sentence"], []);
  fill($("verdicts"), card([name, tally], results));
  for (let done = 0, right = 0; done < size; ) {
    const { verdicts } = await ask("verdicts", { suite: number, first: done }, signal);
    if (!verdicts.length) break;
    for (const verdict of verdicts) {
      results.tBodies[0].append(verdictRow(verdict, ++done));
      if (!verdict.faults.length) right++;
    }
    tally.textContent = `${right} of ${done} right${done < size ? `, ${size - done} to go` : ""}`;
    tally.className = right === done ? "good" : "bad";
  }
}

function verdictRow({ sentence, start, grammatical, place, count, faults }, number) {
  const passed = !faults.length;
  const made = row(
    faint(String(number)),
    element("span", { className: passed ? "good" : "bad" }, passed ? "ok" : "FAIL"),
    count,
    [
      link(toSentence(sentence, start), !grammatical && "*", sentence),
      faults.map((fault) => element("div", { className: "bad" }, fault)),
    ],
  );
  return Object.assign(made, { className: passed ? "passed" : "failed", title: place });
}

$("failures").onchange = () => $("verdicts").classList.toggle("failures", $("failures").checked);
