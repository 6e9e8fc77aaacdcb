using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Series;

/// <summary>The series that the volume methods analyze when the input is flows.</summary>
internal static class LinkMeasures
{
    public static IReadOnlyList<string> Names { get; } = ["bits", "packets", "flows"];

    public static string UnitOf(string name) => name switch
    {
        "bits" => "bit/s",
        "packets" => "pps",
        _ => "flows/s",
    };

    public static double AmountOf(Volume volume, int measure) => measure switch
    {
        0 => 8 * volume.Bytes,
        1 => volume.Packets,
        _ => volume.Flows,
    };

    /// <summary>
    /// Each measure per second. Every bin has flows, so a total of zero means that the input lacks that count, and
    /// gives NaN.
    /// </summary>
    public static double[] RatesOf(Volume total, double seconds) =>
    [
        .. Names
            .Select((_, measure) => AmountOf(total, measure))
            .Select(amount => amount > 0 ? amount / seconds : double.NaN),
    ];
}
