using Anomaly.Core;
using Anomaly.Host.Settings;
using Anomaly.Simulation;

namespace Anomaly.Host.Simulating;

/// <summary>Which link to simulate, and where its flows go.</summary>
internal static class SimulationSettings
{
    public static readonly Setting<string?> Scenario = new(
        "scenario", string.Join('|', Scenarios.Names), "Which anomalies the simulated link has.",
        null, text => Values.Named(text, Scenarios.Names, name => name));

    public static readonly Setting<ulong> Seed = new(
        "seed", "N", "The same seed gives the same traffic. Default: 1.",
        1, text => Values.WholeNumber(text, 0, ulong.MaxValue))
    {
        // To a cluster's node, a seed is HOST:PORT.
        LeavesToNamesake = text => text.Contains(':'),
    };

    public static readonly Setting<TimeSpan?> Duration = new(
        "duration", "DURATION", "How much traffic to simulate. Default: 10h of mixed, 26h of the others.",
        null, text => Values.Duration(text, "1m", "366d"));

    public static readonly Setting<string?> Truth = new(
        "truth", "FILE", "The CSV file of the known anomalies, which simulate writes and evaluate reads.",
        null, Values.FilePath);

    public static readonly Setting<bool> Sample = new(
        "sample", null, "Write the small fixed sample instead of a seeded link.",
        false, Values.Switch);

    public static readonly Setting<IReadOnlyList<AskedAnomaly>> Anomalies = new(
        "anomaly", "KIND,KEY=VALUE,...", $"Add an anomaly, such as {AnomalyList.Example}. Repeatable.",
        [], AnomalyList.Parse)
    { IsList = true };

    public static readonly Setting<DateTimeOffset?> Start = new(
        "start", "TIME", "When the simulated link begins. Default: in March 2026, or now if it is sent.",
        null, text => Values.Time(text));

    public static readonly Setting<int?> RecordsPerMinute = new(
        "records-per-minute", "N", "The simulated link's mean size. Default: 1500 for mixed, 2000 for the others.",
        null, text => (int)Values.WholeNumber(text, 1, 10_000_000));

    public static readonly Setting<bool> Ipv4Only = new(
        "ipv4-only", null, "Simulate no IPv6. NetFlow v5 implies it.",
        false, Values.Switch);

    public static readonly Setting<ExportFormat?> Export = new(
        "export", string.Join('|', WireName.AllOf<ExportFormat>()),
        "Write a pcap of this protocol instead of CSV, or send it instead of IPFIX.",
        null, text => Values.Choice<ExportFormat>(text));

    public static readonly Setting<Collector?> Send = new(
        "send", "HOST:PORT", "Send the simulated flows to this collector over UDP, until the link ends.",
        null, Collector.Parse);

    public static readonly Setting<uint?> Rate = new(
        "rate", "N", "Send so many records a second. Default: as the simulated time passes.",
        null, text => (uint)Values.WholeNumber(text, 1, uint.MaxValue));
}
