using Anomaly.Core;

namespace Anomaly.Simulation.Tests;

/// <summary>The records that one anomaly adds to a link, found by subtracting the same link without it.</summary>
internal sealed class InjectedFlows
{
    public InjectedFlows(AnomalySpec spec, LinkOptions? options = null)
    {
        options ??= ShortLink;
        var link = new SimulatedLink(options, [spec]);
        Background = [.. new SimulatedLink(options, []).Flows()];
        var ordinary = Background.ToHashSet();
        Flows = [.. link.Flows().Where(flow => !ordinary.Contains(flow))];
        Truth = link.Truth[0];
    }

    public static LinkOptions ShortLink { get; } = new() { Duration = TimeSpan.FromMinutes(6), RecordsPerMinute = 800 };

    public static Timing FourMinutes { get; } = Timing.Minutes(at: 1, length: 4);

    public TruthEvent Truth { get; }

    public List<Flow> Background { get; }

    public List<Flow> Flows { get; }

    /// <summary>The records in the direction that the truth event gives.</summary>
    public List<Flow> Sent => Flows.FindAll(IsSent);

    public List<Flow> Replies => Flows.FindAll(flow => !IsSent(flow));

    public double ShareOf(List<Flow> flows) => (double)flows.Count / Background.Count(flow => flow.IsDuring(Truth));

    private bool IsSent(Flow flow) => flow.IsOf(Truth);
}
