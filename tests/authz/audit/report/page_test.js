// Opens reports in Chromium. RTCHECK is the command. With SCREENSHOTS set, they go to that folder.
"use strict";

const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { test } = require("node:test");
const { chromium } = require("playwright-core");

const example = (name) => fs.readFileSync(path.join(__dirname, "../../../../examples", name), "utf8");

// Any script error, dialog or request beyond the page itself fails the test.
function reportTest(name, { files, words = [], status = 0, width = 1280 }, check) {
  test(name, async () => {
    const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "rtcheck-report-"));
    const browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
    try {
      Object.entries(files).forEach(([file, text]) => fs.writeFileSync(path.join(cwd, file), text));
      const done = spawnSync(process.env.RTCHECK, ["report", "policy.rt", "--output", "page.html", ...words], { cwd });
      assert.equal(done.status, status, String(done.stderr));
      const page = await browser.newPage({ offline: true, viewport: { width, height: 900 } });
      const url = `file://${cwd}/page.html`;
      const surprises = [];
      page.on("pageerror", (error) => surprises.push(error.message));
      page.on("console", (message) => surprises.push(message.text()));
      page.on("dialog", (dialog) => dialog.dismiss(surprises.push("a dialog")));
      page.on("request", (request) => request.url() === url || surprises.push(request.url()));
      await page.goto(url);
      await check(page);
      assert.deepEqual(surprises, []);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= window.innerWidth));
      if (process.env.SCREENSHOTS) {
        await page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
      }
    } finally {
      await browser.close();
      fs.rmSync(cwd, { recursive: true });
    }
  });
}

const column = (page, place) => page.locator(`tbody td:nth-child(${place}) > code`).allTextContents();

reportTest("search and evidence", { files: { "policy.rt": example("spending.rt") } }, async (page) => {
  assert.match(await page.innerText("#summary"), /nothing is left out/);
  await page.fill("#search", "acme.pay");
  assert.deepEqual(await column(page, 2), ["Ann", "Ben", "Cho"]);
  assert.equal((await column(page, 3))[0], "1 <= amount <= 1000000");
  await page.locator("tbody tr", { hasText: "Cho" }).press("Enter");
  assert.match(await page.innerText("#evidence"), /Ben\.deputy <- Cho\s+policy\.rt:15/);
  assert.match(await page.innerText("#evidence"), /Acme\.frozen does not hold/);
  await page.selectOption("#verdict", "permit");
  assert.match(await page.innerText("#table"), /No row matches/);
});

reportTest("the graph filters the table", { files: { "policy.rt": example("federation.rt") } }, async (page) => {
  assert.equal(await page.locator("#graph .edge.excludes").count(), 1);
  await page.locator("#graph .node", { hasText: "Press.discount" }).click();
  assert.deepEqual(await column(page, 2), ["Alice"]);
  await page.click("#chosen");
  assert.ok((await column(page, 2)).includes("Bob"));
});

reportTest("changes and findings", {
  files: { "old.rt": example("documents.rt"), "policy.rt": `${example("documents.rt")}doc:roadmap.editr <- user:ana\nfolder:plans.viewer <- user:*\n` },
  words: ["--old", "old.rt"],
}, async (page) => {
  assert.match(await page.innerText("#summary"), /wider/);
  assert.match(await page.innerText("#changes"), /It permits more than old\.rt/);
  assert.match(await page.innerText("#findings"), /editr[^]*policy\.rt:21/);
  await page.fill("#search", "roadmap.view every");
  assert.deepEqual(await column(page, 2), ["every user except user:bo"]);
});

const markup = ["</script><script>alert(1)</script>", "<img src=x onerror=alert(1)>", "<!--", "{data}", "&amp;"];
reportTest("names stay text", {
  files: { "old.rt": "A.r <- B\n", "policy.rt": markup.map((name) => `A.r <- "${name}"."${name}"\n"${name}"."${name}" <- "${name}"\n`).join("") },
  words: ["--old", "old.rt"],
}, async (page) => {
  await page.fill("#search", "A.r");
  assert.deepEqual(await column(page, 2), markup.map((name) => `"${name}"`).sort());
  for (const row of await page.locator("tbody tr").all()) {
    await row.click();
  }
  assert.equal(await page.locator("img, script").count(), 2);
});

const numbers = (count) => [...Array(count).keys()];
reportTest("a large policy", {
  files: {
    "policy.rt": [
      ...numbers(300).map((team) => `Team${team}.staff <- Team${team * 2 + 1}.staff | Team${team * 2 + 2}.staff\n`),
      ...numbers(30000).map((user) => `Team${300 + (user % 301)}.staff <- user:${user}\n`)].join(""),
  },
  status: 4,
}, async (page) => {
  assert.match(await page.innerText("#summary"), /incomplete/);
  assert.match(await page.innerText("#member-notes"), /This table is incomplete/);
  const first = await column(page, 2);
  await page.locator("#table button", { hasText: "Next" }).click();
  assert.notDeepEqual(await column(page, 2), first);
  await page.fill("#search", "Team20.staff");
  await page.locator("tbody tr").first().click();
  assert.match(await page.innerText("#evidence"), /is in Team20\.staff/);
  assert.ok(await page.locator("*").count() < 3000);
});

reportTest("a narrow window", { files: { "policy.rt": example("documents.rt") }, width: 420 }, async (page) => {
  await page.locator("tbody tr").first().click();
  assert.match(await page.innerText("#evidence"), /policy\.rt:\d+/);
});
