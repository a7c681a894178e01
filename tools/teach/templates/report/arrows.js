// The arrows of the picture. Each has its own ends and its own lanes, so two may cross but never join.

/** The distance between parallel arrows. */
const LANE = 7;

/** The straight stretches that arrows have taken. */
class Lanes {
  /** @type {Record<"across" | "down", [at: number, start: number, end: number][]>} */
  taken = { across: [], down: [] };
  right = 0;
  bottom = 0;

  /**
   * Takes the first free lane from `at` on, and returns where that is.
   * @param {"across" | "down"} way
   * @param {number} at
   * @param {number[]} ends
   */
  take(way, at, ends, step = LANE) {
    const [start, end] = [Math.min(...ends), Math.max(...ends)];
    while (this.taken[way].some((own) => Math.abs(own[0] - at) < 4 && own[1] < end && start < own[2])) at += step;
    this.taken[way].push([at, start, end]);
    if (way === "down") this.right = Math.max(this.right, at);
    else this.bottom = Math.max(this.bottom, at);
    return at;
  }
}

/**
 * The arrows between some boxes, the shortest first so that those get the inner lanes.
 * @param {Map<number, Placed>} placed
 */
function arrowsOf(placed) {
  /** @type {Arrow[]} */
  const all = [...placed.values()].flatMap((from) =>
    from.box.rows.flatMap(({ target, targetRow }, row) => {
      const [to, y] = [placed.get(target ?? -1), from.y + from.slots[row].value.y + ROW / 2];
      return to ? [{ from, y, to, targetRow, rank: 0, count: 0 }] : [];
    }),
  );
  const isForward = (/** @type {Arrow} */ arrow) => arrow.to.column > arrow.from.column;
  for (const arrow of all.sort((a, b) => a.y - b.y)) {
    const alike = all.filter((own) => own.to === arrow.to && own.targetRow === arrow.targetRow && isForward(own) === isForward(arrow));
    Object.assign(arrow, { rank: alike.indexOf(arrow), count: alike.length });
  }
  return all.sort((a, b) => Math.abs(a.y - a.to.y) - Math.abs(b.y - b.to.y));
}

/**
 * Where an arrow ends along a side of some length, of which the first `ROW` is enough for a few.
 * @param {Arrow} arrow
 * @param {number} length
 */
function endAlong({ rank, count }, length) {
  return ((rank + 0.5) * Math.min(length, Math.max(ROW, 11 * count))) / count;
}

/**
 * The way over the gap between two columns. Steep curves would bunch, so each of those gets a lane.
 * @param {number[]} start
 * @param {number[]} end
 * @param {Lanes} lanes
 */
function acrossGap([left, y], [right, level], lanes) {
  const [middle, turn] = [(left + right) / 2, Math.sign(level - y) * ROW];
  if (Math.abs(level - y) <= 2 * ROW) return `H${left}C${middle} ${y} ${middle} ${level} ${right} ${level}`;
  const lane = lanes.take("down", left + 2 * LANE, [y, level]);
  return `H${left}Q${lane} ${y} ${lane} ${y + turn}V${level - turn}Q${lane} ${level} ${right} ${level}`;
}

/**
 * The way to a box further right: through the gaps of the columns between, and in from the left.
 * @param {Placed[]} all
 * @param {Arrow} arrow
 * @param {Lanes} lanes
 */
function wayForward(all, arrow, lanes) {
  const { from, to } = arrow;
  const rightOf = (/** @type {Placed[]} */ boxes) => Math.max(...boxes.map((own) => own.x + own.width));
  let [path, y, left] = ["", arrow.y, rightOf(all.filter((own) => own.column === from.column))];
  const bend = (/** @type {number} */ right, /** @type {number} */ level) => acrossGap([left, y], [right, (y = level)], lanes);
  for (let column = from.column + 1; column < to.column; column++) {
    const passed = all.filter((own) => own.column === column);
    if (!passed.length) continue;
    const blocking = passed.find((own) => own.y - 6 < y && y < own.y + own.height + 6);
    const isAbove = blocking !== undefined && to.y < blocking.y;
    const level = !blocking ? y : isAbove ? blocking.y - LANE : blocking.y + blocking.height + LANE;
    path += bend(passed[0].x, lanes.take("across", level, [passed[0].x, rightOf(passed)], isAbove ? -5 : 5));
    left = rightOf(passed);
  }
  return `${path}${bend(to.x - 9, to.y + endAlong(arrow, to.height))}h8`;
}

/**
 * The way to another box of the same column, or to one of its rows: round the right side.
 * @param {Placed[]} all
 * @param {Arrow} arrow
 * @param {Lanes} lanes
 */
function wayRound(all, arrow, lanes) {
  const { y, to, targetRow } = arrow;
  const edge = Math.max(...all.filter((own) => own.column === to.column).map((own) => own.x + own.width));
  // The lowest arrow has the outermost lane, so it ends highest, and crosses none of the others.
  const level = to.y + (to.slots[targetRow]?.value.y ?? 0) + ROW - endAlong(arrow, ROW);
  return `H${lanes.take("down", edge + 2 * LANE + 4, [y, level])}V${level}H${to.x + to.width + 1}`;
}

/**
 * The way to a box further left: under both, and in from below.
 * @param {Arrow} arrow
 * @param {Lanes} lanes
 */
function wayBack(arrow, lanes) {
  const { from, y, to } = arrow;
  const [edge, bottom, end] = [from.x + from.width, to.y + to.height, to.x + PAD + endAlong(arrow, to.width - 2 * PAD)];
  const under = lanes.take("across", Math.max(bottom, from.y + from.height) + 2 * LANE + 2, [end, edge + ACROSS], 5);
  const [down, up] = [lanes.take("down", edge + LANE + 2, [y, under]), lanes.take("down", end, [bottom, under], 5)];
  return `H${down}V${under}H${up}V${bottom + 1}`;
}

/**
 * @param {Placed[]} all
 * @param {Arrow} arrow
 * @param {Lanes} lanes
 */
function drawArrow(all, arrow, lanes) {
  const { from, y, to } = arrow;
  const x = from.x + from.width - 13;
  const way = to.column > from.column ? wayForward(all, arrow, lanes) : to.column < from.column ? wayBack(arrow, lanes) : wayRound(all, arrow, lanes);
  const path = svg("path", { class: "arrow", d: `M${x} ${y}${way}`, "marker-end": "url(#tip)" });
  return svg("g", {}, svg("circle", { class: "tip", cx: x, cy: y, r: 4 }), path);
}
