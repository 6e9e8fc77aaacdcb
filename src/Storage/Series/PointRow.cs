using Anomaly.Core;

namespace Anomaly.Storage.Series;

/// <summary>One chart point, as the SQL query aggregates it.</summary>
internal sealed class PointRow
{
    public string Name { get; init; } = "";

    public long Start { get; init; }

    public double Bits { get; init; }

    public double Packets { get; init; }

    public double Flows { get; init; }

    public double PeakBits { get; init; }

    public double PeakPackets { get; init; }

    public double PeakFlows { get; init; }

    public double? UsualBits { get; init; }

    public double? UsualPackets { get; init; }

    public double? UsualFlows { get; init; }

    public double? MarginBits { get; init; }

    public double? MarginPackets { get; init; }

    public double? MarginFlows { get; init; }

    public long Complete { get; init; }

    public SeriesPoint ToPoint() => new(
        DateTimeOffset.FromUnixTimeMilliseconds(Start).UtcDateTime,
        new Rates(Bits, Packets, Flows),
        new Rates(PeakBits, PeakPackets, PeakFlows),
        UsualFlows is { } flows ? new Rates(UsualBits ?? 0, UsualPackets ?? 0, flows) : null,
        MarginFlows is { } margin ? new Rates(MarginBits ?? 0, MarginPackets ?? 0, margin) : null,
        Complete == 1);
}
