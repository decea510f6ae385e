// The search box. The index is loaded when first needed, and only ever shown through textContent.
"use strict";
(() => {
  const SHOWN = 100;
  const root = new URL(".", document.currentScript.src);
  const input = document.getElementById("site-search");
  const results = document.getElementById("site-results");
  const main = document.querySelector("main");
  let script, entries, chosen;

  // `product definition` finds both product_definition and IfcProductDefinitionShape.
  const fold = (text) => text.toLowerCase().replace(/[\s_]/g, "");

  function load() {
    if (script) return;
    script = document.createElement("script");
    script.src = new URL("search-index.js", root);
    script.onload = () => {
      entries = window.searchIndex.pages.flatMap(entriesOf);
      show();
    };
    script.onerror = () => results.replaceChildren(element("p", "search-index.js is missing."));
    document.head.append(script);
  }

  function entriesOf([name, kind, schemaIndex, file, summary, members]) {
    const [schema, folder] = window.searchIndex.schemas[schemaIndex];
    const href = `${folder}/${file}`;
    const page = { name, kind, schema, href, summary, key: fold(name), prose: summary.toLowerCase() };
    return [page].concat(members.map((member) => ({
      name: `${name}.${member}`,
      kind: kind === "entity" ? "attribute" : "item",
      schema,
      href: `${href}#m.${member.toLowerCase()}`,
      summary: "",
      prose: "",
      key: fold(member),
      qualified: fold(`${name}.${member}`),
    })));
  }

  // Lower is better, and a declaration comes before a member that matches as well.
  function rank(entry, whole, words) {
    const key = (whole.includes(".") && entry.qualified) || entry.key;
    const level = [
      () => key === whole,
      () => key.startsWith(whole),
      () => key.includes(whole),
      () => words.every((word) => key.includes(fold(word))),
      () => words.every((word) => entry.prose.includes(word)),
    ].findIndex((matches) => matches());
    return level < 0 ? -1 : level + (entry.qualified ? 1.5 : 0);
  }

  function element(tag, text, ...children) {
    const node = document.createElement(tag);
    node.textContent = text;
    node.append(...children);
    return node;
  }

  function row(entry) {
    const place = entry.kind === "schema" ? "" : ` in ${entry.schema}`;
    const link = element("a", `${entry.name} `, element("small", entry.kind + place), element("p", entry.summary));
    link.href = new URL(entry.href, root);
    return element("li", "", link);
  }

  function show() {
    const query = input.value.trim().toLowerCase();
    results.hidden = !query;
    main.hidden = Boolean(query);
    if (!query || !entries) return;
    const [whole, words] = [fold(query), query.split(/\s+/)];
    const found = entries
      .map((entry) => [rank(entry, whole, words), entry])
      .filter(([level]) => level >= 0)
      .sort((a, b) => a[0] - b[0] || a[1].name.length - b[1].name.length);
    const count = `${found.length || "No"} result${found.length === 1 ? "" : "s"}`;
    results.replaceChildren(
      element("p", found.length > SHOWN ? `The first ${SHOWN} of ${count}` : count),
      element("ol", "", ...found.slice(0, SHOWN).map(([, entry]) => row(entry))),
    );
    choose(0);
    window.scrollTo(0, 0);
  }

  function choose(index) {
    const links = results.querySelectorAll("a");
    chosen = Math.max(0, Math.min(index, links.length - 1));
    links.forEach((link, at) => link.classList.toggle("chosen", at === chosen));
    links[chosen]?.scrollIntoView({ block: "nearest" });
  }

  function clear() {
    input.value = "";
    show();
  }

  const KEYS = {
    ArrowDown: () => choose(chosen + 1),
    ArrowUp: () => choose(chosen - 1),
    Enter: () => input.value && results.querySelector(".chosen")?.click(),
    Escape: clear,
  };

  input.hidden = false;
  input.addEventListener("focus", load);
  input.addEventListener("input", show);
  input.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(KEYS, event.key)) return;
    event.preventDefault();
    KEYS[event.key]();
  });
  // A result may be on this very page, which must be visible before it is scrolled to.
  results.addEventListener("click", (event) => {
    if (event.target.closest("a") && !event.ctrlKey && !event.metaKey) clear();
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === input) return;
    event.preventDefault();
    input.focus();
  });
})();
