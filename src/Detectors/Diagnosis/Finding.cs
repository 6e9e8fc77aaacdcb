using Anomaly.Core;
using Anomaly.Detectors.Diagnosis.Deviations;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis;

/// <summary>The kind, addresses and ports of a finding, as in <see cref="Incident"/>.</summary>
internal sealed record EventDescription(IncidentKind Kind)
{
    public string? Vector { get; init; }

    public Prefix? Source { get; init; }

    public Prefix? Target { get; init; }

    public byte? Protocol { get; init; }

    public ushort? SourcePort { get; init; }

    public ushort? TargetPort { get; init; }

    public static EventDescription Of(Incident incident) => new(incident.Kind)
    {
        Vector = incident.Vector,
        Source = incident.Source,
        Target = incident.Target,
        Protocol = incident.Protocol,
        SourcePort = incident.SourcePort,
        TargetPort = incident.TargetPort,
    };
}

/// <summary>One attack vector of a flood, with its traffic.</summary>
internal sealed record VectorTraffic(
    string Name, TrafficClass Class, byte? Protocol, ushort? SourcePort, ushort? TargetPort, EventTrafficTotals Totals);

/// <summary>One event as seen in one bin or in one window of a few seconds.</summary>
/// <param name="Flows">A small sample of its flows, weighted to represent all of them.</param>
internal sealed record Finding(EventDescription What, EventTrafficTotals Totals, FlowSet Flows)
{
    /// <summary>
    /// Enough for an incident profile. It is small because the warm-up keeps every finding in memory.
    /// </summary>
    public const int MostFlows = 512;

    public Strength Strength { get; init; } = Strength.Clear;

    /// <summary>What the rule measured, used as the vote of the `hosts` method; null if it does not vote.</summary>
    public Vote? Measured { get; init; }

    public bool IsOverLimit { get; init; }

    /// <summary>Whether it is a certain flood from so many senders that they cannot be normal devices.</summary>
    public bool IsFromCountlessSenders { get; init; }

    /// <summary>Empty until the methods have voted.</summary>
    public IReadOnlyList<Vote> Votes { get; init; } = [];

    public Severity Severity { get; init; } = Severity.Warning;

    /// <summary>Why it may be harmless; null if it is certain.</summary>
    public string? Doubt { get; init; }

    /// <summary>The vectors of a flood, strongest first.</summary>
    public VectorTraffic[] Vectors { get; init; } = [];

    /// <summary>The baseline of the target or of the link, per second; null while it is unknown.</summary>
    public Volume? UsualRates { get; init; }

    /// <summary>Set for a finding in a series.</summary>
    public SeriesDeviation? Deviation { get; init; }

    /// <summary>The number of sources of a flood, a flash crowd or a distributed scan.</summary>
    public double Sources { get; init; }

    /// <summary>In how many consecutive bins it must be found to become an incident, however strong it is.</summary>
    public int BinsToConfirm { get; init; } = 1;

    /// <summary>When it began, if that was before this bin, and what it sent until this bin.</summary>
    public (long Since, Volume Volume)? Earlier { get; init; }

    /// <summary>Whether at most 1% of its packets come from untrusted records, which anyone could forge.</summary>
    public bool IsTrusted() =>
        Flows.Where((in flow) => flow.Flow.Has(FlowTraits.Unvouched)).Tally.Packets <= Flows.Tally.Packets / 100;

    public static Finding Of(EventDescription what, FlowSet flows, RuleContext context) =>
        new(
            what,
            EventTrafficTotals.Of(flows, context),
            flows.Downsampled(MostFlows, byTarget: what.Kind == IncidentKind.PortScan));
}
