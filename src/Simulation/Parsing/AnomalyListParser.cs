using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>An anomaly as the user specified it, before the link's start time is known.</summary>
/// <param name="Time">If set, it replaces the offset in <paramref name="Spec"/>.</param>
internal sealed record RequestedAnomaly(AnomalySpec Spec, DateTimeOffset? Time)
{
    public AnomalySpec From(DateTimeOffset start) =>
        Time is { } time ? Spec with { When = Spec.When with { At = time - start } } : Spec;
}

/// <summary>Reads "ddos,at=2h,share=10%,outage,at=3h": each kind begins an anomaly, and its details follow.</summary>
internal static class AnomalyListParser
{
    public const string Example = "ddos,at=2h,length=5m,share=10%";

    /// <exception cref="FormatException">Says which anomaly is wrong, and what is expected.</exception>
    public static IReadOnlyList<RequestedAnomaly> Parse(string text)
    {
        var anomalies = new List<AnomalyKeyValues>();
        foreach (var item in text.Split(',', StringSplitOptions.TrimEntries))
        {
            if (item.Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, var value])
            {
                anomalies.Add(new AnomalyKeyValues(ValueParser.Choice<IncidentKind>(item)));
            }
            else if (anomalies is [.., var latest])
            {
                latest.Add(key, value);
            }
            else
            {
                throw new FormatException($"an anomaly begins with its kind, as in {Example}");
            }
        }

        return [.. anomalies.Select(Read)];
    }

    private static RequestedAnomaly Read(AnomalyKeyValues details)
    {
        var (offset, time) = details.TakeStart();
        var when = new Timing(offset, details.TakeDuration("length") ?? TimeSpan.FromMinutes(5));
        var spec = SpecOf(details, when, details.TakeShare() ?? DefaultShareOf(details.Kind));
        spec = spec with
        {
            Ipv6 = details.TakeChoice<IpVersionChoice>("family") == IpVersionChoice.Ipv6,
            RecordsPerMinute = spec is OutageSpec or HeavyFlowSpec ? null : details.TakeNumber("records", 10_000_000),
        };
        details.RefuseTheRest();
        return new RequestedAnomaly(spec, time);
    }

    private static double DefaultShareOf(IncidentKind kind) => kind switch
    {
        IncidentKind.Outage => 0.8,
        IncidentKind.HeavyFlow or IncidentKind.Other => 1,
        _ => 0.1,
    };

    private static AnomalySpec SpecOf(AnomalyKeyValues details, Timing when, double share) => details.Kind switch
    {
        IncidentKind.Ddos => Flood(details, when, share) with { Target = details.TakePrefix("target") },
        IncidentKind.Dos => Flood(details, when, share) with
        {
            SingleSource = true,
            Source = details.TakeAddress("source"),
            Target = details.TakeAddress("target") is { } host ? Prefix.Host(host) : null,
        },
        IncidentKind.PortScan => new PortScanSpec(details.TakeChoice<ScanProbe>("probe"), when, share)
        {
            Direction = details.TakeChoice<Direction>("direction"),
            Source = details.TakeAddress("source"),
            Target = details.TakeAddress("target"),
        },
        IncidentKind.NetworkScan => new NetworkScanSpec(details.TakeChoice<ScanProbe>("probe"), when, share)
        {
            Direction = details.TakeChoice<Direction>("direction"),
            Source = details.TakeAddress("source"),
            Target = details.TakePrefix("target"),
            Port = (ushort?)details.TakeNumber("port", ushort.MaxValue),
        },
        IncidentKind.FlashCrowd => new FlashCrowdSpec(when, share) { Target = details.TakeAddress("target") },
        IncidentKind.HeavyFlow => new HeavyFlowSpec(when, share)
        {
            Direction = details.TakeChoice<Direction>("direction"),
            Source = details.TakeAddress("source"),
            Target = details.TakeAddress("target"),
        },
        IncidentKind.Outage => new OutageSpec(when, share),
        _ => new OtherSpec(when, share),
    };

    private static FloodSpec Flood(AnomalyKeyValues details, Timing when, double share) =>
        new(details.TakeChoice<FloodVector>("vector"), when, share)
        {
            Aim = details.TakeChoice<FloodAim>("aim"),
            Shape = details.TakeChoice<FloodShape>("shape"),
            Direction = details.TakeChoice<Direction>("direction"),
            HugeFlows = (int?)details.TakeNumber("flows", most: 10_000),
        };

    private enum IpVersionChoice
    {
        Ipv4,
        Ipv6,
    }
}
