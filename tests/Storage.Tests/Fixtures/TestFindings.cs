using System.Text.Json;
using Anomaly.Core;

namespace Anomaly.Storage.Tests;

/// <summary>Made-up findings.</summary>
internal static class TestFindings
{
    public static DateTimeOffset Noon { get; } = new(2026, 3, 2, 12, 0, 0, TimeSpan.Zero);

    /// <summary>No property has its default.</summary>
    public static Incident Full { get; } = Flood("f011") with
    {
        State = IncidentState.Ended,
        Detected = Noon.AddMilliseconds(1234),
        Severity = Severity.Critical,
        Kind = IncidentKind.Dos,
        Vector = "ntp-amplification",
        Source = Prefix.Parse("2001:db8::/48"),
        Direction = Direction.Outgoing,
        Protocol = 17,
        SourcePort = 123,
        TargetPort = 0,
        Flows = 20412,
        Packets = (1L << 53) + 1,
        Bytes = 276_000_000_000,
        PeakBps = 4_100_000_000,
        PeakPps = 1_095_000,
        UsualBps = 12_000_000,
        Votes = [new Vote("admire", 7.25, 5) { Evidence = [new Fact("column", "<b>\"Zürich\"\0\n'; --")] }],
        IsVouched = true,
        Profile = new IncidentProfile
        {
            Sources = [new Portion("198.51.100.9", 0.1)],
            SourceNetworks = [new Portion("198.51.100.0/24", 0.2)],
            SourcePorts = [new Portion("udp/123", 1)],
            TargetPorts = [new Portion("udp/41820", 0.3)],
            PacketSizes = [new Portion("256-511", 1 / 3.0)],
            Timeline = [new RatePoint(Noon.ToUnixTimeMilliseconds(), 4.1e9, 1.095e6)],
            SampleFlows =
            [
                new Flow
                {
                    Start = Noon.ToUnixTimeMilliseconds() + 120,
                    End = Noon.ToUnixTimeMilliseconds() + 2500,
                    Source = Address.Parse("2001:db8::9"),
                    Destination = Address.Parse("100.64.3.7"),
                    Exporter = Address.Parse("192.0.2.1"),
                    Packets = 3000,
                    Bytes = 1_404_000,
                    SourceAs = 4_200_000_000,
                    DestinationAs = 64500,
                    Sampling = 1000,
                    SourcePort = 123,
                    DestinationPort = 41820,
                    Protocol = 17,
                    TcpFlags = (TcpControl)0xD2,
                    Traits = FlowTraits.HasCounts | FlowTraits.Unvouched,
                },
            ],
        },
    };

    /// <param name="minute">When it began, after noon. It has lasted five minutes.</param>
    public static Incident Flood(string id, int minute = 0, string? target = "100.64.3.7") => new()
    {
        Id = id,
        State = IncidentState.Active,
        Start = Noon.AddMinutes(minute),
        End = Noon.AddMinutes(minute + 5),
        Detected = Noon.AddMinutes(minute),
        Partition = "all",
        Severity = Severity.Warning,
        Kind = IncidentKind.Ddos,
        Target = target is null ? null : Prefix.Parse(target),
        Summary = "A flood",
    };

    public static Incident Ended(this Incident incident) => incident with { State = IncidentState.Ended };

    /// <summary>With a summary that does not compress.</summary>
    public static Incident Large(string id, int bytes) =>
        Flood(id).Ended() with { Summary = Random.Shared.GetHexString(bytes) };

    public static BinReport Bin(int minute, double bits = 1000, string partition = "all") => new(
        partition,
        Noon.AddMinutes(minute).ToUnixTimeMilliseconds(),
        Noon.AddMinutes(minute + 1).ToUnixTimeMilliseconds(),
        new Rates(bits, bits / 10, bits / 100),
        null,
        IsComplete: true);

    public static string IdOf(JsonElement incident) => incident.GetProperty("id").GetString()!;
}
