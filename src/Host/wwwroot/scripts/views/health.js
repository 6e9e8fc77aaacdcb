import { get } from "../api.js";
import { fill, h } from "../dom.js";
import { amount, count, counted, moment } from "../format.js";
import { badge, card, table } from "../parts/blocks.js";
import { firstSteps } from "../parts/first-steps.js";

/** @returns {View} */
export function healthView() {
  const [problems, steps, exporters, members, shards] = Array.from({ length: 5 }, () => h("div", { class: "stack" }));
  return {
    title: "Health",
    element: h("div", { class: "stack health" }, h("h1", {}, "Health"), problems, steps, exporters, members, shards),
    async refresh() {
      /** @type {{ nodes: ClusterNode[] }} */
      const { nodes } = await get("nodes");
      fill(problems, problemNotes(nodes));
      fill(steps, firstSteps(nodes));
      fill(exporters, exportersCard(nodes));
      fill(members, membersCard(nodes));
      fill(shards, shardsCard(nodes));
    },
  };
}

/** @param {ClusterNode[]} nodes */
function problemNotes(nodes) {
  const sentences = nodes.flatMap(({ address, report }) =>
    (report?.problems ?? ["It does not answer."]).map((text) => (nodes.length > 1 ? `${address}: ${text}` : text)),
  );
  return sentences.length > 0
    ? sentences.map((text) => h("p", { class: "note warning" }, text))
    : h("p", { class: "note good" }, "The service reports no problem.");
}

/** @param {ClusterNode[]} nodes */
function exportersCard(nodes) {
  const isCluster = nodes.length > 1;
  const rows = nodes.flatMap((node) =>
    (node.report?.exporters ?? []).map((exporter) => [
      [exporter.address, " ", !exporter.vouched && badge("not listed", "warning")],
      exporter.protocol,
      amount(exporter.records_per_second, "flows/s"),
      exporter.sampling === null ? "unknown" : `1 in ${count(exporter.sampling)}`,
      lossOf(exporter),
      clockOf(exporter.skew_seconds),
      moment(exporter.last_heard, true),
      ...(isCluster ? [node.address] : []),
    ]),
  );
  const header = [
    "Address",
    "Protocol",
    "Rate",
    "Sampling",
    "Lost",
    "Clock",
    "Last heard",
    ...(isCluster ? ["Node"] : []),
  ];
  return rows.length > 0 && card("Exporters", null, table("Exporters", header, rows));
}

/** @param {Exporter} exporter */
function lossOf({ lost_datagrams: datagrams, lost_records: records }) {
  const losses = [datagrams > 0 && counted(datagrams, "datagram"), records > 0 && counted(records, "record")];
  return losses.filter(Boolean).join(", ") || "nothing";
}

/** @param {number | null} skew Exporters report their time in whole seconds. */
function clockOf(skew) {
  if (skew === null) {
    return "not told";
  }
  return Math.abs(skew) < 2 ? "right" : `${count(Math.abs(skew))} s ${skew > 0 ? "ahead" : "behind"}`;
}

/** @param {ClusterNode[]} nodes */
function membersCard(nodes) {
  const rows = nodes.map(({ address, status, roles, leads, report }) => [
    address,
    badge(status, status === "up" ? "good" : "warning"),
    [...roles, ...(leads && nodes.length > 1 ? ["leader"] : [])].join(", "),
    report && `${count(report.hosts)} in ${counted(report.host_ranges.length, "range")}`,
    report && count(report.records),
    report && count(report.dropped),
    report && report.kernel_drops !== null && counted(report.kernel_drops, "datagram"),
    report?.version,
    report && moment(report.started),
  ]);
  const header = ["Address", "Status", "Roles", "Hosts", "Records", "Dropped", "Kernel drops", "Version", "Since"];
  return card("Nodes", null, table("Nodes", header, rows));
}

/** @param {ClusterNode[]} nodes */
function shardsCard(nodes) {
  const rows = nodes.flatMap((node) =>
    (node.report?.partitions ?? []).map(({ name, warm_up_bins_left: binsLeft }) => [
      name,
      node.address,
      binsLeft > 0 ? badge(`learning for ${counted(binsLeft, "more bin")}`, "info") : badge("detecting", "good"),
    ]),
  );
  return rows.length > 0 && card("Partitions", null, table("Partitions", ["Name", "Evaluated by", "State"], rows));
}
