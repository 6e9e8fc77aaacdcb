import { get } from "../api.js";
import { fill, h } from "../dom.js";
import { words } from "../format.js";
import { chooser } from "../parts/blocks.js";
import { incidentList } from "../parts/incident-list.js";
import { changeQuery, linkTo } from "../route.js";

const PAGE_SIZE = "50";

/** @type {[label: string, parameter: string, values: string[]][]} */
const FILTERS = [
  ["State", "state", ["active", "ended"]],
  ["Severity", "severity", ["critical", "warning", "info"]],
  ["Kind", "kind", ["ddos", "dos", "port-scan", "network-scan", "flash-crowd", "heavy-flow", "outage", "other"]],
  ["Within", "since", ["1h", "24h", "7d", "30d"]],
];

/**
 * @param {Query} query The same parameters as the API's list takes.
 * @returns {View}
 */
export function incidentsView(query) {
  const list = h("section", { class: "card stack" });
  const isFiltered = Object.keys(query).some((name) => name !== "cursor");
  const menus = FILTERS.map(([label, parameter, values]) => {
    /** @type {[string, string][]} */
    const options = ["", ...values].map((value) => [value, words(value) || "any"]);
    return chooser(label, options, query[parameter], (value) => ({ [parameter]: value, cursor: null }));
  });
  const clear = isFiltered && h("a", { href: linkTo("incidents") }, "Clear");
  const title = query.partition ? `Incidents in ${query.partition}` : "Incidents";
  return {
    title,
    element: h(
      "div",
      { class: "stack" },
      h("h1", {}, title),
      h("div", { class: "row" }, search(query), menus, clear),
      list,
    ),
    async refresh() {
      /** @type {IncidentPage} */
      const page = await get("incidents", { ...query, limit: PAGE_SIZE });
      const pageLink = (/** @type {string} */ text, /** @type {string | null} */ cursor) =>
        h("a", { href: linkTo("incidents", { ...query, cursor }), "data-key": text }, text);
      fill(
        list,
        page.partial && h("p", { class: "note warning" }, "The database is unavailable; these are only recent ones."),
        incidentList(page.incidents, isFiltered ? "No incident matches." : "There has been no incident."),
        h("div", { class: "row" }, query.cursor && pageLink("Newest", null), page.next && pageLink("Older", page.next)),
      );
    },
  };
}

/** @param {Query} query */
function search(query) {
  const field = h("input", {
    type: "search",
    value: query.address,
    placeholder: "Address or prefix",
    "aria-label": "Source or target",
    "data-key": "address",
    autocapitalize: "off",
  });
  const submit = (/** @type {Event} */ event) => {
    event.preventDefault();
    changeQuery({ address: field.value.trim(), cursor: null });
  };
  return h("form", { class: "search", role: "search", submit }, field, h("button", { "data-key": "search" }, "Search"));
}
