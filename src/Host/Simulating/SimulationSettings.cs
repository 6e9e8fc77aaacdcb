using Anomaly.Core;
using Anomaly.Host.Settings;
using Anomaly.Simulation;

namespace Anomaly.Host.Simulating;

/// <summary>Which link to simulate, and where its flows go.</summary>
internal static class SimulationSettings
{
    public static readonly Setting<string?> Scenario = new(
        "scenario", string.Join('|', Scenarios.Names), "Which anomalies the simulated link has.",
        null, text => ValueParser.Named(text, Scenarios.Names, name => name));

    public static readonly Setting<ulong> Seed = new(
        "seed", "N", "The same seed gives the same traffic. Default: 1.",
        1, text => ValueParser.WholeNumber(text, 0, ulong.MaxValue))
    {
        // A value with a colon is meant for "serve", whose --seed is a cluster node's HOST:PORT.
        LeavesToOtherCommand = text => text.Contains(':'),
    };

    public static readonly Setting<TimeSpan?> Duration = new(
        "duration", "DURATION", "How much traffic to simulate. Default: 10h of mixed, 80m of backbone, else 26h.",
        null, text => ValueParser.Duration(text, "1m", "366d"));

    public static readonly Setting<string?> Truth = new(
        "truth", "FILE", "The CSV file of the known anomalies, which simulate writes and evaluate reads.",
        null, ValueParser.FilePath);

    public static readonly Setting<bool> Sample = new(
        "sample", null, "Write the small fixed sample instead of a seeded link.",
        false, ValueParser.Switch);

    public static readonly Setting<IReadOnlyList<RequestedAnomaly>> Anomalies = new(
        "anomaly", "KIND,KEY=VALUE,...", $"Add an anomaly, such as {AnomalyListParser.Example}. Repeatable.",
        [], AnomalyListParser.Parse)
    { IsList = true };

    public static readonly Setting<DateTimeOffset?> Start = new(
        "start", "TIME", "When the simulated link begins. Default: in March 2026, or now if it is sent.",
        null, text => ValueParser.Time(text));

    public static readonly Setting<int?> RecordsPerMinute = new(
        "records-per-minute", "N", "The link's mean size. Default: 1500 for mixed, 200000 for backbone, else 2000.",
        null, text => (int)ValueParser.WholeNumber(text, 1, 10_000_000));

    public static readonly Setting<LinkView?> View = new(
        "view", string.Join('|', WireName.AllOf<LinkView>()),
        "Which directions the simulated routers export. Default: both.",
        null, text => ValueParser.Choice<LinkView>(text));

    public static readonly Setting<bool> Ipv4Only = new(
        "ipv4-only", null, "Simulate no IPv6. NetFlow v5 implies it.",
        false, ValueParser.Switch);

    public static readonly Setting<ExportFormat?> Export = new(
        "export", string.Join('|', WireName.AllOf<ExportFormat>()),
        "Write a pcap of this protocol instead of CSV, or send it instead of IPFIX.",
        null, text => ValueParser.Choice<ExportFormat>(text));

    public static readonly Setting<CollectorAddress?> Send = new(
        "send", "HOST:PORT", "Send the simulated flows to this collector over UDP, until the link ends.",
        null, CollectorAddress.Parse);

    public static readonly Setting<uint?> Rate = new(
        "rate", "N", "Send N records per second. Default: in real time.",
        null, text => (uint)ValueParser.WholeNumber(text, 1, uint.MaxValue));
}
