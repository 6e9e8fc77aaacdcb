// How a plot looks, as options for uPlot.
import { DAY, HOUR, MINUTE, amount, clock, day, moment } from "../format.js";

const LINES = ["accent", "second", "third", "fourth"];
const FONT = "11px Inter, system-ui, sans-serif";

/** @param {string} name A CSS variable. */
function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/**
 * @param {Curve} curve
 * @param {number} place
 */
export function colourOf({ role }, place) {
  switch (role) {
    case "observed":
    case "steps":
      return colour(LINES[place % LINES.length]);
    case "latest":
      return colour("critical");
    case "expected":
      return colour("soft");
    default:
      return `${colour("soft")}38`;
  }
}

/**
 * @param {Plot} plot
 * @param {number} x
 */
export function placeOf(plot, x) {
  if (plot.kind === "day") {
    return new Date(Math.round(x * HOUR)).toISOString().slice(11, 16);
  }
  return plot.kind === "time" ? moment(x) : String(Number(x.toPrecision(6)));
}

/**
 * @param {() => Plot} latest Returns the current plot; the chart is reused when the data changes.
 * @returns {Omit<import("uplot").Options, "width" | "height">}
 */
export function optionsOf(latest) {
  const plot = latest();
  const axis = { stroke: colour("soft"), font: FONT, ticks: { show: false } };
  const isCounted = plot.kind === "day" || plot.has_counted_x === true;
  const columnOf = (/** @type {string} */ role) => 1 + plot.curves.findIndex((curve) => curve.role === role);
  return {
    ms: 1,
    legend: { show: false },
    padding: [8, 16, 0, 0],
    series: [{}, ...plot.curves.map((curve, place) => seriesOf(curve, place, latest))],
    bands: columnOf("high") > 0 ? [{ series: [columnOf("high"), columnOf("low")], fill: `${colour("soft")}2c` }] : [],
    scales: {
      x: { time: plot.kind === "time", range: (_, least, most) => rangeOfX(latest(), least, most) },
      y: { range: (_, least, most) => rangeOfY(latest(), least, most) },
    },
    axes: [
      {
        ...axis,
        size: 24,
        space: plot.kind === "scatter" && isCounted ? 25 : 58,
        grid: { show: false },
        incrs: isCounted ? [1, 2, 3, 6, 12] : undefined,
        label: plot.x_label ?? undefined,
        labelFont: FONT,
        labelSize: 16,
        values: (_, ticks, __, ___, step) => ticks.map((tick) => tickOf(plot, tick, step)),
      },
      {
        ...axis,
        size: plot.unit.length > 1 ? 76 : 50,
        grid: { stroke: colour("line"), width: 1 },
        values: (_, ticks) => ticks.map((tick) => (tick === 0 ? "0" : amount(tick, plot.unit, 5))),
      },
    ],
    hooks: { drawAxes: [(chart) => drawMarks(chart, latest())], draw: [(chart) => drawThreshold(chart, latest())] },
  };
}

/**
 * @param {Curve} curve
 * @param {number} place
 * @param {() => Plot} latest
 * @returns {import("uplot").Series}
 */
function seriesOf(curve, place, latest) {
  const stroke = colourOf(curve, place);
  if (curve.role === "low" || curve.role === "high") {
    return { stroke, width: 0, points: { show: false } };
  }
  if (curve.role === "steps") {
    return { stroke, width: 1.5, fill: `${stroke}2c`, paths: uPlot.paths.stepped?.({}), points: { show: false } };
  }
  if (curve.role === "expected") {
    return { stroke, width: 1.5, dash: [6, 4], points: { show: false } };
  }
  if (latest().kind === "scatter") {
    const size = curve.role === "latest" ? 10 : 5;
    return { stroke, paths: () => null, points: { show: true, size, fill: stroke } };
  }
  return { stroke, width: 1.5, points: { show: () => latest().x.length < 15, size: 6, fill: stroke } };
}

/**
 * @param {Plot} plot
 * @param {number} least
 * @param {number} most
 * @returns {[number, number]}
 */
function rangeOfX(plot, least, most) {
  const room = plot.kind === "scatter" ? 0.03 * (most - least) : 0;
  return plot.period ?? (plot.kind === "day" ? [0, 24] : [least - room, most + room]);
}

/**
 * The Y axis starts at zero, except in a plot of one entropy against another.
 * @param {Plot} plot
 * @param {number} least
 * @param {number} most
 * @returns {import("uplot").Range.MinMax}
 */
function rangeOfY(plot, least, most) {
  if (plot.kind === "scatter" && !plot.threshold) {
    return uPlot.rangeNum(least, most, 0.1, true);
  }
  return [Math.min(0, least), 1.1 * Math.max(most, plot.threshold ?? 0) || 1];
}

/**
 * @param {Plot} plot
 * @param {number} tick
 * @param {number} step
 */
function tickOf(plot, tick, step) {
  if (plot.kind !== "time") {
    return placeOf(plot, tick);
  }
  return step >= DAY || clock(tick, true) === "00:00:00" ? day(tick) : clock(tick, step < MINUTE);
}

/**
 * An incident is shaded and has a bar on the axis. A period with missing input is only shaded grey.
 * @param {import("uplot")} chart
 * @param {Plot} plot
 */
function drawMarks(chart, plot) {
  const { ctx, bbox } = chart;
  const bar = 4 * devicePixelRatio;
  ctx.save();
  for (const { period, tone } of plot.marks ?? []) {
    const [from, to] = period.map((time) => chart.valToPos(time, "x", true));
    const [left, right] = [Math.max(from, bbox.left), Math.min(to, bbox.left + bbox.width)];
    if (left <= right) {
      const width = Math.max(right - left, tone === "incomplete" ? 0 : bar);
      ctx.fillStyle = `${colour(tone === "incomplete" ? "soft" : tone)}1f`;
      ctx.fillRect(left, bbox.top, width, bbox.height);
      ctx.fillStyle = tone === "incomplete" ? "transparent" : colour(tone);
      ctx.fillRect(left, bbox.top + bbox.height, width, bar);
    }
  }
  ctx.restore();
}

/**
 * @param {import("uplot")} chart
 * @param {Plot} plot
 */
function drawThreshold(chart, plot) {
  if (plot.threshold) {
    const { ctx, bbox } = chart;
    ctx.save();
    ctx.fillStyle = colour("critical");
    ctx.fillRect(bbox.left, Math.round(chart.valToPos(plot.threshold, "y", true)), bbox.width, devicePixelRatio);
    ctx.restore();
  }
}
