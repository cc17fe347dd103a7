// The browser of the lexicon: the entries of a word form, and the lemmas that begin like it.

import { go, treeLink, wordLink } from "./address.js";
import { ask } from "./api.js";
import { $, card, commas, element, faint, fill, row, table } from "./dom.js";

export async function show({ word = "" }, grammar, signal) {
  if ($("word").value !== word) $("word").value = word;
  const { entries, lemmas, more } = await ask("lexicon", { word }, signal);
  const note = (text) => element("p", { className: "faint" }, text);
  const forms = table(["Lemma", "Selects", "Features", "Co-anchors", "Gloss"], entries.map(entryRow));
  const rows = lemmas.map(({ lemma, selects }) => row(wordLink(lemma), commas(selects.map(treeLink))));
  fill(
    $("words"),
    word && card(`Entries of “${word}”`, entries.length ? forms : note("The lexicon has no such form.")),
    rows.length &&
      card(
        word ? `Lemmas that begin with “${word}”` : "Lemmas",
        table(["Lemma", "Selects"], rows),
        more && note("There are more. Type on to narrow the list."),
      ),
  );
}

function entryRow({ lemma, guessed, selects, features, coanchors, gloss }) {
  const name = [lemma, guessed && faint(" (guessed)")];
  return row(name, treeLink(selects), element("code", {}, features), coanchors, gloss);
}

$("word").oninput = () => go({ word: $("word").value }, { replace: true });
