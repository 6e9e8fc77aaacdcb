using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Adds known anomalies to recorded flows, with sizes relative to the recorded traffic at that time.</summary>
public sealed class InjectedLink
{
    private readonly AnomalyPlan _plan;
    private readonly InjectedRecordAdapter _adapter;
    private readonly Blackout[] _outages;

    /// <param name="anomalies">Timed from the survey's start.</param>
    /// <param name="networks">The operator's own prefixes; they are guessed if there are none.</param>
    /// <exception cref="ArgumentException">An anomaly is invalid, or there is no host for it to target.</exception>
    public InjectedLink(
        LinkSurvey survey, IReadOnlyList<AnomalySpec> anomalies, IReadOnlyList<Prefix> networks, ulong seed)
    {
        var hosts = new RecordedHosts(survey.Sample, networks, seed);
        if (hosts.IsEmpty)
        {
            throw new ArgumentException("No host of the own networks was found in the input.");
        }

        var link = new LinkOptions
        {
            Seed = seed,
            Start = survey.Start,
            Duration = survey.Duration,
            Sampling = survey.Sampling,
        };
        _plan = new AnomalyPlan(link, anomalies, hosts, survey);
        _adapter = new InjectedRecordAdapter(survey, hosts);
        _outages = [.. _plan.Outages];
        Networks = hosts.Networks;
    }

    /// <summary>The own prefixes, as given or as guessed.</summary>
    public IReadOnlyList<Prefix> Networks { get; }

    /// <summary>
    /// One event for each added anomaly, in order. Anomalies already in the recording are not listed.
    /// </summary>
    public IReadOnlyList<TruthEvent> Truth => _plan.Truth;

    /// <summary>The records to add, in the order of export.</summary>
    public IEnumerable<Flow> AddedFlows()
    {
        if (Truth.Count == 0)
        {
            return [];
        }

        var start = Truth.Min(truth => truth.Start);
        var period = Period.Of(start, Truth.Max(truth => truth.End) - start);
        return _plan.Generate(period, background: null).Select(_adapter.Apply);
    }

    /// <summary>An outage removes the recorded flows that start during it between hosts that are cut off.</summary>
    public bool Removes(in Flow flow)
    {
        foreach (var outage in _outages)
        {
            if (outage.Period.Contains(flow.Start) && outage.Hits(flow.Source, flow.Destination))
            {
                return true;
            }
        }

        return false;
    }
}
