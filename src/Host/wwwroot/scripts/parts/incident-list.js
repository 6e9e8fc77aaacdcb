import { h } from "../dom.js";
import { duration, moment } from "../format.js";
import { linkTo } from "../route.js";
import { badge, soft } from "./blocks.js";

/**
 * @param {Incident[]} incidents
 * @param {string} ifEmpty
 */
export function incidentList(incidents, ifEmpty) {
  return incidents.length > 0 ? h("ul", { class: "incidents" }, incidents.map(item)) : soft(ifEmpty);
}

/** @param {Incident} incident */
export function badgesOf(incident) {
  const isActive = incident.state === "active";
  return [badge(incident.severity, incident.severity), isActive && badge("active", `solid ${incident.severity}`)];
}

/** @param {Incident} incident */
export function lengthOf(incident) {
  return duration(Date.parse(incident.end) - Date.parse(incident.start));
}

/** @param {Incident} incident */
function item(incident) {
  const place = incident.partition === "all" ? "" : ` · ${incident.partition}`;
  const link = h(
    "a",
    { href: linkTo(`incidents/${incident.id}`), "data-key": incident.id },
    h("span", { class: "row close" }, badgesOf(incident)),
    h("span", { class: "summary" }, incident.summary),
    h("span", { class: "soft" }, `${moment(incident.start)} · ${lengthOf(incident)}${place}`),
  );
  return h("li", { class: incident.state }, link);
}
