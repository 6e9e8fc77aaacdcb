using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>The flows that a router exports for an ISP's link, with known anomalies.</summary>
public sealed class SimulatedLink
{
    private readonly BackgroundTraffic _background;
    private readonly AnomalyPlan _plan;
    private readonly LinkViewFilter _view;

    /// <exception cref="ArgumentException">The options or an anomaly are invalid.</exception>
    public SimulatedLink(LinkOptions options, IReadOnlyList<AnomalySpec> anomalies)
    {
        options.Validate();
        Options = options;
        Anomalies = [.. anomalies];
        var population = new HostPopulation(options);
        _background = new BackgroundTraffic(options, population);
        _plan = new AnomalyPlan(options, Anomalies, population.Addresses, _background);
        _view = new LinkViewFilter(options);
        Truth = [.. _plan.Truth.Zip(Anomalies, _view.Apply)];
    }

    /// <summary>The operator's own prefixes, which are the same on every link.</summary>
    public static IReadOnlyList<Prefix> Networks { get; } = [SimulatedAddresses.OwnV4, SimulatedAddresses.OwnV6];

    public LinkOptions Options { get; }

    public IReadOnlyList<AnomalySpec> Anomalies { get; }

    /// <summary>One event for each of <see cref="Anomalies"/>, in the same order.</summary>
    public IReadOnlyList<TruthEvent> Truth { get; }

    /// <summary>
    /// The records in the order of export: none starts more than 61 seconds before an earlier one. They are made
    /// as they are read, and are the same every time. Added traffic leaves the background's records as they were.
    /// </summary>
    public IEnumerable<Flow> Flows() =>
        _view.Apply(
            _plan.Generate(Options.Period with { Start = Options.Period.Start - _background.LeadTime }, _background));

    /// <summary>
    /// The same link with IPv4 in place of IPv6. Carpet attacks on prefixes longer than /32 are left out.
    /// </summary>
    public SimulatedLink WithoutIpv6()
    {
        var possible = Anomalies.Where(spec => spec is not FloodSpec { CarpetLength: > 32 });
        return new(Options with { Ipv4Only = true }, [.. possible.Select(spec => spec with { Ipv6 = false })]);
    }
}
