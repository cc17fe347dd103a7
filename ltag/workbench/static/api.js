// Asking the server.

import { query } from "./address.js";
import { element } from "./dom.js";

export async function ask(route, values = {}, signal = undefined) {
  const response = await fetch(`/api/${route}${query(values)}`, { signal });
  const answer = await response.json();
  signal?.throwIfAborted();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

export const downloads = (what, values) =>
  Object.entries({ svg: "SVG", tex: "TikZ" }).map(([suffix, format]) => {
    const href = `/api/download/${what}.${suffix}${query(values)}`;
    return element("a", { href, download: "", title: `Download as ${format}` }, format);
  });
