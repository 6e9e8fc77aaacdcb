using System.Globalization;
using Anomaly.Core;
using Anomaly.Ingest;

namespace Anomaly.Host.Output;

/// <summary>Prints incidents as a table: one line each, never wrapped, so that grep works.</summary>
internal static class IncidentTextTable
{
    public static void Write(IReadOnlyList<Incident> incidents, ReadReport input, TimeZoneInfo zone, Stream output)
    {
        using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        if (incidents.Count > 0)
        {
            string[] details = input.Series is null ? ["VECTOR", "SOURCE", "TARGET", "PEAK"] : ["WHAT"];
            string[] header = [$"START ({zone.Id})", "LASTED", "SEVERITY", "KIND", .. details, "VOTES"];
            var rows = incidents.Select(incident =>
                RowOf(incident, zone, input.Series is null ? DetailsOf(incident) : [incident.Summary]));
            TextTable.Write([header, .. rows], text);
            text.WriteLine();
        }

        var found = incidents.Count == 0 ? "No incidents" : Counted(incidents.Count, "incident");
        var period = input is { Start: { } start, End: { } end }
            ? $" over {Lasted(TimeSpan.FromMilliseconds(end - start))}"
            : "";
        text.WriteLine($"{found} in {Counted(input.Records, "record")}{period}.");
    }

    private static string Counted(long count, string noun) =>
        count == 1 ? $"1 {noun}" : string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}s");

    private static string[] RowOf(Incident incident, TimeZoneInfo zone, string[] details) =>
    [
        TimeZoneInfo.ConvertTime(incident.Start, zone).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture),
        Lasted(incident.End - incident.Start),
        WireName.Of(incident.Severity),
        WireName.Of(incident.Kind),
        .. details,
        string.Join(',', incident.Votes.Select(vote => vote.Method)),
    ];

    private static string[] DetailsOf(Incident incident)
    {
        var nobody = incident.Kind == IncidentKind.Outage ? "-" : "many";
        var (source, target) = (incident.Source?.ToString() ?? nobody, incident.Target?.ToString() ?? nobody);
        return [incident.Vector ?? "-", source, target, PeakOf(incident)];
    }

    /// <summary>Shows the packet rate if packets average under 128 bytes, and otherwise the bit rate.</summary>
    private static string PeakOf(Incident incident) => incident switch
    {
        { Kind: IncidentKind.Outage } => "-",
        { PeakBps: { } bits, PeakPps: var packets } when !(bits < 8 * 128 * packets) => Units.BitRate(bits),
        { PeakPps: { } packets } => Units.PacketRate(packets),
        _ => "-",
    };

    private static string Lasted(TimeSpan time) => time.TotalSeconds switch
    {
        < 90 => string.Create(CultureInfo.InvariantCulture, $"{Math.Max(1, time.TotalSeconds):0} s"),
        < 120 * 60 => string.Create(CultureInfo.InvariantCulture, $"{time.TotalMinutes:0} min"),
        < 96 * 3600 => string.Create(CultureInfo.InvariantCulture, $"{time.TotalHours:0} h"),
        _ => string.Create(CultureInfo.InvariantCulture, $"{time.TotalDays:N0} days"),
    };
}
