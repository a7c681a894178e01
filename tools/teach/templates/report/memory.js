// The picture of a step: the call stack on the left, and what it reaches as boxes and arrows.

const MOST_OBJECTS = 60;
const [ACROSS, DOWN, TOP] = [42, 26, 34];

/**
 * The objects that some frames reach, each in a column to the right of all that refer to it,
 * cycles apart.
 * @param {Box[]} boxes
 * @param {number[]} frames
 */
function reach(boxes, frames) {
  const placed = new Map(frames.map((id) => [id, measure(boxes[id], 0)]));
  const targets = (/** @type {number} */ id) => boxes[id].rows.flatMap(({ target }) => target ?? []).filter((own) => boxes[own].shape !== "frame");
  // The nearest objects are the ones that get the room.
  const near = new Set(frames.toReversed());
  for (const id of near) targets(id).forEach((own) => near.size < frames.length + MOST_OBJECTS && near.add(own));
  /** @type {number[]} */
  const order = [];
  const visit = (/** @type {number} */ id) => {
    for (const target of targets(id)) {
      if (placed.has(target) || !near.has(target)) continue;
      placed.set(target, measure(boxes[target], 1));
      visit(target);
    }
    order.unshift(id);
  };
  frames.forEach(visit);
  order.forEach((id, position) => {
    const next = 1 + (placed.get(id)?.column ?? 0);
    for (const target of targets(id).filter((own) => order.indexOf(own) > position)) {
      const other = placed.get(target);
      if (other) other.column = Math.max(other.column, next);
    }
  });
  return placed;
}

/**
 * Puts each box as nearly level with the first reference to it as its column allows.
 * @param {Map<number, Placed>} placed
 */
function arrange(placed) {
  /** @type {Placed[][]} */
  const columns = [];
  for (const own of placed.values()) (columns[own.column] ??= []).push(own);
  let x = 2;
  columns.forEach((column, number) => {
    const width = Math.max(...column.map((own) => own.width));
    let free = TOP;
    for (const own of column.toSorted((a, b) => a.y - b.y)) {
      Object.assign(own, { x, y: Math.max(own.y, free), width: number ? own.width : width });
      free = own.y + own.height + DOWN;
      own.box.rows.forEach(({ target }, row) => {
        const other = placed.get(target ?? -1);
        if (other?.column === number + 1 && other.y < 0) other.y = number ? own.y : own.y + own.slots[row].value.y;
      });
    }
    // Each arrow that starts in this column, or passes it, may need a lane in the gap after it.
    const usesGap = (/** @type {Placed} */ from, /** @type {Placed | undefined} */ to) =>
      to !== undefined && (from.column === number || (from.column < number && to.column > number));
    const arrows = [...placed.values()].flatMap((own) => own.box.rows.filter(({ target }) => usesGap(own, placed.get(target ?? -1))));
    x += width + (number ? ACROSS : 1.7 * ACROSS) + LANE * Math.max(0, arrows.length - 1);
  });
}

/**
 * @param {Box[]} boxes
 * @param {number[]} stack
 * @param {number} step
 */
function drawMemory(boxes, stack, step) {
  const inner = stack.slice(Math.max(1, stack.length - data.run.watchedFrames));
  const isLinked = (/** @type {number} */ id) => inner.some((own) => boxes[own].rows.some(({ target }) => target === id));
  const outer = stack.slice(0, 1).filter((id) => boxes[id].rows.length || stack.length === 1 || isLinked(id));
  const placed = reach(boxes, [...outer, ...inner]);
  arrange(placed);
  const all = [...placed.values()];
  const hidden = stack.length - 1 - inner.length;
  const tip = svg("path", { class: "tip", d: "M0 0L10 5L0 10Z" });
  const picture = svg("svg", { role: "img" }, svg("marker", { id: "tip", viewBox: "0 0 10 10", refX: 9, refY: 5, markerWidth: 5, markerHeight: 5, orient: "auto" }, tip));
  picture.append(svg("text", { class: "caption", x: 2, y: 14 }, hidden > 0 ? `Stack (${hidden} hidden)` : "Stack"));
  const object = all.find((own) => own.column === 1);
  const heap = all.length - outer.length - inner.length < MOST_OBJECTS ? "Heap" : `Heap (the nearest ${MOST_OBJECTS} objects)`;
  if (object) picture.append(svg("text", { class: "caption", x: Math.max(object.x, hidden > 0 ? 190 : 0), y: 14 }, heap));
  for (const [id, own] of placed) picture.append(drawBox(own, step, id === stack.at(-1)));
  const lanes = new Lanes();
  picture.append(...arrowsOf(placed).map((arrow) => drawArrow(all, arrow, lanes)));
  const right = Math.max(260, lanes.right + LANE, ...all.map((own) => own.x + own.width + 24));
  fitToPane(picture, right, Math.max(TOP, lanes.bottom + LANE, ...all.map((own) => own.y + own.height + 28)));
}

/**
 * Scales a picture to the pane for as long as it can be read; after that, the pane scrolls.
 * @param {SVGElement} picture
 * @param {number} width
 * @param {number} height
 */
function fitToPane(picture, width, height) {
  const pane = byId("memory");
  const full = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
  const scale = Math.max(0.7 * full, Math.min(1.25 * full, (pane.clientWidth - 2) / width, (pane.clientHeight - 2) / height));
  picture.setAttribute("viewBox", `0 0 ${width} ${height}`);
  picture.setAttribute("width", String(width * scale));
  picture.setAttribute("height", String(height * scale));
  pane.replaceChildren(picture);
  pane.querySelector(".running")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}
