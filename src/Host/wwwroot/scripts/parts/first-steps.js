import { h } from "../dom.js";
import { card, snippet, soft } from "./blocks.js";

/**
 * Instructions for sending flows, shown until a node has received some.
 * @param {ClusterNode[]} nodes
 */
export function firstSteps(nodes) {
  const reports = nodes.flatMap((node) => node.report ?? []);
  const addresses = reports.flatMap((report) => report.listening.map((port) => port.address));
  if (reports.some((report) => report.records > 0) || addresses.length === 0) {
    return null;
  }

  const anyHost = /^(\[::\]|0\.0\.0\.0)/;
  const places = new Set(addresses.map((address) => address.replace(anyHost, "port ").replace(" :", " ")));
  const example = addresses[0].replace(anyHost, location.hostname);
  return card(
    "No flows have arrived yet",
    null,
    h("p", {}, `Point your routers' NetFlow, IPFIX or sFlow export at UDP ${[...places].join(" or ")}.`),
    soft("Any of the three works on any port. Set the active timeout to 60 s, and open the port in the firewall."),
    snippet("A Linux host", `sudo softflowd -i eth0 -v 10 -t maxlife=60 -n ${example}`),
    snippet("A trial", `anomaly simulate --send ${example}`),
  );
}
