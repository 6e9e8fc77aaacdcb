namespace Anomaly.Simulation;

/// <summary>Links with their anomalies already chosen.</summary>
public static class Scenarios
{
    public const string QuietName = "quiet";
    public const string MixedName = "mixed";
    public const string EveryCaseName = "every-case";
    public const string BackboneName = "backbone";

    private static readonly TimeSpan MixedDuration = TimeSpan.FromHours(10);
    private static readonly TimeSpan AboutADay = TimeSpan.FromHours(26);

    public static IReadOnlyList<string> Names { get; } = [QuietName, MixedName, EveryCaseName, BackboneName];

    /// <summary>The link of one of the <see cref="Names"/>. Its flows are made only when they are read.</summary>
    /// <param name="duration">Null for the scenario's own.</param>
    /// <exception cref="ArgumentException">There is no such scenario, or its events do not fit in the time.</exception>
    public static SimulatedLink Named(string name, ulong seed, uint sampling, TimeSpan? duration = null) =>
        Named(name, OptionsOf(name, seed) with { Sampling = sampling }, duration);

    /// <summary>
    /// A scenario's default link options, which the caller can change before the events are generated.
    /// </summary>
    public static LinkOptions OptionsOf(string name, ulong seed) => name switch
    {
        MixedName => new LinkOptions { Seed = seed, Duration = MixedDuration },
        BackboneName => BackboneOptions(seed),
        _ => AcrossWeekend(seed),
    };

    /// <inheritdoc cref="Named(string, ulong, uint, TimeSpan?)"/>
    public static SimulatedLink Named(string name, LinkOptions options, TimeSpan? duration = null)
    {
        options = options with { Duration = duration ?? options.Duration };
        return name switch
        {
            QuietName => new SimulatedLink(options, []),
            MixedName => Mixed(options),
            EveryCaseName => new EveryCaseScenario(options).Link(),
            BackboneName => Backbone(options with { IsBackbone = true }),
            _ => throw new ArgumentException($"'{name}' is not one of the scenarios {string.Join(", ", Names)}."),
        };
    }

    /// <summary>
    /// A quiet first hour, then a random event of 5 to 12 minutes about every 40 minutes. The first twelve events,
    /// which take nine hours, include every kind.
    /// </summary>
    public static SimulatedLink Mixed(LinkOptions options) =>
        new(options, [.. new RandomAnomalyPicker(options.Seed).Within(options.Duration)]);

    /// <summary>A small link that never changes, with two floods and two scans.</summary>
    public static SimulatedLink Sample()
    {
        var options = new LinkOptions
        {
            Seed = 1,
            Start = new DateTimeOffset(2026, 3, 2, 13, 0, 0, TimeSpan.Zero),
            Duration = TimeSpan.FromMinutes(75),
            RecordsPerMinute = 280,
            Sampling = 1000,
        };
        AnomalySpec[] anomalies =
        [
            new FloodSpec(FloodVector.NtpAmplification, Timing.Minutes(at: 32, length: 6), Share: 0.6),
            new PortScanSpec(ScanProbe.Syn, Timing.Minutes(at: 44, length: 4), Share: 0.38),
            new FloodSpec(FloodVector.Syn, Timing.Minutes(at: 54, length: 5), Share: 0.6),
            new NetworkScanSpec(ScanProbe.Syn, Timing.Minutes(at: 65, length: 4), Share: 0.38) { Port = 22 },
        ];
        return new SimulatedLink(options, anomalies);
    }

    /// <summary>A shorter link has only the events that end in time.</summary>
    private static SimulatedLink Backbone(LinkOptions options) =>
        new(options, [.. new BackboneAttackPicker(options).Draw().Where(spec => spec.When.End <= options.Duration)]);

    /// <summary>It begins at an hour at which the traffic is near its mean.</summary>
    private static LinkOptions BackboneOptions(ulong seed) => new()
    {
        Seed = seed,
        Start = new DateTimeOffset(2026, 3, 4, 8, 30, 0, TimeSpan.Zero),
        Duration = TimeSpan.FromMinutes(80),
        RecordsPerMinute = 200_000,
        Exporters = 4,
        IsBackbone = true,
    };

    /// <summary>
    /// About a day that crosses the start or end of a weekend, with harmless traffic that looks like attacks.
    /// </summary>
    private static LinkOptions AcrossWeekend(ulong seed)
    {
        var random = new Prng(seed).Fork("link");
        var friday = new DateTimeOffset(2026, 3, 6, 0, 0, 0, TimeSpan.Zero);
        return new LinkOptions
        {
            Seed = seed,
            Start = friday.AddDays(random.Pick([0, 2])).AddHours(random.Between(6, 18)),
            Duration = AboutADay,
            RecordsPerMinute = 2000,
            Exporters = random.Between(2, 3),
            HasCdn = true,
        };
    }
}
