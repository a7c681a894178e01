// A frame or an object as a box. A record or an array that is a value is drawn inside its variable.

const [CHARACTER, ROW, PAD, INDENT] = [9.05, 25, 9, 14];
/** How many elements go side by side. */
const MOST_ACROSS = 10;

/** @param {string[]} texts */
function widthOf(texts) {
  return Math.max(1, ...texts.map((text) => [...text].length)) * CHARACTER + 2 * PAD;
}

/**
 * Rows go down, with their values in one column. Plain elements go across, under their indices.
 * @param {Box} box
 * @param {number} column
 * @returns {Placed}
 */
function measure(box, column) {
  const [down, across] = [false, true].map((isCell) => box.rows.filter((row) => row.isCell === isCell));
  const labels = Math.max(0, ...down.map((row) => row.depth * INDENT + widthOf([row.label])));
  const cell = widthOf(across.flatMap((row) => [row.label, row.text]));
  let [width, height, beside] = [Math.max(widthOf([box.title]), labels + widthOf(down.map((row) => row.text))), ROW, 0];
  const slots = box.rows.map((row, at) => {
    const x = row.depth * INDENT;
    if (!row.isCell) return { label: { x, y: height }, value: { x: labels, y: (height += ROW) - ROW, width: null } };
    beside = box.rows[at - 1]?.isCell ? (beside + 1) % MOST_ACROSS : 0;
    if (beside === 0) height += 2 * ROW;
    width = Math.max(width, x + (beside + 1) * cell);
    return { label: { x: x + beside * cell, y: height - 2 * ROW }, value: { x: x + beside * cell, y: height - ROW, width: cell } };
  });
  return { box, column, x: 0, y: -1, width, height, slots };
}

/**
 * @param {Placed} placed
 * @param {number} step
 * @param {boolean} isRunning
 */
function drawBox({ box, x, y, width, height, slots }, step, isRunning) {
  const rx = box.shape === "closure" ? 12 : 4;
  const group = svg("g", { class: `${box.shape} ${isRunning ? "running" : ""}`, transform: `translate(${x} ${y})` });
  group.append(svg("rect", { class: "body", width, height, rx }), svg("text", { class: "title", x: PAD, y: 18 }, box.title));
  box.rows.forEach((row, at) => {
    const { label, value } = slots[at];
    const [own, hasParts] = [value.width ?? width - value.x, (box.rows[at + 1]?.depth ?? 0) > row.depth];
    if (row.since === step && !hasParts) group.append(svg("rect", { class: "changed", ...value, width: own, height: ROW }));
    const lines = row.isCell ? `M${value.x} ${value.y}h${own}v${ROW}h${-own}z` : `M${label.x} ${label.y}H${width}`;
    const sides = row.isCell ? "" : `${hasParts ? "" : `M${value.x} ${value.y}v${ROW}`}M${label.x} ${label.y}v${ROW}`;
    group.append(
      svg("path", { class: "divider", d: lines + sides }),
      svg("text", { class: "label", x: label.x + PAD, y: label.y + 18 }, row.label),
      svg("text", { class: "value", x: value.x + PAD, y: value.y + 18 }, row.text),
    );
  });
  group.append(svg("rect", { class: "outline", width, height, rx }));
  return group;
}
