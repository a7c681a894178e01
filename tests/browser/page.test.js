// Drives the pages in the folder `PAGES`, which `cli/tests/command/outside.rs` writes.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const candidates = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? candidates.find(existsSync) });
/** @type {unknown[]} */
const surprises = [];
after(() => browser.close());

/** @param {string} name */
async function visit(name) {
  const page = await browser.newPage({ offline: true });
  const url = pathToFileURL(join(process.env.PAGES ?? "", name)).href;
  page.on("pageerror", (error) => surprises.push(error));
  page.on("console", (message) => surprises.push(message.text()));
  page.on("request", (request) => request.url() === url || surprises.push(request.url()));
  await page.goto(url);
  const text = (/** @type {string} */ selector) => page.locator(selector).allTextContents();
  /** Steps forward until the current line has some words. */
  const stepTo = async (/** @type {string} */ words) => {
    for (let step = 0; !(await text(".line.current")).join().includes(words); step++) {
      assert.ok(step < 200, `no step is at ${words}`);
      await page.keyboard.press("ArrowRight");
    }
  };
  return { page, text, stepTo };
}

test("a click shows the type and the proof, and the keys move from there", async () => {
  const { page, text } = await visit("Shapes.java.html");
  await page.locator(".line", { hasText: "new Square(4)" }).getByText("new").click();
  assert.deepEqual(await text("#typing"), ["new Square(4) : Square"]);
  assert.ok((await text("#proof .claim")).some((claim) => claim.endsWith(" ⊢ 4 : int")));
  await page.keyboard.press("ArrowUp");
  assert.ok((await text("#proof .claim")).includes("Square <: Shape"));
  await page.keyboard.press("ArrowDown");
  assert.deepEqual(await text("#typing"), ["shape : Shape"]);
});

test("a rejected program opens at the premise that fails", async () => {
  const { page, text } = await visit("Mistake.java.html");
  const [pane, failure] = await Promise.all(["#proof", "#proof .fails"].map((it) => page.locator(it).boundingBox()));
  assert.ok(pane && failure && pane.x <= failure.x && failure.x + failure.width <= pane.x + pane.width + 1, "it is in view");
  assert.match((await text("#proof .fails")).join(), /premise 3 of Assign/);
  assert.match((await text(".diagnostic")).join(), /assignment-type/);
});

test("a call goes to the method that overrides", async () => {
  const { page, text, stepTo } = await visit("Shapes.java.html");
  await page.keyboard.press("2");
  await stepTo('return "square"');
  assert.deepEqual(await text(".frame .title"), ["Main.main", "Shape.describe", "Square.name"]);
  assert.deepEqual(await text(".object text"), ["Square", "width", "4", "height", "4"]);
  assert.deepEqual(await text("#output"), ["rectangle of area 6\n"]);
});

test("a list is boxes and arrows, and what changes is marked", async () => {
  const { page, text, stepTo } = await visit("list.dd.html");
  await page.getByRole("tab", { name: "Run" }).click();
  await stepTo("first->next := l");
  assert.deepEqual(await text(".object text"), ["node of (char)", "item", "'a'", "next", "?"]);
  assert.equal(await page.locator(".object .changed").count(), 1);
  await stepTo("pop(letters, top)");
  assert.deepEqual(await text(".object .value"), ["'c'", "", "'b'", "", "'a'", "null"]);
  assert.equal(await page.locator(".arrow").count(), 3);
});

test("a nested procedure has a static link, and a record is inside its variable", async () => {
  const { page, text, stepTo } = await visit("nested.mpas.html");
  await page.keyboard.press("2");
  await stepTo("size := size + step");
  assert.deepEqual(await text(".frame .title"), ["the program", "outer", "inner"]);
  assert.deepEqual(await text(".frame .label"), ["box", "open", "size", "static link", "step", "static link"]);
  assert.equal(await page.locator(".object, .closure").count(), 0);
  assert.equal(await page.locator(".arrow").count(), 2);
});

test("an out parameter is an arrow to its variable", async () => {
  const { page, text, stepTo } = await visit("aliases.nl.html");
  await page.keyboard.press("2");
  await stepTo("b << b + 1");
  assert.deepEqual((await text(".frame .value")).filter(Boolean), ["5"]);
  assert.equal(await page.locator(".arrow").count(), 2);
});

