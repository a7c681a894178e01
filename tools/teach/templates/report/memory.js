// The picture of a step: the call stack on the left, and what it reaches as boxes and arrows.

const MOST_OBJECTS = 60;
const [CHARACTER, ROW, PAD, ACROSS, DOWN, TOP] = [9.05, 25, 9, 42, 26, 34];
/** How far under a box an arrow passes on its way back. */
const BELOW = 19;

/** @param {string[]} texts */
function widthOf(texts) {
  return Math.max(1, ...texts.map((text) => [...text].length)) * CHARACTER + 2 * PAD;
}

/**
 * An array of plain values is drawn across, and anything else down.
 * @param {Box} box
 */
function isAcross(box) {
  return box.shape === "array" && box.rows.length <= 12 && box.rows.every((row) => row.target === null);
}

/**
 * The width of an array's cells, or of the column of labels.
 * @param {Box} box
 */
function firstWidth(box) {
  return widthOf(box.rows.flatMap((row) => (isAcross(box) ? [row.label, row.text] : [row.label])));
}

/**
 * @param {Box} box
 * @param {number} column
 * @returns {Placed}
 */
function measure(box, column) {
  const { rows, title } = box;
  const values = isAcross(box) ? firstWidth(box) * (rows.length - 1) : widthOf(rows.map((row) => row.text));
  const width = Math.max(widthOf([title]), rows.length ? firstWidth(box) + values : 0);
  return { box, column, x: 0, y: -1, width, height: ROW * (1 + (isAcross(box) ? 2 : rows.length)) };
}

/**
 * The objects that some frames reach, each in a column to the right of all that refer to it,
 * cycles apart.
 * @param {Box[]} boxes
 * @param {number[]} frames
 */
function reach(boxes, frames) {
  const placed = new Map(frames.map((id) => [id, measure(boxes[id], 0)]));
  const targets = (/** @type {number} */ id) => boxes[id].rows.flatMap(({ target }) => target ?? []);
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
        if (other?.column === number + 1 && other.y < 0) other.y = number ? own.y : own.y + (row + 1) * ROW;
      });
    }
    x += width + (number ? ACROSS : 1.7 * ACROSS);
  });
}

/**
 * @param {Placed} placed
 * @param {number} step
 * @param {boolean} isRunning
 */
function drawBox({ box, x, y, width, height }, step, isRunning) {
  const first = firstWidth(box);
  const rx = box.shape === "closure" ? 12 : 4;
  const group = svg("g", { class: `${box.shape} ${isRunning ? "running" : ""}`, transform: `translate(${x} ${y})` });
  group.append(svg("rect", { class: "body", width, height, rx }), svg("text", { class: "title", x: PAD, y: 18 }, box.title));
  box.rows.forEach((row, at) => {
    const label = isAcross(box) ? { x: at * first, y: ROW } : { x: 0, y: (at + 1) * ROW };
    const value = isAcross(box) ? { x: label.x, y: 2 * ROW, width: first } : { x: first, y: label.y, width: width - first };
    if (row.since === step) group.append(svg("rect", { class: "changed", ...value, height: ROW }));
    group.append(
      svg("path", { class: "divider", d: `M0 ${label.y}H${width}M${value.x} ${value.y}v${ROW}` }),
      svg("text", { class: "label", x: label.x + PAD, y: label.y + 18 }, row.label),
      svg("text", { class: "value", x: value.x + PAD, y: value.y + 18 }, row.text),
    );
  });
  group.append(svg("rect", { class: "outline", width, height, rx }));
  return group;
}

/**
 * The way to a box further right: through the gaps of the columns between, and in from the left.
 * @param {Placed[]} all
 * @param {Placed} from
 * @param {number} y
 * @param {Placed} to
 */
function wayForward(all, from, y, to) {
  const bend = (/** @type {number} */ left, /** @type {number} */ right, /** @type {number} */ level) =>
    `H${left}C${(left + right) / 2} ${y} ${(left + right) / 2} ${level} ${right} ${(y = level)}`;
  let [path, left] = ["", from.x + from.width];
  for (let column = from.column + 1; column < to.column; column++) {
    const passed = all.filter((own) => own.column === column);
    const blocking = passed.find((own) => own.y - 6 < y && y < own.y + own.height + 6);
    if (blocking) path += bend(left, blocking.x, to.y < blocking.y ? blocking.y - DOWN / 2 : blocking.y + blocking.height + DOWN / 2);
    left = Math.max(left, ...passed.map((own) => own.x + own.width));
  }
  return `${path}${bend(left, to.x - 9, to.y + ROW / 2)}h8`;
}

/**
 * @param {Placed[]} all
 * @param {Placed} from
 * @param {number} row
 * @param {Placed} to
 */
function drawArrow(all, from, row, to) {
  const [x, y, edge] = [from.x + from.width - 13, from.y + (row + 1.5) * ROW, from.x + from.width];
  const [middle, bottom] = [to.x + to.width / 2, to.y + to.height];
  const under = Math.max(bottom, from.y + from.height) + BELOW;
  const back = `C${edge + 30} ${y} ${edge + 30} ${under} ${Math.max(x, middle + 6)} ${under}H${middle + 6}q-6 0 -6 -6V${bottom + 1}`;
  const d = `M${x} ${y}${to.column > from.column ? wayForward(all, from, y, to) : back}`;
  return svg("g", {}, svg("circle", { class: "tip", cx: x, cy: y, r: 4 }), svg("path", { class: "arrow", d, "marker-end": "url(#tip)" }));
}

/**
 * @param {Box[]} boxes
 * @param {number[]} stack
 * @param {number} step
 */
function drawMemory(boxes, stack, step) {
  const inner = stack.slice(Math.max(1, stack.length - data.run.watchedFrames));
  const outer = stack.slice(0, 1).filter((id) => boxes[id].rows.length || stack.length === 1);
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
  for (const own of all) {
    own.box.rows.forEach(({ target }, row) => {
      const other = placed.get(target ?? -1);
      if (other) picture.append(drawArrow(all, own, row, other));
    });
  }
  fitToPane(picture, Math.max(260, ...all.map((own) => own.x + own.width + 24)), Math.max(TOP, ...all.map((own) => own.y + own.height + 28)));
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
