import { get } from "../api.js";
import { fill, h } from "../dom.js";
import { DAY, HOUR, amount, counted } from "../format.js";
import { bars, card, chooser, soft, titled } from "../parts/blocks.js";
import { firstSteps } from "../parts/first-steps.js";
import { incidentList } from "../parts/incident-list.js";
import { choosePartition } from "../parts/partitions.js";
import { Plots } from "../parts/plots.js";
import { framed, trafficPlots, zoomReset } from "../parts/traffic.js";
import { changeQuery, linkTo, queryOf, zoomOf } from "../route.js";

/** @type {[name: string, text: string, length: number][]} */
const PERIODS = [
  ["1h", "Last hour", HOUR],
  ["", "Last 4 hours", 4 * HOUR],
  ["24h", "Last 24 hours", DAY],
  ["7d", "Last 7 days", 7 * DAY],
  ["30d", "Last 30 days", 30 * DAY],
];

const SEVERITIES = ["critical", "warning", "info"];
const MOST_LISTED = 10;

/**
 * @param {Query} query
 * @returns {View}
 */
export function overviewView(query) {
  const zoom = zoomOf(query);
  const [periodName, , length] = PERIODS.find(([name]) => name === query.period) ?? PERIODS[1];
  const [alarms, health, menus, lack, past, talkers] = Array.from({ length: 6 }, () => h("div", { class: "stack" }));
  const plots = new Plots("stack", (period) => changeQuery(queryOf(period)));
  const traffic = card("Traffic", menus, lack, plots.element);

  // Each part loads independently: without the database there are no charts, but active incidents still show.
  async function showActive() {
    /** @type {IncidentPage} */
    const { incidents } = await get("incidents", { state: "active", limit: "1000" });
    view.title = incidents.length > 0 ? `(${incidents.length}) Overview` : "Overview";
    fill(alarms, activeCard(incidents));
  }

  async function showHealth() {
    /** @type {{ nodes: ClusterNode[] }} */
    const { nodes } = await get("nodes");
    fill(health, firstSteps(nodes), healthNotes(nodes));
  }

  async function showPeriod() {
    /** @type {Period} */
    const period = zoom ?? [Date.now() - length, Date.now()];
    const partition = await choosePartition(query);
    const asked = { partition: partition.name, ...queryOf(period) };

    const [series, { incidents }, top] = await Promise.all([
      /** @type {Promise<Series>} */ (get("series", asked)),
      /** @type {Promise<IncidentPage>} */ (get("incidents", { ...asked, limit: "1000" })),
      /** @type {Promise<Talkers>} */ (get("talkers", { ...asked, limit: "5" })),
    ]);
    fill(menus, h("div", { class: "row" }, zoomReset(zoom), partition.menu, !zoom && periodMenu(periodName)));
    fill(lack, series.points.length === 0 && soft("No bin has closed in this period. The first takes a few minutes."));
    plots.show(framed(trafficPlots(series), period, incidents));
    fill(past, pastCard(incidents.filter((incident) => incident.state === "ended")));
    fill(talkers, top.sources.length > 0 && talkersCard(top));
  }

  const view = {
    title: "Overview",
    element: h("div", { class: "stack" }, alarms, health, traffic, past, talkers),
    async refresh() {
      await Promise.all([showActive(), showHealth(), showPeriod()]);
    },
  };
  return view;
}

/** @param {string} chosen */
function periodMenu(chosen) {
  return chooser(
    "Period",
    PERIODS.map(([name, text]) => [name, text]),
    chosen,
    (period) => ({ period }),
  );
}

/**
 * The active incidents of all partitions, most severe first.
 * @param {Incident[]} incidents
 */
function activeCard(incidents) {
  const rankOf = (/** @type {Incident} */ incident) => SEVERITIES.indexOf(incident.severity);
  const worstFirst = incidents.toSorted((one, other) => rankOf(one) - rankOf(other));
  const all = h("a", { href: linkTo("incidents", { state: "active" }) }, "Show all");
  return h(
    "section",
    { class: `card alarm stack tight ${worstFirst[0]?.severity ?? "good"}` },
    h("h1", {}, incidents.length > 0 ? counted(incidents.length, "active incident") : "No active incident"),
    incidents.length > 0 && incidentList(worstFirst.slice(0, MOST_LISTED), ""),
    incidents.length > MOST_LISTED && all,
  );
}

/**
 * Warns of problems that could make a page without incidents misleading.
 * @param {ClusterNode[]} nodes
 */
function healthNotes(nodes) {
  const problems = nodes.flatMap((node) => node.report?.problems ?? ["silent"]).length;
  const learning = nodes.flatMap((node) => node.report?.partitions ?? []).map((each) => each.warm_up_bins_left);
  const binsLeft = Math.max(0, ...learning);
  const health = h("a", { href: linkTo("health") }, "See Health.");
  const warmUp = `Still learning: for ${counted(binsLeft, "more bin")}, only floods above the limits are reported.`;
  return [
    problems > 0 && h("p", { class: "note warning" }, `The service has ${counted(problems, "problem")}. `, health),
    binsLeft > 0 && h("p", { class: "note info" }, warmUp),
  ];
}

/** @param {Incident[]} ended */
function pastCard(ended) {
  const all = h("a", { href: linkTo("incidents"), "data-key": "all" }, "All incidents");
  return card("Ended in this period", all, incidentList(ended.slice(0, MOST_LISTED), "None."));
}

/** @param {Talkers} top */
function talkersCard({ targets, sources, ports }) {
  const hasBits = sources[0].rates.bits > 0;
  const rateOf = (/** @type {Talker} */ { rates }) => (hasBits ? rates.bits : rates.flows);
  const lists = Object.entries({ Targets: targets, Sources: sources, Ports: ports }).map(([title, talkers]) => {
    const highest = Math.max(...talkers.map(rateOf));
    const items = talkers.map((talker) => ({
      name: talker.name,
      text: amount(rateOf(talker), hasBits ? "bit/s" : "flows/s"),
      share: rateOf(talker) / highest,
    }));
    return titled(title, bars(items));
  });
  return card("Top talkers", soft("Mean rates"), h("div", { class: "grid narrow" }, lists));
}
