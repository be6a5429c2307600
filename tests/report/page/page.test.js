import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";

import { assertFitsBothScreens, withReport, writeFile } from "./browser.js";

const replay = (variant, calls) => [
  "replay",
  writeFile(`${variant}.trace`, calls.join("\n")),
  "--on",
  variant,
];
const inHeap = (page, selector) => page.locator("svg.heap").first().locator(selector);
const held = (page) => inHeap(page, ".live .name").allTextContents();
const mallocs = (...sizes) => sizes.map((size, at) => `${"abcdefgh"[at]} = malloc ${size}`);

test("a list heap steps by keyboard and mouse, beside the reference's", () =>
  withReport(
    replay("explicit-first", [
      ...mallocs(24, 100, 40, 200, 8, 64, 16),
      "free b",
      "free f",
      "free d",
    ]),
    async (page) => {
      assert.deepEqual(await held(page), ["a"]);
      await page.keyboard.press("ArrowRight");
      await page.click("#next");
      assert.deepEqual(await held(page), ["a", "b", "c"]);
      await page.keyboard.press("End");
      await page.keyboard.press("ArrowLeft");
      assert.deepEqual(await held(page), ["a", "c", "d", "e", "g"]);
      await page.keyboard.press("Home");
      assert.deepEqual(await held(page), []);
      await page.click("[data-call='10']");
      assert.equal(await inHeap(page, ".free").count(), 4);
      assert.equal(await inHeap(page, ".link").count(), 3);
      assert.equal(await inHeap(page, ".live .metadata").count(), 8);
      assert.match(await page.textContent("#pictures"), /The reference's heap: the same/);
      await assertFitsBothScreens("list");
    },
  ));

test("a buddy heap has its tree", () =>
  withReport(
    replay("buddy", ["init 4096 128", ...mallocs(60, 200, 60, 400, 60), "free a"]),
    async (page) => {
      await page.keyboard.press("End");
      const leaves = await page.locator(".tree .leaf").count();
      assert.equal(leaves, await inHeap(page, ".cell").count());
      assert.equal(await page.locator(".tree .fork").count(), leaves - 1);
      await assertFitsBothScreens("buddy");
    },
  ));

test("a collection takes the blocks that are drawn as unreachable", () =>
  withReport(
    replay("collected", [
      ...mallocs(32, 48, 32, 64, 32),
      ...["root a", "link a 0 b", "link b 8 e", "link c 0 d", "link d 0 c", "collect"],
    ]),
    async (page) => {
      await page.click("[data-call='10']");
      assert.equal(await inHeap(page, ".edge").count(), 4);
      assert.equal(await inHeap(page, ".root").count(), 1);
      assert.deepEqual((await inHeap(page, ".garbage .name").allTextContents()).sort(), ["c", "d"]);
      await assertFitsBothScreens("collection");
      await page.keyboard.press("End");
      assert.deepEqual((await held(page)).sort(), ["a", "b", "e"]);
    },
  ));

test("a finding opens at its guilty bytes and line", () =>
  withReport(
    ["check", writeFile("mm.c", fs.readFileSync("examples/mm-faulty.c")), "--budget", "20000"],
    async (page) => {
      assert.equal(await page.textContent("#verdict"), "Failed");
      assert.ok((await inHeap(page, ".guilty").count()) > 0);
      const line = await page.getAttribute(".blamed", "data-line");
      assert.equal(await page.locator(".place").first().textContent(), `mm.c:${line}`);
      await assertFitsBothScreens("finding");
    },
  ));

test("markup in a name, in source, in output and in a compiler's message stays text", async () => {
  const markup = "</script><!--slot marks--><img src=x id=injected>";
  const name = "<img src=x id=injected>.c";
  const source = fs
    .readFileSync("examples/mm.c", "utf8")
    .replace("void mm_free(void* payload) {", `$& puts("${markup}"); abort();`);
  for (const text of [source, `${source}\n#error ${markup}\n`]) {
    await withReport(["check", writeFile(name, text), "--budget", "2000"], async (page) => {
      assert.equal(await page.textContent("#subject"), name);
      assert.equal(await page.title(), `heapvet: ${name}`);
      assert.equal(await page.locator("#injected").count(), 0);
      const panels = text === source ? ["#finding", "#lines"] : ["#established"];
      for (const id of panels) assert.ok((await page.textContent(id)).includes(markup), id);
    });
  }
});

test("a step in 10,000 calls draws a bounded part of the heap and of the trace", (t) => {
  const calls = [];
  for (let block = 0; calls.length < 10000; ++block) {
    calls.push(`p${block} = malloc ${8 + ((block * 37) % 200)}`);
    if (block % 3 === 2) calls.push(`free p${block - 1}`);
  }
  return withReport(replay("explicit-first", calls.slice(0, 10000)), async (page) => {
    const session = await page.context().newCDPSession(page);
    await session.send("Performance.enable", { timeDomain: "threadTicks" });
    const busy = async () =>
      (await session.send("Performance.getMetrics")).metrics.find(
        (it) => it.name === "TaskDuration",
      ).value;
    for (const keys of [["End"], Array(10).fill("ArrowLeft"), Array(10).fill("ArrowRight")]) {
      const before = await busy();
      for (const key of keys) await page.keyboard.press(key);
      const milliseconds = (((await busy()) - before) * 1000) / keys.length;
      t.diagnostic(`${keys[0]}: ${Math.round(milliseconds)} ms of CPU time a press`);
    }
    assert.match(await page.textContent("#now"), /^10000 \/ 10000/);
    assert.ok((await held(page)).length > 10);
    assert.ok((await page.locator("*").count()) < 3000);
    await assertFitsBothScreens("long");
  });
});
