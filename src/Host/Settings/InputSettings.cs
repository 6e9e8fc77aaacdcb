using Anomaly.Core;
using Anomaly.Ingest;

namespace Anomaly.Host.Settings;

/// <summary>How records are read, from files or from exporters.</summary>
internal static class InputSettings
{
    public static readonly Setting<uint?> Sampling = new(
        "sampling", "N", "The exporter samples one packet in N. Replaces the rate that the input announces.",
        null, text => (uint)Values.WholeNumber(text, 1, uint.MaxValue));

    /// <summary>Takes the place of <see cref="Sampling"/> in a command that compares rates.</summary>
    public static readonly Setting<IReadOnlyList<uint>?> SamplingRates = new(
        "sampling", "N,...", "One packet in N: the rates of a scenario (default: 1000), or the one of the input.",
        null, text => [.. NumberList.Parse(text, 1, uint.MaxValue).Select(rate => (uint)rate)])
    { IsList = true };

    public static readonly Setting<IReadOnlyDictionary<Address, uint>> ExporterSampling = new(
        "exporter-sampling", "ADDRESS=N,...", "The sampling rates of single exporters, in place of any other.",
        new Dictionary<Address, uint>(), Values.RatesByExporter)
    { IsList = true };

    public static readonly Setting<DateOrder?> DateOrder = new(
        "date-order", "dmy|mdy", "Whether 01/02/2026 begins with the day or the month, where the input cannot tell.",
        null, text => Values.Choice<DateOrder>(text));

    public static readonly Setting<DecimalMark?> DecimalMark = new(
        "decimal-mark", "point|comma", "What stands before decimals in a table, where 1.234 cannot tell.",
        null, text => Values.Choice<DecimalMark>(text));

    public static readonly Setting<string?> Asn = new(
        "asn", "FILE", "AS numbers for flows that have none: a MaxMind DB, or a CSV of prefixes or ranges.",
        null, Values.FilePath);

    public static readonly Setting<TimeZoneInfo> TimeZone = new(
        "timezone", "ZONE", "The zone of input times that name none, and of the incident table. Default: UTC.",
        TimeZoneInfo.Utc, Values.Zone);

    public static IReadOnlyList<ISetting> All { get; } =
        [Sampling, ExporterSampling, TimeZone, DateOrder, DecimalMark, Asn];

    public static ReadOptions OptionsOf(SettingValues settings) => new()
    {
        Sampling = settings.Get(Sampling) ?? settings.Get(SamplingRates)?[0],
        SamplingByExporter = settings.Get(ExporterSampling),
        TimeZone = settings.Get(TimeZone),
        DateOrder = settings.Get(DateOrder),
        DecimalMark = settings.Get(DecimalMark),
        AutonomousSystems = settings.Get(Asn) is { } path ? AsTable.Load(path) : null,
    };
}
