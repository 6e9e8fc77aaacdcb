namespace Anomaly.Simulation;

/// <summary>The link to simulate. Equal options give equal flows, on any machine.</summary>
public sealed record LinkOptions
{
    private const int MaxExporters = 250;

    public ulong Seed { get; init; } = 1;

    /// <summary>The users' daily cycle follows UTC. The default is a Monday morning.</summary>
    public DateTimeOffset Start { get; init; } = new(2026, 3, 2, 9, 0, 0, TimeSpan.Zero);

    public TimeSpan Duration { get; init; } = TimeSpan.FromHours(3);

    /// <summary>Exported background records, averaged over a week; 0.45 of it at night, 1.5 at the peak.</summary>
    public int RecordsPerMinute { get; init; } = 1500;

    /// <summary>The router samples one packet in this many.</summary>
    public uint Sampling { get; init; } = 1000;

    public bool AsNumbers { get; init; } = true;

    public bool Ipv4Only { get; init; }

    /// <summary>The routers 192.0.2.1 and up. Each sees the traffic of its own share of the remote networks.</summary>
    public int Exporters { get; init; } = 1;

    /// <summary>The times at which a router goes on forwarding but exports nothing.</summary>
    public IReadOnlyList<ExporterSilence> Silences { get; init; } = [];

    /// <summary>Whether a content delivery network is among the sources of the background.</summary>
    public bool HasCdn { get; init; }

    /// <summary>A one-way view exports a subset of the same records, so there are fewer than requested.</summary>
    public LinkView View { get; init; }

    /// <summary>Whether the background is that of <see cref="Scenarios.BackboneName"/>.</summary>
    internal bool IsBackbone { get; init; }

    internal Period Period => Period.Of(Start, Duration);

    internal void Validate()
    {
        // Conversations begin a while before the link's start, and times before 1970 are not supported.
        ArgumentOutOfRangeException.ThrowIfLessThan(Start, DateTimeOffset.UnixEpoch.AddDays(1));
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(Duration, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(RecordsPerMinute);
        ArgumentOutOfRangeException.ThrowIfZero(Sampling);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Exporters);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Exporters, MaxExporters);
        if (Silences.Any(silence => silence.Exporter < 0 || silence.Exporter >= Exporters))
        {
            throw new ArgumentException($"A silence names an exporter that is not among the link's {Exporters}.");
        }
    }
}
