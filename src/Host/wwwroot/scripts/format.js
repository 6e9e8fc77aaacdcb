// Formats quantities and times for operators. Times are in the browser's time zone.

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const PREFIXES = ["", "k", "M", "G", "T", "P"];

/**
 * "4.1 Gbit/s", "25 kpps".
 * @param {number} value
 * @param {string} unit
 */
export function amount(value, unit, digits = 2) {
  let rounded = Number(value.toPrecision(digits));
  if (unit === "×" || unit === "σ") {
    return `${rounded.toLocaleString("en")}${unit}`;
  }

  let prefix = 0;
  for (; Math.abs(rounded) >= 1000 && prefix < PREFIXES.length - 1; prefix++) {
    rounded /= 1000;
  }
  const number = Number(rounded.toPrecision(digits));
  return unit === "flows/s" ? `${number}${PREFIXES[prefix]} ${unit}` : `${number} ${PREFIXES[prefix]}${unit}`.trim();
}

/** @param {number} value */
export function count(value) {
  return Math.round(value).toLocaleString("en");
}

/**
 * @param {number} value
 * @param {string} noun
 */
export function counted(value, noun) {
  return `${count(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/** @param {number} share */
export function percent(share) {
  return share > 0 && share < 0.001 ? "<0.1%" : `${Number((100 * share).toFixed(share < 0.1 ? 1 : 0))}%`;
}

/** @param {number} milliseconds */
export function duration(milliseconds) {
  if (milliseconds < 1.5 * MINUTE) {
    return `${Math.max(1, Math.round(milliseconds / 1000))} s`;
  }
  if (milliseconds < 2 * HOUR) {
    return `${Math.round(milliseconds / MINUTE)} min`;
  }
  return milliseconds < 4 * DAY ? `${Math.round(milliseconds / HOUR)} h` : `${Math.round(milliseconds / DAY)} days`;
}

/** @param {string | number} time */
export function clock(time, withSeconds = false) {
  return new Date(time).toLocaleTimeString("en-GB", { timeStyle: withSeconds ? "medium" : "short" });
}

/** @param {string | number} time */
export function day(time) {
  const date = new Date(time);
  const year = date.getFullYear() === new Date().getFullYear() ? undefined : "numeric";
  return date.toLocaleDateString("en-GB", { day: "numeric", month: "short", year });
}

/** @param {string | number} time */
export function moment(time, withSeconds = false) {
  return `${day(time)} ${clock(time, withSeconds)}`;
}

/**
 * Includes the time zone that applied at that time: "2 Mar 14:02:07 CET".
 * @param {string | number} time
 */
export function zonedMoment(time) {
  const parts = new Intl.DateTimeFormat("en-GB", { timeZoneName: "short" }).formatToParts(new Date(time));
  return `${moment(time, true)} ${parts.find((part) => part.type === "timeZoneName")?.value}`;
}

export function zone() {
  return Intl.DateTimeFormat().resolvedOptions().timeZone;
}

/**
 * "port-scan" and "top_targets" as words.
 * @param {string} name
 */
export function words(name) {
  return name.replaceAll(/[-_]/g, " ");
}
