// Makes reports with the heapvet command, and opens them in one headless Chromium.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const LAPTOP = { width: 1366, height: 768 };
export const PHONE = { width: 375, height: 740 };

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "heapvet-page-"));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ["--disable-gpu", "--disable-quic"],
});
const page = await browser.newPage();
let complaints = [];
page.on("pageerror", (error) => complaints.push(error.message));
page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
page.on("request", (request) => request.isNavigationRequest() || complaints.push(request.url()));

after(async () => {
  await browser.close();
  fs.rmSync(folder, { recursive: true });
});

export function writeFile(name, text) {
  fs.writeFileSync(path.join(folder, name), text);
  return name;
}

/** Runs `heapvet ...words --format html`, then `inspect` on its page, which must raise no error. */
export async function withReport(words, inspect) {
  const ran = spawnSync(process.env.HEAPVET, [...words, "--format", "html"], {
    cwd: folder,
    env: { ...process.env, XDG_CACHE_HOME: folder },
    maxBuffer: 1 << 26,
  });
  assert.ok(ran.status <= 2, String(ran.stderr));
  complaints = [];
  await page.setViewportSize(LAPTOP);
  await page.goto(pathToFileURL(path.join(folder, writeFile("report.html", ran.stdout))).href);
  await inspect(page);
  assert.deepEqual(complaints, []);
}

export async function assertFitsBothScreens(name) {
  for (const [screen, size] of Object.entries({ laptop: LAPTOP, phone: PHONE })) {
    await page.setViewportSize(size);
    await page.waitForFunction(() => document.documentElement.scrollWidth <= innerWidth);
    if (!process.env.SCREENSHOTS) continue;
    const file = path.join(process.env.SCREENSHOTS, `${name}-${screen}.png`);
    await page.screenshot({ path: file, fullPage: true });
  }
}
