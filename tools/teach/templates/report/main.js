// The tabs, the keys and the settings. `#run=12` in the address opens the page at a step.

const tabs = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("[role=tab]")]);
let view = "types";

/** @param {string} name */
function openView(name) {
  view = name;
  for (const tab of tabs) {
    const own = tab.getAttribute("aria-controls") ?? "";
    tab.setAttribute("aria-selected", String(own === name));
    byId(own).hidden = own !== name;
  }
  redraw();
}

function redraw() {
  markSource(null);
  if (view === "types") choose(chosenJudgment);
  if (view === "run") goTo(currentStep());
}

/** @param {number} factor */
function resize(factor) {
  const root = document.documentElement;
  root.style.fontSize = `${Math.max(10, Math.min(48, parseFloat(getComputedStyle(root).fontSize) * factor))}px`;
  redraw();
}

function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

/** What each button does, by its id. @type {Record<string, () => void>} */
const actions = {
  first: () => goTo(1),
  back: () => goTo(currentStep() - 1),
  forward: () => goTo(currentStep() + 1),
  last: () => goTo(Infinity),
  wider: widen,
  smaller: () => resize(1 / 1.15),
  larger: () => resize(1.15),
  theme: switchTheme,
};

/** What each key does, by view. A presenter's remote sends Page Up and Page Down. @type {Record<string, Record<string, () => void>>} */
const keys = {
  run: { ArrowLeft: actions.back, ArrowRight: actions.forward, PageUp: actions.back, PageDown: actions.forward, Home: actions.first, End: actions.last },
  types: { ArrowLeft: () => chooseNext(-1), ArrowRight: () => chooseNext(1), ArrowUp: widen, ArrowDown: narrow },
  any: { "-": actions.smaller, "+": actions.larger, t: actions.theme },
};

for (const [id, action] of Object.entries(actions)) document.getElementById(id)?.addEventListener("click", action);
tabs.forEach((tab, position) => {
  keys.any[position + 1] = () => openView(tab.getAttribute("aria-controls") ?? "");
  tab.title = `Key ${position + 1}`;
  tab.addEventListener("click", keys.any[position + 1]);
});
document.getElementById("slider")?.addEventListener("input", ({ target }) => goTo(Number(/** @type {HTMLInputElement} */ (target).value)));
source.addEventListener("click", ({ target }) => {
  const position = pieces.indexOf(/** @type {Element} */ (target));
  if (position < 0 || getSelection()?.isCollapsed === false) return;
  openView("types");
  chooseAt(position);
});
addEventListener("keydown", (event) => {
  const action = keys[view]?.[event.key] ?? keys.any[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});
addEventListener("resize", redraw);

if (data.isProofCut) byId("proof-note").append(" The derivation is too large, and only its start is here.");
chosenJudgment = firstOfInterest();
const [asked, step] = location.hash.slice(1).split("=");
openView(tabs.some((tab) => tab.getAttribute("aria-controls") === asked) ? asked : "types");
if (view === "run") goTo(Number(step) || 1);
