// The derivation of the chosen expression, as a proof tree.

const MOST_LEVELS = 6;
const MOST_PREMISES = 12;
const MOST_CONTEXTS = 30;
/** The smallest scale at which a tree can still be read. */
const LEAST_ZOOM = 0.62;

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
 * Text in which a word such as the `var` of `π_var` is lowered.
 * @param {string} text
 */
function typeset(text) {
  return text.split(/(?<=[^\0-~])_([a-z]+)/).map((part, at) => (at % 2 ? html("sub", "", part) : part));
}

/**
 * @param {Node[]} premises
 * @param {Rule} rule
 * @param {Node} conclusion
 */
function inference(premises, { name, course }, conclusion) {
  const [above, label] = [html("div", "premises", ...premises), html("span", "rule-name", name)];
  if (course) label.append(html("br", ""), course);
  return html("div", "inference", above, label, html("div", "conclusion", conclusion));
}

/**
 * @param {number} id
 * @param {number} levels How many levels of premises to draw above it.
 * @returns {HTMLElement}
 */
function proofTree(id, levels) {
  const judgment = data.judgments[id];
  const [before, subject, after] = judgment.claim;
  if (judgment.rule === undefined) return html("span", "claim", ...typeset(before), subject, ...typeset(after));
  const [rule, all] = [data.rules[judgment.rule], premisesOf[id]];
  if (judgment.premise !== undefined) {
    const text = `✗ premise ${judgment.premise} of ${rule.name}: ${before}${subject}${after}\n${judgment.message ?? ""}`;
    const instead = all.map((own) => proofTree(own, levels));
    return html("div", "failure", ...instead, html("span", `claim ${judgment.status}`, ...typeset(text.trim())));
  }
  const type = judgment.type && after.endsWith(judgment.type) ? judgment.type : "";
  const rest = typeset(after.slice(0, after.length - type.length));
  const claim = html("button", `claim ${judgment.status}`, ...typeset(before), subject, ...rest, html("b", "", type));
  claim.addEventListener("click", () => {
    choose(id);
    /** @type {HTMLElement | null} */ (document.querySelector("#proof > * > .conclusion > *"))?.focus();
  });
  const shown = levels > 0 ? all.filter((own, at) => at < MOST_PREMISES || data.judgments[own].status !== "holds") : [];
  const premises = shown.slice(0, 2 * MOST_PREMISES).map((own) => proofTree(own, levels - 1));
  if (premises.length < all.length) premises.push(html("span", "note", levels > 0 ? `⋮ ${all.length - premises.length} more` : "⋮"));
  return inference(premises, rule, claim);
}

/** Defines the contexts that the tree names, and those that their definitions do. */
function drawContexts() {
  const names = (/** @type {string} */ text) => text.match(/\p{L}+[₀-₉]+/gu) ?? [];
  const needed = new Set([...byId("proof").querySelectorAll(".claim")].flatMap((claim) => names(claim.textContent ?? "")));
  const lines = [];
  for (const line of [...data.contexts].reverse()) {
    if (!needed.has(line.slice(0, line.indexOf(" "))) || lines.length === MOST_CONTEXTS) continue;
    names(line).forEach((name) => needed.add(name));
    lines.unshift(html("div", "claim", ...typeset(line)));
  }
  byId("contexts").replaceChildren(...lines, html("p", "note", ...typeset(data.key)));
}

/**
 * Draws as many levels as fit in half the window, and folds the rest.
 * @param {number} id
 */
function drawProof(id) {
  const pane = byId("proof");
  for (let levels = 1; levels <= MOST_LEVELS; levels++) {
    const [smaller, tree] = [pane.firstChild, proofTree(id, levels)];
    pane.replaceChildren(tree);
    const fits = pane.scrollWidth <= pane.clientWidth && tree.offsetHeight < innerHeight / 2;
    if (!fits) return levels > 1 && smaller ? pane.replaceChildren(smaller) : squeeze(tree, pane);
  }
}

/**
 * Shrinks a tree that is too wide. If that is not enough it scrolls, and starts at the premise that fails.
 * @param {HTMLElement} tree
 * @param {HTMLElement} pane
 */
function squeeze(tree, pane) {
  tree.style.zoom = String(Math.min(1, Math.max(LEAST_ZOOM, (0.97 * pane.clientWidth) / pane.scrollWidth)));
  const failure = tree.querySelector(".failure")?.getBoundingClientRect();
  if (failure) pane.scrollLeft += failure.right - pane.getBoundingClientRect().right;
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
  drawContexts();
  const rule = data.rules[judgment.rule ?? -1];
  if (!rule) return;
  const premises = rule.premises.map((premise) => html("span", "claim", ...typeset(premise)));
  byId("rule").replaceChildren(inference(premises, rule, html("span", "claim", ...typeset(rule.conclusion))), html("p", "", rule.about));
}

function widen() {
  const parent = data.judgments[chosenJudgment]?.parent ?? -1;
  const failure = data.judgments[parent]?.premise === undefined ? undefined : data.judgments[parent];
  choose(failure?.parent ?? parent);
}

function narrow() {
  const below = (premisesOf[chosenJudgment] ?? []).flatMap((id) => (isInference(data.judgments[id]) ? [id] : premisesOf[id]));
  choose(below[0] ?? -1);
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
