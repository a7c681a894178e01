// Moving through the recorded run. Each change is applied going forward, and undone going back.

const SHAPES = ["frame", "object", "array", "closure", "freed"];
/** @type {Box} */
const BLANK = { shape: "frame", title: "", rows: [] };

/** @type {Box[]} */
const boxes = [];
/** @type {number[]} */
const stack = [];
/** For each step that has been taken, how to undo its changes. @type {(() => unknown)[][]} */
const undoing = [];

/**
 * Applies a change, and returns how to undo it.
 * @param {Change} change
 * @returns {() => unknown}
 */
function apply(change) {
  if (change[0] === 4) {
    const popped = stack.splice(-1);
    return () => stack.push(...popped);
  }
  const [{ texts }, id] = [data.run, change[1]];
  const old = boxes[id] ?? BLANK;
  if (change[0] === 3) {
    stack.push(id);
    return () => stack.pop();
  } else if (change[0] === 0) {
    boxes[id] = { ...old, shape: SHAPES[change[2]], title: texts[change[3]] };
  } else if (change[0] === 2) {
    boxes[id] = { ...old, rows: old.rows.slice(0, change[2]) };
  } else {
    const [, , position, label, value, depth = 0, isCell = 0, targetRow = 0] = change;
    const arrow = { target: value < 0 ? -1 - value : null, targetRow: targetRow - 1 };
    const row = { label: texts[label], text: texts[value] ?? "", ...arrow, depth, isCell: isCell > 0, since: undoing.length };
    boxes[id] = { ...old, rows: old.rows.toSpliced(position, 1, row) };
  }
  return () => (boxes[id] = old);
}

/** The number of the current step, from 1. */
function currentStep() {
  return undoing.length;
}

/** @param {number} wanted */
function goTo(wanted) {
  const { steps } = data.run;
  if (!steps.length) return;
  const target = Math.max(1, Math.min(wanted, steps.length));
  while (currentStep() < target) undoing.push(steps[currentStep()][2].map(apply));
  while (currentStep() > target) undoing.pop()?.reverse().forEach((undo) => undo());
  drawStep(target - 1);
}

/** @param {number} step Counting from 0. */
function drawStep(step) {
  const { steps, ending, isCut, hasFailed } = data.run;
  const [span, printed] = steps[step];
  const isLast = step === steps.length - 1;
  const slider = /** @type {HTMLInputElement} */ (byId("slider"));
  Object.assign(slider, { max: steps.length, value: step + 1 });
  byId("position").textContent = `${step + 1} of ${steps.length}${isCut ? ", cut short" : ""}`;
  byId("ending").textContent = isLast ? ending : "";
  byId("ending").className = hasFailed ? "wrong" : "";
  const output = byId("output");
  output.replaceChildren(steps.slice(0, step).map((own) => own[1]).join(""), html("mark", "", printed));
  output.scrollTop = output.scrollHeight;
  markSource(span);
  drawMemory(boxes, stack, step);
}
