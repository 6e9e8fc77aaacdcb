/**
 * Plots the incident's rates next to its target's baseline.
 * @param {IncidentDetail} incident
 * @returns {Plot[]}
 */
export function incidentPlots(incident) {
  const steps = stepsOf(incident);
  const x = steps.map((step) => step.time);

  /** @type {(title: string, unit: string, values: number[], usual: number | null) => Plot} */
  const plotOf = (title, unit, values, usual) => {
    /** @type {Curve[]} */
    const curves = [{ name: "incident", role: "steps", values }];
    if (usual !== null) {
      curves.push({ name: "usual", role: "expected", values: values.map(() => usual) });
    }
    return { kind: "time", title, unit, x, curves };
  };
  const [bits, packets] = [steps.map((step) => step.bps), steps.map((step) => step.pps)];
  const plots = [plotOf("Bits", "bit/s", bits, incident.usual_bps), plotOf("Packets", "pps", packets, null)];
  return plots.filter((plot) => plot.curves[0].values.some(Boolean));
}

/**
 * The rates as a step function. They are zero before the incident, after it and in its pauses.
 * @param {IncidentDetail} incident
 */
function stepsOf(incident) {
  const bins = (incident.profile?.timeline ?? []).map((bin) => ({ ...bin, time: Date.parse(bin.time) }));
  const width = Math.min(...bins.slice(1).map((bin, index) => bin.time - bins[index].time));
  const [start, end] = [Math.max(Date.parse(incident.start), bins[0]?.time ?? 0), Date.parse(incident.end) + 1000];
  const room = 0.15 * (end - start);
  const silence = (/** @type {number} */ time) => ({ time, bps: 0, pps: 0 });
  const during = bins.flatMap((bin, index) => {
    const step = { ...bin, time: Math.min(end, Math.max(start, bin.time)) };
    return bins[index + 1]?.time > bin.time + width ? [step, silence(bin.time + width)] : [step];
  });
  const after =
    incident.state === "ended" ? [silence(end), silence(end + room)] : [{ ...silence(end), ...bins.at(-1), time: end }];
  return [silence(start - room), ...during, ...after];
}
