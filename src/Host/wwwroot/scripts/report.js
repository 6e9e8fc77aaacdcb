// The HTML report: the console's views, on the data embedded in the file.
import { h } from "./dom.js";
import { count, counted, moment } from "./format.js";
import { card } from "./parts/blocks.js";
import { incidentList } from "./parts/incident-list.js";
import { Plots } from "./parts/plots.js";
import { framed, trafficPlots, zoomReset } from "./parts/traffic.js";
import { changeQuery, queryOf, zoomOf } from "./route.js";
import { Shell } from "./shell.js";
import { incidentView } from "./views/incident.js";

/** @type {ReportData} */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");
const incidents = data.incidents.map((each) => each.detail);
const traffic = data.columns.length > 0 ? data.columns : trafficPlots(data.series);

/** @type {IncidentSource} */
const source = {
  incident: async (id) => find(id).detail,
  flowsCsv: async (id) => find(id).flows_csv,
  traffic: async () => traffic,
};

/** @param {string} id */
function find(id) {
  const found = data.incidents.find((each) => each.detail.id === id);
  if (!found) {
    throw new Error("This report has no such incident.");
  }
  return found;
}

function account() {
  const times = traffic[0]?.x ?? [];
  const period = times.length > 0 ? `, from ${moment(times[0])} to ${moment(times[times.length - 1])}` : "";
  const skipped = Object.entries(data.skipped).map(([reason, number]) => `${count(number)} ${reason}`);
  const rest = skipped.length > 0 ? ` Skipped: ${skipped.join(", ")}.` : "";
  return `${counted(data.records, "record")}${period}.${rest} Made by anomaly ${data.version}.`;
}

/**
 * @param {Query} query
 * @returns {View}
 */
function overview(query) {
  const zoom = zoomOf(query);
  const plots = new Plots("stack", (period) => changeQuery(queryOf(period)));
  const shown = incidents.filter(
    (incident) => !zoom || (Date.parse(incident.end) >= zoom[0] && Date.parse(incident.start) < zoom[1]),
  );
  const title = `${counted(incidents.length, "incident")} in ${data.inputs.join(", ")}`;
  const element = h(
    "div",
    { class: "stack" },
    h("div", { class: "stack tight" }, h("h1", {}, title), h("p", { class: "soft" }, account())),
    traffic.length > 0 && card("Traffic", zoomReset(zoom), plots.element),
    card("Incidents", null, incidentList(shown, "Nothing was found in this period.")),
  );
  return { title, element, refresh: async () => plots.show(framed(traffic, zoom, shown)) };
}

new Shell({ "": "Overview" }, ({ path, query }) => {
  const [page, id] = path.split("/");
  if (page === "incidents" && id) {
    return incidentView(id, source, null);
  }
  return page === "" ? overview(query) : null;
}).show();