for (const name of ["aliases.nl", "nested.mpas", "list.dd", "tree.mpas", "closures.eopl"]) {
  test(`no two arrows of ${name} run along one line`, async () => {
    const { page } = await visit(`${name}.html`);
    await page.keyboard.press("2");
    const longestShared = await page.evaluate(() => {
      const pointsOf = (/** @type {Element} */ arrow) => {
        const path = /** @type {SVGPathElement} */ (arrow);
        return Array.from({ length: path.getTotalLength() / 3 }, (_, at) => path.getPointAtLength(3 * at));
      };
      let longest = 0;
      for (let step = Math.min(60, Number(document.querySelector("#slider")?.getAttribute("max"))); step > 0; step--) {
        const all = [...document.querySelectorAll(".arrow")].map(pointsOf);
        all.forEach((one, at) => {
          for (const other of all.slice(at + 1)) {
            const near = one.filter((a) => other.some((b) => Math.hypot(a.x - b.x, a.y - b.y) < 1.6));
            longest = Math.max(longest, 3 * near.length);
          }
        });
        document.getElementById("forward")?.click();
      }
      return longest;
    });
    // Two that cross at a slant are close for a little while.
    assert.ok(longestShared <= 18, `${longestShared} pixels`);
  });
}

test("a wide proof scrolls, and its premises stay on one level", async () => {
  const { page, text } = await visit("Shapes.java.html");
  await page.setViewportSize({ width: 850, height: 700 });
  await page.locator(".line", { hasText: "new Square(4)" }).getByText("new").click();
  const bottoms = await page.locator("#proof > * > .premises > *").evaluateAll((all) => all.map((own) => own.getBoundingClientRect().bottom));
  assert.ok(bottoms.length > 4 && Math.max(...bottoms) - Math.min(...bottoms) < 2);
  assert.ok(await page.locator("#proof").evaluate((pane) => pane.scrollWidth > pane.clientWidth));
  assert.ok((await text("#contexts .claim")).includes("Γ₀ = ∅"));
});

test("a closure shows what it holds", async () => {
  const { page, stepTo } = await visit("closures.eopl.html");
  await page.keyboard.press("2");
  await stepTo("+((total squares 5)");
  const held = (/** @type {string} */ name) =>
    page.locator(".closure", { hasText: name }).locator(".value").allTextContents();
  assert.deepEqual(await held("‹tabulate›"), ["‹empty›", "‹extend›", ""]);
  assert.deepEqual((await held("‹a proc›")).filter(Number).map(Number), [5, 25, 4, 16, 3, 9, 2, 4, 1, 1]);
});

for (const name of ["Shapes.java", "calculator.nl", "list.dd", "tree.mpas", "closures.eopl"]) {
  test(`going back through ${name} shows what going forward did`, async () => {
    const { page } = await visit(`${name}.html`);
    await page.keyboard.press("2");
    const [forward, back] = await page.evaluate(() => {
      const count = Number(document.querySelector("#slider")?.getAttribute("max"));
      const walk = (/** @type {string} */ button) =>
        Array.from({ length: count }, () => {
          const seen = ["#memory", "#output", ".current"].map((part) => document.querySelector(part)?.innerHTML);
          document.getElementById(button)?.click();
          return seen.join().replace(/ (width|height)="[^"]*"/g, "");
        });
      return [walk("forward"), walk("back")];
    });
    assert.ok(new Set(forward).size > 3);
    assert.deepEqual(back.reverse(), forward);
  });
}

test("markup in a string literal stays text", async () => {
  const { page, text, stepTo } = await visit("Markup.java.html");
  await page.locator(".string").click();
  assert.match((await text("#typing")).join(), /^"<\/script><img src=x .* : String$/);
  await page.keyboard.press("2");
  await stepTo("printSln");
  assert.match((await text(".frame .value")).join(), /<img src=x/);
  await page.keyboard.press("End");
  assert.match((await text("#output")).join(), /^<\/script><img src=x onerror=alert\(1\)>]]>&amp; .*😀\n$/);
  assert.equal(await page.locator("img").count(), 0);
  assert.match((await (await visit("tree.svg")).text("text")).join(), /<img src=x/);
});

test("the theme and the size of the text can be changed", async () => {
  const { page } = await visit("list.dd.html");
  const look = () => page.evaluate(() => [getComputedStyle(document.body).color, getComputedStyle(document.body).fontSize]);
  const before = await look();
  await page.keyboard.type("t+");
  (await look()).forEach((now, part) => assert.notEqual(now, before[part]));
});

test("no page has failed, or asked the network for anything", () => assert.deepEqual(surprises, []));
