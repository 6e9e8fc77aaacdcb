import { h } from "../dom.js";
import { changeQuery, queryOf } from "../route.js";

/** @type {[Measure, title: string, unit: string][]} */
const MEASURES = [
  ["bits", "Bits", "bit/s"],
  ["packets", "Packets", "pps"],
  ["flows", "Flow records", "flows/s"],
];

/**
 * One plot for each measure in the input, with its expected band. A point shows the peak bin of its step.
 * @param {Series} series
 * @returns {Plot[]}
 */
export function trafficPlots(series) {
  const { x, points } = withGaps(series);
  const known = MEASURES.filter(([measure]) => series.points.some((point) => point.peak[measure] > 0));
  return known.map(([measure, title, unit]) => {
    const edge = (/** @type {number} */ side) =>
      points.map((point) =>
        point?.usual && point.margin ? point.usual[measure] + side * point.margin[measure] : null,
      );

    /** @type {Curve[]} */
    const curves = [
      { name: "traffic", role: "observed", values: points.map((point) => point?.peak[measure] ?? null) },
      { name: "expected", role: "high", values: edge(1) },
      { name: "expected", role: "low", values: edge(-1).map((value) => value && Math.max(0, value)) },
    ];
    const marks = series.points.filter((point) => !point.complete).map((point) => markOfLoss(point, series));
    return { kind: "time", title, unit, x, curves, marks };
  });
}

/**
 * @param {Plot[]} plots
 * @param {Period | null} period
 * @param {Incident[]} incidents To be marked on the time axis.
 * @returns {Plot[]}
 */
export function framed(plots, period, incidents) {
  const marks = incidents.map((incident) => ({
    period: /** @type {Period} */ ([Date.parse(incident.start), Date.parse(incident.end)]),
    tone: incident.severity,
  }));
  return plots.map((plot) => ({ ...plot, period: period ?? undefined, marks: [...(plot.marks ?? []), ...marks] }));
}

/** @param {Period | null} zoom */
export function zoomReset(zoom) {
  const reset = h("button", { click: () => changeQuery(queryOf(null)), "data-key": "reset" }, "Reset zoom");
  return zoom ? reset : h("p", { class: "soft for-mouse" }, "Drag to zoom, or use + − ← → on a chart.");
}

/**
 * Inserts gaps, so that no line is drawn across a period without input.
 * @param {Series} series
 */
function withGaps(series) {
  const step = 1000 * series.step_seconds;

  /** @type {{ x: number[], points: (Point | null)[] }} */
  const { x, points } = { x: [], points: [] };
  for (const point of series.points) {
    const time = Date.parse(point.time);
    if (time - x[x.length - 1] >= 2 * step) {
      x.push(time - step);
      points.push(null);
    }
    x.push(time);
    points.push(point);
  }
  return { x, points };
}

/**
 * @param {Point} point
 * @param {Series} series
 * @returns {Mark}
 */
function markOfLoss(point, series) {
  const time = Date.parse(point.time);
  return { period: [time, time + 1000 * series.step_seconds], tone: "incomplete" };
}
