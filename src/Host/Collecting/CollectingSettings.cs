using Anomaly.Core;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Anomaly.Ingest.Live;

namespace Anomaly.Host.Collecting;

internal static class CollectingSettings
{
    public static readonly Setting<IReadOnlyList<ListenAddress>> Listen = new(
        "listen", "HOST:PORT", "Where to receive NetFlow, IPFIX and sFlow. Repeatable. Default: :2055, :4739, :6343.",
        ListenAddress.ParseList(":2055,:4739,:6343"), ListenAddress.ParseList)
    { IsList = true };

    public static readonly Setting<IReadOnlyList<Prefix>> Exporters = new(
        "exporters", "CIDR,...|FILE", "Accept only these senders and loopback. Default: accept all, but trust none.",
        [], PrefixListParser.Parse)
    { IsList = true };

    public static readonly Setting<PartitionBy> PartitionBy = new(
        "partition-by", "none|exporter|interface|group", "How to split traffic into separate models. Default: none.",
        Ingest.Live.PartitionBy.None, ValueParser.Choice<PartitionBy>);

    public static readonly Setting<int> MaxPartitions = new(
        "max-partitions", "N", $"The most partitions; the rest share 'other'. Default: {Partitioner.DefaultLimit}.",
        Partitioner.DefaultLimit, text => (int)ValueParser.WholeNumber(text, 1, 4096));

    public static readonly Setting<ClockSource> Clock = new(
        "clock", "wall|exporter", "The clock to use; exporter is for replaying recorded exports. Default: wall.",
        ClockSource.Wall, ValueParser.Choice<ClockSource>);

    public static CollectorOptions OptionsOf(SettingValues settings) => new()
    {
        Reading = InputSettings.ForDetection(settings),
        Clock = settings.Get(Clock),
        PartitionBy = settings.Get(PartitionBy),
        MaxPartitions = PartitionLimitOf(settings),
        Rules = RulesOf(settings),
    };

    public static int PartitionLimitOf(SettingValues settings) =>
        Math.Min(settings.Get(MaxPartitions), MemoryBudget.MostPartitions);

    public static CollectorRules RulesOf(SettingValues settings) => new()
    {
        Exporters = settings.Get(Exporters),
        BorderInterfaces = settings.Get(RouterSettings.BorderInterfaces),
        Routers = settings.Get(RouterSettings.Routers),
        Networks = settings.Get(NetworkSettings.Networks),
        Groups = settings.Get(NetworkSettings.Groups),
    };
}
