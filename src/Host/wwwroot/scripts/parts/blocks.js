// The small pieces that every view is made of.
import { h } from "../dom.js";
import { changeQuery } from "../route.js";

/**
 * @param {Content} title
 * @param {Content} aside
 * @param {Content[]} content
 */
export function card(title, aside, ...content) {
  const head = h("div", { class: "row apart" }, h("h2", {}, title), aside);
  return h("section", { class: "card stack" }, head, content);
}

/**
 * @param {string} text
 * @param {string} tone
 */
export function badge(text, tone) {
  return h("span", { class: `badge ${tone}` }, text);
}

/** @param {Content[]} text */
export function soft(...text) {
  return h("p", { class: "soft" }, text);
}

/** @param {Record<string, string | null | false>} values Those without a value are left out. */
export function facts(values) {
  const known = Object.entries(values).filter(([, value]) => value);
  return h(
    "dl",
    { class: "facts" },
    known.map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value))),
  );
}

/**
 * @param {string} name
 * @param {string[]} header
 * @param {Content[][]} rows
 */
export function table(name, header, rows) {
  const head = h(
    "thead",
    {},
    h(
      "tr",
      {},
      header.map((title) => h("th", { scope: "col" }, title)),
    ),
  );
  const body = h(
    "tbody",
    {},
    rows.map((row) =>
      h(
        "tr",
        {},
        row.map((cell, column) => h("td", { "data-title": header[column] }, cell)),
      ),
    ),
  );
  const region = { class: "scroll", role: "region", tabindex: "0", "aria-label": name, "data-key": name };
  return h("div", region, h("table", {}, head, body));
}

/**
 * @typedef {{ name: string, text: string, share: number, tick?: number, tone?: string, detail?: string }} Bar
 *   `share` and `tick` are fractions of the full width.
 * @param {Bar[]} items
 */
export function bars(items) {
  return h("ul", { class: "bars" }, items.map(bar));
}

/** @param {Bar} item */
function bar({ name, text, share, tick, tone, detail }) {
  const filled = h("div", { class: "fill" });
  const mark = h("div", { class: "tick", hidden: tick === undefined });
  filled.style.width = `${100 * Math.max(0, Math.min(1, share))}%`;
  mark.style.left = `${100 * (tick ?? 0)}%`;
  return h(
    "li",
    { class: tone },
    h("span", {}, name),
    h("span", { class: "value" }, text),
    h("div", { class: "track" }, filled, mark),
    detail && h("span", { class: "detail" }, detail),
  );
}

/**
 * @param {string} title
 * @param {Content} content
 */
export function titled(title, content) {
  return h("div", { class: "stack tight" }, h("h3", {}, title), content);
}

/**
 * A menu that sets one query parameter of the URL.
 * @param {string} label
 * @param {[value: string, text: string][]} options
 * @param {string | null | undefined} chosen
 * @param {(value: string) => Query} changesOf
 */
export function chooser(label, options, chosen, changesOf) {
  const items = options.map(([value, text]) => h("option", { value, selected: value === (chosen ?? "") }, text));
  const menu = h("select", { "data-key": label, change: (event) => changeQuery(changesOf(event.target.value)) }, items);
  return h("label", {}, label, menu);
}

/**
 * @param {string} name
 * @param {string} text
 */
export function snippet(name, text) {
  const code = h("pre", {}, text);
  const copy = async () => {
    // The Clipboard API needs HTTPS, but a selection can be copied without it.
    getSelection()?.selectAllChildren(code);
    const isCopied = await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    button.textContent = isCopied || document.execCommand("copy") ? "Copied" : "Selected";
    setTimeout(() => (button.textContent = "Copy"), 2000);
  };
  const button = h("button", { click: copy, "aria-label": `Copy for ${name}`, "data-key": `copy ${name}` }, "Copy");
  return h("div", { class: "snippet" }, h("span", { class: "soft" }, name), code, button);
}
