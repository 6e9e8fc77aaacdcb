import { h } from "../dom.js";
import { card, snippet, soft } from "./blocks.js";

/**
 * How to send flows, as long as no node has had any.
 * @param {ClusterNode[]} nodes
 */
export function firstSteps(nodes) {
  const reports = nodes.flatMap((node) => node.report ?? []);
  const addresses = reports.flatMap((report) => report.listening.map((port) => port.address));
  if (reports.some((report) => report.records > 0) || addresses.length === 0) {
    return null;
  }

  const places = [...new Set(addresses.map((address) => address.replace(/^(\[::\]|0\.0\.0\.0)/, location.hostname)))];
  return card(
    "No flows have come yet",
    null,
    h("p", {}, `Point your routers' NetFlow, IPFIX or sFlow export at UDP ${places.join(", ")}.`),
    soft("Any of the three works on any port. Set the active timeout to 60 s, and let the firewall pass the port."),
    snippet("a Linux host", `sudo softflowd -i eth0 -v 10 -t maxlife=60 -n ${places[0]}`),
    snippet("a trial", `anomaly simulate --send ${places[0]}`),
  );
}
