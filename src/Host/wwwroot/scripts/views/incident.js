import { fill, h } from "../dom.js";
import { MINUTE, amount, clock, count, percent, words, zonedMoment } from "../format.js";
import { badge, bars, card, facts, snippet, soft, table, titled } from "../parts/blocks.js";
import { badgesOf, lengthOf } from "../parts/incident-list.js";
import { incidentPlots } from "../parts/incident-plots.js";
import { Plots } from "../parts/plots.js";
import { framed } from "../parts/traffic.js";

const PORTIONS_SHOWN = 5;
const FLOWS_SHOWN = 8;
const LEAST_CONTEXT = 45 * MINUTE;

/**
 * @param {string} id
 * @param {IncidentSource} source
 * @param {{ element: HTMLElement, show(incident: IncidentDetail): Promise<void> } | null} actions Null in a report.
 * @returns {View}
 */
export function incidentView(id, source, actions) {
  const [head, votes, makeUp, filters, flows] = Array.from({ length: 5 }, () => h("div", { class: "stack" }));
  const [own, around] = [new Plots("grid"), new Plots("stack")];
  const headCard = h("section", { class: "card stack" }, head, actions?.element);
  const ownCard = card("The incident's traffic", soft("For each bin"), own.element);
  const context = h("div", { class: "grid wide" }, card("Why it was reported", soft("Score and threshold"), votes));
  const aroundCard = card("All traffic at the time", null, around.element);
  context.append(aroundCard);

  /** @param {IncidentDetail} incident */
  async function showAround(incident) {
    const [start, end] = [Date.parse(incident.start), Date.parse(incident.end)];
    const margin = Math.max(LEAST_CONTEXT, 2 * (end - start));

    /** @type {Period} */
    const period = [start - margin, Math.max(end, Math.min(end + margin, Date.now()))];
    const plots = await source.traffic(incident.partition, period);
    around.show(framed(incident.profile ? plots.slice(0, 2) : plots, period, [incident]));
    aroundCard.hidden = plots.length === 0;
  }

  const view = {
    title: "Incident",
    element: h("div", { class: "stack", hidden: true }, headCard, ownCard, context, makeUp, filters, flows),
    async refresh() {
      const incident = await source.incident(id);
      const { profile } = incident;
      const plots = incidentPlots(incident);
      view.title = incident.summary;
      view.element.hidden = false;
      headCard.className = incident.state === "active" ? `card stack alarm ${incident.severity}` : "card stack";
      ownCard.hidden = plots.length === 0;
      own.show(plots);
      fill(head, heading(incident));
      fill(votes, bars(incident.votes.map((vote) => voteBar(vote, incident.evidence[vote.method]))));
      fill(makeUp, profile && makeUpCard(profile));
      fill(filters, incident.filters && filtersCard(incident.filters));
      fill(flows, profile && flowsCard(profile.sample_flows, () => download(id, source)));
      await Promise.all([actions?.show(incident), showAround(incident)]);
    },
  };
  return view;
}

/** @param {IncidentDetail} incident */
function heading(incident) {
  const rate = (/** @type {number | null} */ value, /** @type {string} */ unit) =>
    value !== null && amount(value, unit);
  const labels = [incident.kind, incident.vector, incident.direction].flatMap((label) => label ?? []);
  const place = incident.partition !== "all" && badge(incident.partition, "info");
  const isAboutHosts = incident.profile !== null;
  const isActive = incident.state === "active";
  const times =
    `From ${zonedMoment(incident.start)}, detected at ${clock(incident.detected, true)}, ` +
    `${isActive ? "last seen at" : "until"} ${zonedMoment(incident.end)}.`;
  return [
    h(
      "div",
      { class: "row close" },
      badgesOf(incident),
      labels.map((label) => badge(words(label), "info")),
      place,
    ),
    h("div", { class: "stack tight" }, h("h1", {}, incident.summary), soft(times)),
    facts({
      Target: incident.target ?? (isAboutHosts && "many"),
      Source: incident.source ?? (isAboutHosts && "many"),
      Peak: rate(incident.peak_bps, "bit/s"),
      "Peak packets": rate(incident.peak_pps, "pps"),
      Usual: incident.usual_bps === 0 ? "almost none" : rate(incident.usual_bps, "bit/s"),
      [isActive ? "So far" : "Lasted"]: lengthOf(incident),
    }),
  ];
}

/**
 * The threshold is at a quarter of the width, and each further quarter is a factor of ten.
 * @param {Incident["votes"][number]} vote
 * @param {Record<string, string>} evidence
 */
function voteBar({ method, score, threshold }, evidence = {}) {
  return {
    name: method,
    text: `${score.toLocaleString("en", { maximumSignificantDigits: 3 })} against ${threshold.toLocaleString("en")}`,
    share: (1 + Math.log10(score / threshold)) / 4,
    tick: 1 / 4,
    detail: Object.entries(evidence)
      .map(([name, value]) => `${words(name)}: ${value}`)
      .join(" · "),
  };
}

/** @param {Profile} profile */
function makeUpCard(profile) {
  const lists = Object.entries({
    Sources: profile.sources,
    "Source networks": profile.source_networks,
    "Source ports": profile.source_ports,
    "Target ports": profile.target_ports,
    "Packet sizes": profile.packet_sizes,
  });
  const shown = lists
    .filter(([, portions]) => portions.length > 0)
    .map(([title, portions]) => {
      const items = portions.slice(0, PORTIONS_SHOWN).map((each) => ({ ...each, text: percent(each.share) }));
      return titled(title, bars(items));
    });
  return card("Traffic breakdown", soft("Shares of the packets, at its peak"), h("div", { class: "grid five" }, shown));
}

/** @param {NonNullable<IncidentDetail["filters"]>} filters */
function filtersCard({ tcpdump, nfdump, flowspec }) {
  const snippets = [snippet("tcpdump", tcpdump), snippet("nfdump", nfdump), snippet("Flowspec", flowspec)];
  return card("Matching filters", soft("Flowspec in ExaBGP syntax"), h("div", { class: "stack tight" }, snippets));
}

/**
 * @param {SampleFlow[]} flows
 * @param {() => void} click
 */
function flowsCard(flows, click) {
  const rows = flows
    .slice(0, FLOWS_SHOWN)
    .map((flow) => [
      clock(flow.start, true),
      flow.protocol,
      flow.src_ip,
      `${flow.src_port ?? ""}`,
      flow.dst_ip,
      `${flow.dst_port ?? ""}`,
      flow.packets !== null && count(flow.packets),
      flow.bytes !== null && count(flow.bytes),
    ]);
  const header = ["Start", "Protocol", "Source", "Port", "Target", "Port", "Packets", "Bytes"];
  const button = h("button", { click, "data-key": "csv" }, `Download ${flows.length} as CSV`);
  return card("Sample flows", button, table("Sample flows", header, rows));
}

/**
 * Downloads by script, because a plain link cannot send the token.
 * @param {string} id
 * @param {IncidentSource} source
 */
async function download(id, source) {
  const href = URL.createObjectURL(new Blob([await source.flowsCsv(id)], { type: "text/csv" }));
  h("a", { href, download: `${id}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), MINUTE);
}
