// Draws the report from its data. Text from a file only ever becomes a text node.
"use strict";

/**
 * @typedef {[string | null, number | null, string, number]} Row Number, line, names and message.
 * @typedef {{area: string, grade: string, is_schema_fault: boolean, sentence: string, title: string,
 *   rule: string | null, messages: string[], rows: Row[], values: string[][]}} Group
 * @typedef {{area: string, words: string, errors: number, is_in_doubt: boolean}} Verdict
 * @typedef {{name: string, failure: string | null, facts: string[], notices: string[],
 *   verdicts: Verdict[], groups: Group[], records: Record<string, string>}} CheckedFile
 * @typedef {{file: CheckedFile, group: Group, positions: number[]}} Match
 */

const FIRST_ROWS = 3;
const MORE_ROWS = 200;
const GROUPS_AT_ONCE = 50;

/** @param {string} id */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {CheckedFile[]} */
const files = JSON.parse(byId("data").textContent);
const areas = [...new Set(files.flatMap((file) => file.verdicts.map((it) => it.area)))];
// It comes last in every file, though not every file has the same areas.
areas.sort((a, b) => Number(a === "other") - Number(b === "other"));

/**
 * @param {string} tag
 * @param {string} classes
 * @param {...(Node | string)} children
 */
function element(tag, classes, ...children) {
  const made = document.createElement(tag);
  made.className = classes;
  made.append(...children);
  return made;
}

/**
 * Draws the first items, and a button for more.
 * @template T
 * @param {T[]} items
 * @param {number} first
 * @param {number} step
 * @param {(item: T) => Node} draw
 */
function paged(items, first, step, draw) {
  const more = element("button", "");
  const list = element("div", "", more);
  let shown = 0;
  /** @param {number} count */
  const show = (count) => {
    more.before(...items.slice(shown, shown + count).map(draw));
    shown += count;
    const left = items.length - shown;
    more.textContent = left > step ? `Show ${step} more of ${left}` : `Show ${left} more`;
    if (left <= 0) more.remove();
  };
  more.addEventListener("click", () => show(step));
  show(first);
  return list;
}

/** @param {Verdict} verdict */
function markOf(verdict) {
  if (verdict.errors > 0) return "error";
  return verdict.is_in_doubt ? "warning" : "sound";
}

/** @param {CheckedFile} file */
function drawVerdicts(file) {
  const cards = file.verdicts.map((it) =>
    element("div", `card ${markOf(it)}`, element("div", "", it.area), element("div", "word", it.words)),
  );
  const notices = file.failure === null ? file.notices : [`Not checked: ${file.failure}`];
  return element(
    "section",
    "",
    ...file.facts.map((it) => element("p", "quiet", it)),
    element("div", "cards", ...cards),
    ...notices.map((it) => element("p", "notice", it)),
  );
}

function drawTable() {
  const headings = ["file", ...areas].map((it) => element("th", "", it));
  const table = element("table", "", element("tr", "", ...headings));
  for (const file of files) {
    const cells = areas.map((area) => {
      const verdict = file.verdicts.find((it) => it.area === area);
      if (verdict) return element("td", `word ${markOf(verdict)}`, verdict.words);
      return element("td", "quiet", file.failure === null ? "-" : "not checked");
    });
    const lines = [...file.facts, ...file.notices, file.failure ?? ""];
    const name = element("summary", "", file.name);
    const about = element("details", "", name, ...lines.map((it) => element("p", "quiet", it)));
    table.append(element("tr", "", element("td", "", about), ...cells));
  }
  return element("div", "wide", table);
}

/**
 * @param {Match} match
 * @param {number} position
 */
function drawRow({ file, group }, position) {
  const [number, line, names, message] = group.rows[position];
  const place = [number && `#${number}`, line && `line ${line}`, names].filter(Boolean).join(", ");
  const row = element("div", "row", element("strong", "", place), place && ": ", group.messages[message]);
  const values = group.values[position] ?? [];
  if (values.length > 0) row.append(element("pre", "quiet", values.join("\n")));
  if (number && file.records[number]) row.append(element("pre", "record", `#${number}=${file.records[number]}`));
  return row;
}

/** @param {Match} match */
function drawGroup(match) {
  const { file, group, positions } = match;
  const blame = group.is_schema_fault ? ", the schema's fault" : "";
  const isExcused = group.is_schema_fault && group.grade !== "error";
  const narrowed = positions.length < group.rows.length ? `, of which ${positions.length} match` : "";
  const section = element(
    "section",
    `group ${isExcused ? "excused" : group.grade}`,
    element("div", "word", `${group.area} ${group.grade}${blame}${files.length > 1 ? ` in ${file.name}` : ""}`),
    element("h3", "", group.sentence),
    element("p", "quiet", group.title + narrowed),
    paged(positions, isExcused ? 1 : FIRST_ROWS, MORE_ROWS, (position) => drawRow(match, position)),
  );
  if (group.rule) {
    section.append(element("details", "", element("summary", "", "The rule"), element("pre", "", group.rule)));
  }
  return section;
}

/**
 * The positions of the rows that have the text, or that are the instance if it is a `#number`.
 * @param {CheckedFile} file
 * @param {Group} group
 * @param {string} wanted In lower case.
 */
function search(file, group, wanted) {
  const all = [...group.rows.keys()];
  /** @param {string} text */
  const has = (text) => text.toLowerCase().includes(wanted);
  if (/^#\d+$/.test(wanted)) return all.filter((it) => group.rows[it][0] === wanted.slice(1));
  if (has(group.sentence) || has(group.title)) return all;
  const inMessage = group.messages.map(has);
  return all.filter((position) => {
    const [number, , names, message] = group.rows[position];
    return inMessage[message] || has(names) || has(file.records[number ?? ""] ?? "");
  });
}

function drawFindings() {
  const [chosen, area, grade, text] = ["file", "area", "grade", "search"].map((id) => byId(id).value);
  /** @param {Group} group */
  const isWanted = (group) =>
    ["", group.area].includes(area) && (grade === "own" ? !group.is_schema_fault : ["", group.grade].includes(grade));
  const matches = (chosen === "" ? files : [files[Number(chosen)]])
    .flatMap((file) =>
      file.groups.filter(isWanted).map((group) => ({ file, group, positions: search(file, group, text.trim().toLowerCase()) })),
    )
    .filter((match) => match.positions.length > 0)
    .sort((a, b) => Number(b.group.grade === "error") - Number(a.group.grade === "error"));
  const rows = matches.reduce((sum, match) => sum + match.positions.length, 0);
  const groups = `${matches.length} ${matches.length === 1 ? "group" : "groups"}`;
  const entries = `${rows} ${rows === 1 ? "entry" : "entries"}`;
  byId("count").textContent = rows === 0 ? "Nothing to show." : `${groups} with ${entries}, worst first.`;
  byId("groups").replaceChildren(paged(matches, GROUPS_AT_ONCE, GROUPS_AT_ONCE, drawGroup));
}

byId("verdicts").append(files.length === 1 ? drawVerdicts(files[0]) : drawTable());
files.forEach((file, position) => byId("file").append(new Option(file.name, String(position))));
areas.forEach((area) => byId("area").append(new Option(area)));
/** @type {HTMLElement} */ (byId("file").parentElement).hidden = files.length === 1;
byId("filters").addEventListener("input", drawFindings);
drawFindings();
byId("plain").remove();
byId("report").hidden = false;
