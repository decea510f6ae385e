// EXPRESSC and CHROMIUM are the two programs. If SCREENSHOTS names a folder, pictures are left there.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const SCHEMA = `SCHEMA shop;
ENTITY part; name : STRING; mass : REAL;
WHERE positive : mass > 0.0; light : mass < 100.0; named : name <> '</pre><b>';
END_ENTITY;
END_SCHEMA;`;
const NOTES = `
note = [{ rules = ["part.positive"], area = "product", says = "A part has no mass." }]
fault = [{ rules = ["part.light"], reason = "The limit is meant to be in tonnes." }]`;

const folder = mkdtempSync(join(tmpdir(), "report-"));
writeFileSync(join(folder, "shop.exp"), SCHEMA);
writeFileSync(join(folder, "shop.notes.toml"), NOTES);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

const model = (records, exporter = "") => `ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','${exporter}','');FILE_SCHEMA(('SHOP'));ENDSEC;DATA;
${records}
ENDSEC;END-ISO-10303-21;`;

/** Opens the report on these files. The test fails if the page loads anything, or has an error. */
async function open(context, files, options = {}) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const command = ["validate", "--schema", "shop.exp", "--format", "html", ...Object.keys(files)];
  const run = spawnSync(process.env.EXPRESSC, command, { cwd: folder, maxBuffer: 1 << 28 });
  assert.ok(run.stdout?.length > 0, String(run.error ?? run.stderr));
  const path = join(folder, "report.html");
  writeFileSync(path, run.stdout);

  const [page, address, troubles] = [await browser.newPage(options), pathToFileURL(path).href, []];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => troubles.push(message.text()));
  page.on("request", (request) => request.url() === address || troubles.push(request.url()));
  context.after(async () => {
    const { SCREENSHOTS } = process.env;
    if (SCREENSHOTS) await page.screenshot({ path: join(SCREENSHOTS, `${context.name}.png`) });
    await page.close();
    assert.deepEqual(troubles, []);
  });
  await page.goto(address);
  return page;
}

const MIXED = model("#1=PART('pin',-1.);\n#2=PART('anvil',500.);\n#3=PART('nut',0.);\n#4=PALLET();");
const sentences = (page) => page.locator(".group h3").allTextContents();

test("verdicts come first, then the worst findings with their records", async (context) => {
  const page = await open(context, { "a.stp": MIXED });
  assert.deepEqual(await page.locator(".card .word").allTextContents(), [
    "1 error",
    "valid",
    "valid",
    "2 errors",
    "valid; 1 warning that is the schema's fault",
  ]);
  assert.deepEqual((await sentences(page)).slice(1), ["A part has no mass.", "The limit is meant to be in tonnes."]);
  const row = await page.locator(".row", { hasText: "name 'pin'" }).innerText();
  assert.match(row, /#1\.mass = -1\.0\s+#1=PART\('pin',-1\.\);/);
});

test("the filters narrow the findings", async (context) => {
  const page = await open(context, { "a.stp": MIXED });
  await page.selectOption("#grade", "warning");
  assert.deepEqual(await sentences(page), ["The limit is meant to be in tonnes."]);
  await page.selectOption("#grade", "own");
  await page.selectOption("#area", "product");
  assert.equal(await page.locator(".row").count(), 2);
  await page.fill("#search", "NUT");
  assert.deepEqual(await page.locator(".record").allTextContents(), ["#3=PART('nut',0.);"]);
  await page.fill("#search", "#2");
  assert.equal(await page.textContent("#count"), "Nothing to show.");
});

test("many files have a table", async (context) => {
  const page = await open(context, { "a.stp": MIXED, "b.stp": model("#1=PART('pin',-1.);"), "c.stp": "no model" });
  assert.equal(await page.locator("tr").count(), 4);
  assert.match(await page.locator("tr").last().innerText(), /c\.stp\s+not checked/);
  await page.selectOption("#file", { label: "b.stp" });
  assert.deepEqual(await sentences(page), ["A part has no mass."]);
});

for (const javaScriptEnabled of [true, false]) {
  test(`text from a file stays text ${javaScriptEnabled ? "with" : "without"} scripts`, async (context) => {
    const hostile = "</script></pre><img src=x onerror=alert(1)><!--&lt;";
    const records = `#1=PART('${hostile}',-1.);#2=PART('</pre><b>',1.);`;
    const page = await open(context, { "<i>&amp;.stp": model(records, hostile) }, { javaScriptEnabled });
    assert.equal(await page.locator("img, b, i").count(), 0);
    assert.equal(await page.title(), "Validation of <i>&amp;.stp");
    const text = await page.locator("body").innerText();
    assert.ok(text.includes(hostile) && text.includes("A part has no mass."), text);
  });
}

test("100,000 findings are all there, and few are drawn", async (context) => {
  const records = Array.from({ length: 100_000 }, (_, it) => `#${it + 1}=PART('part ${it + 1}',-1.);`);
  const page = await open(context, { "many.stp": model(records.join("\n")) });
  assert.equal(await page.textContent("#count"), "1 group with 100000 entries, worst first.");
  assert.ok((await page.locator("*").count()) < 200);
  await page.click("text=Show 200 more");
  assert.equal(await page.locator(".row").count(), 203);
  await page.fill("#search", "part 99999");
  assert.deepEqual(await page.locator(".record").allTextContents(), ["#99999=PART('part 99999',-1.);"]);
});
