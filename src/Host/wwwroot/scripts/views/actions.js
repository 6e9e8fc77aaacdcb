// What the operator can do about an incident: give a verdict, and ban or unban.
import { get, request } from "../api.js";
import { fill, h } from "../dom.js";
import { moment } from "../format.js";
import { soft } from "../parts/blocks.js";
import { confirmAction } from "../parts/confirm.js";

const VERDICTS = [
  ["true", "True", "It was what the incident says"],
  ["false", "False", "Nothing happened, or something else did"],
  ["expected", "Expected", "It was meant to happen, such as a load test"],
];

/** @param {() => void} onChange */
export function actionsFor(onChange) {
  const [verdicts, bans] = [h("div", { class: "row" }), h("div", { class: "row" })];
  const fault = h("p", { class: "note critical", role: "alert" });

  /** @param {IncidentDetail} incident */
  function verdictButtons({ id, verdict: given }) {
    const buttons = VERDICTS.map(([verdict, text, title]) => {
      const click = () =>
        request("PUT", `incidents/${id}/verdict`, { body: { verdict } })
          .then(
            () => fill(fault),
            (failure) => fill(fault, failure.message),
          )
          .then(onChange);
      return h("button", { click, title, "aria-pressed": `${given?.verdict === verdict}`, "data-key": verdict }, text);
    });
    return [soft("Verdict"), buttons, given && soft(`by ${given.by}, ${moment(given.time)}`)];
  }

  /** @param {IncidentDetail} incident */
  async function banButtons(incident) {
    const prefix = incident.direction === "outgoing" ? incident.source : incident.target;
    if (!prefix || !["ddos", "dos"].includes(incident.kind)) {
      return null;
    }

    /** @type {{ bans: Ban[] }} */
    const standing = await get("bans");
    const ban = standing.bans.find((each) => each.incident === incident.id || each.prefix === prefix);
    if (!ban) {
      const click = () => askToBan(prefix, incident.id).then(onChange, (failure) => fill(fault, failure.message));
      return h(
        "button",
        { click, class: incident.state === "active" && "primary critical", "data-key": "ban" },
        `Ban ${prefix}…`,
      );
    }

    const click = () => askToUnban(ban.prefix).then(onChange);
    const until = ban.until ? ` until ${moment(ban.until)}` : "";
    return [
      soft(`Banned by ${ban.by}${until}${ban.dry_run ? " (dry run)" : ""}`),
      h("button", { click, "data-key": "ban" }, `Unban ${ban.prefix}…`),
    ];
  }

  return {
    element: h("div", { class: "stack tight actions" }, h("div", { class: "row apart" }, verdicts, bans), fault),

    /** @param {IncidentDetail} incident */
    async show(incident) {
      fill(verdicts, verdictButtons(incident));
      fill(bans, await banButtons(incident));
    },
  };
}

/**
 * @param {string} prefix
 * @param {string} incident
 */
async function askToBan(prefix, incident) {
  /** @type {{ nodes: ClusterNode[] }} */
  const { nodes } = await get("nodes");
  const text = effectOfBan(prefix, nodes.find((node) => node.leads)?.report?.mitigation);
  await confirmAction({ title: `Ban ${prefix}?`, text, verb: "Ban" }, (reason) =>
    request("POST", "bans", { body: { prefix, incident, reason } }),
  );
}

/** @param {string} prefix */
function askToUnban(prefix) {
  const text = "The traffic is allowed again, and this incident is not banned again automatically.";
  return confirmAction({ title: `Unban ${prefix}?`, text, verb: "Unban" }, (reason) =>
    request("DELETE", "bans", { query: { prefix, reason } }),
  );
}

/**
 * @param {string} prefix
 * @param {Status["mitigation"]} mitigation
 */
function effectOfBan(prefix, mitigation) {
  const effects = [
    mitigation?.mode === "blackhole" && `All traffic to ${prefix} will be dropped, including legitimate traffic.`,
    mitigation?.mode === "flowspec" && "The packets that match this incident's Flowspec filter will be dropped.",
    mitigation?.script && `The notify script will be called, which may drop all traffic of ${prefix}.`,
    mitigation?.dry_run && "This is a dry run, so the ban is only recorded.",
  ];
  return effects.filter(Boolean).join(" ") || "No mitigation is configured: see --mitigate and --notify-script.";
}
