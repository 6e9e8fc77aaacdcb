using Anomaly.Core;
using Anomaly.Ingest;

namespace Anomaly.Host.Settings;

/// <summary>How records are read, from files or from exporters.</summary>
internal static class InputSettings
{
    public static readonly Setting<uint?> Sampling = new(
        "sampling", "N", "The exporter samples one packet in N. Replaces the rate that the input announces.",
        null, text => (uint)ValueParser.WholeNumber(text, 1, uint.MaxValue));

    /// <summary>Takes the place of <see cref="Sampling"/> in a command that compares rates.</summary>
    public static readonly Setting<IReadOnlyList<uint>?> SamplingRates = new(
        "sampling", "N,...", "One packet in N: the rates of a scenario (default: 1000), or the one of the input.",
        null, text => [.. NumberRangeParser.Parse(text, 1, uint.MaxValue).Select(rate => (uint)rate)])
    { IsList = true };

    public static readonly Setting<IReadOnlyDictionary<Address, uint>> ExporterSampling = new(
        "exporter-sampling", "ADDRESS=N,...", "Sampling rates per exporter. They override any other rate.",
        new Dictionary<Address, uint>(), ValueParser.RatesByExporter)
    { IsList = true };

    public static readonly Setting<DateOrder?> DateOrder = new(
        "date-order", "dmy|mdy", "Whether 01/02/2026 begins with the day or the month, if the input is ambiguous.",
        null, text => ValueParser.Choice<DateOrder>(text));

    public static readonly Setting<DecimalMark?> DecimalMark = new(
        "decimal-mark", "point|comma", "The decimal mark in a table, if a number such as 1.234 is ambiguous.",
        null, text => ValueParser.Choice<DecimalMark>(text));

    public static readonly Setting<string?> Asn = new(
        "asn", "FILE", "AS numbers for flows that have none: a MaxMind DB, or a CSV of prefixes or ranges.",
        null, ValueParser.FilePath);

    public static readonly Setting<TimeZoneInfo> TimeZone = new(
        "timezone", "ZONE", "The time zone of input times without one, and of the incident table. Default: UTC.",
        TimeZoneInfo.Utc, ValueParser.Zone);

    public static IReadOnlyList<ISetting> All { get; } =
        [Sampling, ExporterSampling, TimeZone, DateOrder, DecimalMark, Asn, RouterSettings.BorderInterfaces];

    public static ReadOptions OptionsOf(SettingValues settings) => new()
    {
        Sampling = settings.Get(Sampling) ?? settings.Get(SamplingRates)?[0],
        SamplingByExporter = settings.Get(ExporterSampling),
        TimeZone = settings.Get(TimeZone),
        DateOrder = settings.Get(DateOrder),
        DecimalMark = settings.Get(DecimalMark),
        AutonomousSystems = settings.Get(Asn) is { } path ? AsTable.Load(path) : null,
        BorderInterfaces = settings.Get(RouterSettings.BorderInterfaces),
    };

    /// <summary>Detection also follows NAT, looks inside tunnels, and counts each packet once.</summary>
    public static ReadOptions ForDetection(SettingValues settings) => OptionsOf(settings) with
    {
        Endpoints = new EndpointResolver(settings.Get(NetworkSettings.Networks)),
        DropsCopies = true,
    };
}
