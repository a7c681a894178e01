// The derivation of the chosen expression, as a proof tree.

const MOST_LEVELS = 6;
const MOST_PREMISES = 12;

/** @type {number[][]} */
const premisesOf = data.judgments.map(() => []);
data.judgments.forEach(({ parent }, id) => parent !== null && premisesOf[parent].push(id));

let chosenJudgment = -1;
/** The piece of the source that the keyboard is at. */
let cursor = -1;

/** @param {Judgment} judgment */
function isInference(judgment) {
  return judgment.rule !== undefined && judgment.premise === undefined;
}

/**
 * The innermost judgment about the text at an offset. Among equals, one that gives a type wins.
 * @param {number} offset
 */
function judgmentAt(offset) {
  let [best, least] = [-1, Infinity];
  data.judgments.forEach((judgment, id) => {
    const [start, end] = judgment.span;
    const size = end - start + (judgment.type ? 0 : 0.5);
    if (isInference(judgment) && start <= offset && offset < end && size <= least) [best, least] = [id, size];
  });
  return best;
}

/**
 * @param {Node[]} premises
 * @param {string} name
 * @param {Node | string} conclusion
 */
function inference(premises, name, conclusion) {
  const above = html("div", "premises", ...premises);
  return html("div", "inference", above, html("span", "rule-name", name), html("div", "conclusion", conclusion));
}

/**
 * @param {number} id
 * @param {number} levels How many levels of premises to draw above it.
 * @returns {HTMLElement}
 */
function proofTree(id, levels) {
  const judgment = data.judgments[id];
  const [before, subject, after] = judgment.claim;
  if (judgment.rule === undefined) return html("span", "claim", before);
  const { name } = data.rules[judgment.rule];
  if (judgment.premise !== undefined) {
    const text = `✗ premise ${judgment.premise} of ${name}: ${before}\n${judgment.message ?? ""}`;
    return html("span", `claim ${judgment.status}`, text.trim());
  }
  const claim = html("button", `claim ${judgment.status}`, before + subject, html("b", "", after));
  claim.addEventListener("click", () => {
    choose(id);
    /** @type {HTMLElement | null} */ (document.querySelector("#proof > * > .conclusion > *"))?.focus();
  });
  const all = premisesOf[id];
  const shown = levels > 0 ? all.filter((own, at) => at < MOST_PREMISES || data.judgments[own].status !== "holds") : [];
  const premises = shown.slice(0, 2 * MOST_PREMISES).map((own) => proofTree(own, levels - 1));
  if (premises.length < all.length) premises.push(html("span", "note", levels > 0 ? `⋮ ${all.length - premises.length} more` : "⋮"));
  return inference(premises, name, claim);
}

/**
 * Draws as many levels as fit in half the window.
 * @param {number} id
 */
function drawProof(id) {
  const pane = byId("proof");
  for (let levels = 1; levels <= MOST_LEVELS; levels++) {
    const [smaller, tree] = [pane.firstChild, proofTree(id, levels)];
    pane.replaceChildren(tree);
    const fits = pane.scrollWidth <= pane.clientWidth && tree.offsetHeight < innerHeight / 2;
    if (!fits) return levels > 1 && smaller ? pane.replaceChildren(smaller) : undefined;
  }
}

/** @param {number} id */
function choose(id) {
  const judgment = data.judgments[id];
  if (!judgment) return;
  chosenJudgment = id;
  const [before, subject, after] = judgment.claim;
  byId("typing").textContent = judgment.type ? `${subject} : ${judgment.type}` : before + subject + after;
  /** @type {HTMLButtonElement} */ (byId("wider")).disabled = judgment.parent === null;
  markSource(judgment.span);
  drawProof(id);
  const rule = data.rules[judgment.rule ?? -1];
  if (!rule) return;
  const premises = rule.premises.map((premise) => html("span", "claim", premise));
  byId("rule").replaceChildren(inference(premises, rule.name, rule.conclusion), html("p", "", rule.about));
}

function widen() {
  choose(data.judgments[chosenJudgment]?.parent ?? -1);
}

function narrow() {
  choose(premisesOf[chosenJudgment]?.find((id) => isInference(data.judgments[id])) ?? -1);
}

/** @param {number} position A position in `pieces`. */
function chooseAt(position) {
  cursor = position;
  choose(judgmentAt(offsetOf(pieces[position])));
}

/**
 * Goes to the next token that another judgment is about.
 * @param {number} direction
 */
function chooseNext(direction) {
  const from = cursor >= 0 ? cursor : countBefore(pieces, data.judgments[chosenJudgment]?.span[0] ?? 0);
  for (let at = from + direction; pieces[at]; at += direction) {
    if (pieces[at].matches(".space, .comment")) continue;
    if (![-1, chosenJudgment].includes(judgmentAt(offsetOf(pieces[at])))) return chooseAt(at);
  }
}

/** The judgment to open with: the first that fails, or else the first short term that has parts. */
function firstOfInterest() {
  const failed = data.judgments.find(({ status }) => status === "fails");
  const hasParts = (/** @type {number} */ id) => premisesOf[id].some((own) => data.judgments[own].type);
  const term = data.judgments.findIndex(({ type, claim }, id) => type && !claim[1].endsWith("…") && hasParts(id));
  return failed ? (failed.parent ?? data.judgments.indexOf(failed)) : Math.max(term, 0);
}
