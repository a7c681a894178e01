// The source pane: finding its pieces by offset, and marking some of them.

const source = byId("source");
const lines = [...source.querySelectorAll(".line")];
const pieces = [...source.querySelectorAll("code > span")];
/** @type {Element[]} */
let marked = [];

/** @param {Element} element */
function offsetOf(element) {
  return Number(element.getAttribute("data-at"));
}

/**
 * How many of some elements start before an offset.
 * @param {Element[]} elements
 * @param {number} offset
 */
function countBefore(elements, offset) {
  let [low, high] = [0, elements.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (offsetOf(elements[middle]) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Marks a span and the line that it starts on, in place of what was marked.
 * @param {Span | null} span
 */
function markSource(span) {
  for (const element of marked) element.classList.remove("chosen", "current");
  marked = span ? pieces.slice(countBefore(pieces, span[0]), countBefore(pieces, span[1])) : [];
  for (const element of marked) element.classList.add("chosen");
  const line = span && lines[countBefore(lines, span[0] + 1) - 1];
  if (!line) return;
  line.classList.add("current");
  marked.push(line);
  const [own, pane] = [line.getBoundingClientRect(), source.getBoundingClientRect()];
  if (own.top < pane.top + own.height || own.bottom > pane.bottom - 3 * own.height) line.scrollIntoView({ block: "center" });
}
