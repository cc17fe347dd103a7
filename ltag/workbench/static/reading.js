// One reading: its two trees, the pager, and the derivation played step by step.

import { go, state } from "./address.js";
import { ask, downloads } from "./api.js";
import { $, element, fill, svg } from "./dom.js";
import { connect } from "./pointing.js";

const PLAY_MILLISECONDS = 1100;

let playing = false;
let timer = null;

const within = (text, most) => Math.min(Math.max(Math.trunc(Number(text)) || 1, 1), most);

export async function showReading(now, outcome, signal) {
  const rank = within(now.reading, outcome.reachable);
  const { s, start, choice, features } = now;
  const values = { s, start, choice, features, reading: rank, step: now.step && within(now.step, 1e6) };
  const reading = await ask("reading", values, signal);

  $("reading").hidden = false;
  $("pager").hidden = outcome.reachable === 1;
  Object.assign($("rank"), { max: outcome.reachable, value: rank });
  $("previous").disabled = rank === 1;
  $("next").disabled = rank === outcome.reachable;
  $("score").textContent = `score ${Number(reading.score.toFixed(3))}`;
  fill($("tokens"), outcome.tokens.map((token) => [element("span", {}, token), " "]));
  for (const what of ["derivation", "derived"]) {
    fill($(what), svg(reading[what]));
    fill($(`${what}-files`), downloads(what, values));
  }
  const step = values.step ? Math.min(values.step, reading.steps.length) : null;
  connect(reading, step);
  showStep(reading.steps, step);
}

// The slider has one place more than there are trees: the last unifies top and bottom.
function showStep(steps, step) {
  Object.assign($("step"), { max: steps.length + 1, value: step ?? steps.length + 1 });
  $("back").disabled = step === 1;
  $("forward").disabled = !step;
  $("action").className = step ? "" : "faint";
  $("action").textContent = step
    ? `Step ${step} of ${steps.length}: ${steps[step - 1].action}`
    : "Complete, with top and bottom unified. Point at a node to see its tree; click for its features.";
  setPlaying(playing && Boolean(step));
  if (playing) timer = setTimeout(advance, PLAY_MILLISECONDS);
}

function advance() {
  const { view, step } = state();
  if (view || !step) setPlaying(false);
  else toStep(Number(step) + 1);
}

function setPlaying(on) {
  clearTimeout(timer);
  playing = on;
  $("play").textContent = on ? "Pause" : "Play";
}

function toStep(step) {
  go({ step: step < Number($("step").max) ? step : null }, { replace: true });
}

function stepBy(change) {
  setPlaying(false);
  toStep($("step").valueAsNumber + change);
}

function turnBy(change) {
  const rank = within($("rank").valueAsNumber + change, Number($("rank").max));
  go({ reading: rank > 1 ? rank : null, step: null }, { replace: true });
}

$("previous").onclick = () => turnBy(-1);
$("next").onclick = () => turnBy(1);
$("rank").onchange = () => turnBy(0);
$("back").onclick = () => stepBy(-1);
$("forward").onclick = () => stepBy(1);
$("step").oninput = () => stepBy(0);
$("play").onclick = () => {
  setPlaying(!playing);
  if (playing) toStep(Number(state().step ?? 0) + 1);
};
