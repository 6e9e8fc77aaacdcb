using Anomaly.Ingest.Live;

namespace Anomaly.Host.Collecting;

/// <summary>Finds the problems of one exporter, and names the setting that fixes each.</summary>
internal static class ExporterProblemFinder
{
    public static readonly TimeSpan MaxSilence = TimeSpan.FromMilliseconds(ExporterTable.MaxSilence);

    /// <summary>By default a bin closes 90 s after its end, so the start of a longer record arrives too late.</summary>
    private const int MaxRecordSeconds = 90;

    /// <summary>With fewer records, it may be a coincidence that none crossed a border interface.</summary>
    private const int MinRecordsForBorderCheck = 1000;

    public static IEnumerable<CollectorProblem> Of(
        ExporterStatus exporter, CounterIncreaseTracker counters, DateTimeOffset now)
    {
        var name = exporter.Address;
        var isLosing = counters.HasRisen("loss", name, exporter.LostDatagrams + exporter.LostRecords);
        var isMisdating = counters.HasRisen("misdated", name, exporter.MisdatedRecords);
        var silentSince = exporter.WithoutRecordsSince ?? exporter.LastHeard;
        if (now - exporter.LastHeard > MaxSilence)
        {
            yield return new("silent", name,
                $"Exporter {name} has been silent since {silentSince:yyyy-MM-dd HH:mm:ss} UTC; check the "
                + "router and the network path.");
            yield break;
        }

        if (now - silentSince > MaxSilence)
        {
            yield return new("silent", name,
                $"Exporter {name} has been silent since {silentSince:yyyy-MM-dd HH:mm:ss} UTC, except for datagrams "
                + "without flow records; check that it samples its interfaces and sends its templates.");
        }

        foreach (var (kind, description) in exporter.Problems)
        {
            yield return new(kind, name, $"{char.ToUpperInvariant(description[0])}{description[1..]}.");
        }

        if (exporter.MissingTemplates.Count > 0)
        {
            yield return new("missing-template", name,
                $"Flows of exporter {name} wait for the missing template {string.Join(", ", exporter.MissingTemplates)}"
                + "; make it send its templates every minute.");
        }

        if (exporter.ShiftSeconds != 0)
        {
            yield return new("skew", name,
                $"The clock of exporter {name} is {Math.Abs(exporter.ShiftSeconds):N0} s "
                + $"{(exporter.ShiftSeconds < 0 ? "ahead of" : "behind")} ours, and its flows are shifted by that "
                + "skew; set both by NTP.");
        }

        if (exporter.LongestRecordSeconds > MaxRecordSeconds)
        {
            yield return new("long-records", name,
                $"Exporter {name} sends records of up to {exporter.LongestRecordSeconds:N0} s, whose start arrives "
                + "too late to be evaluated; shorten its active timeout to 60 s or less.");
        }

        if (isLosing)
        {
            var lost = exporter.LostDatagrams > 0
                ? $"{exporter.LostDatagrams:N0} datagrams"
                : $"{exporter.LostRecords:N0} records";
            yield return new("loss", name,
                $"The sequence numbers of exporter {name} show {lost} missing; unless our kernel dropped them, check "
                + "the network path and its export rate limit.");
        }

        if (isMisdating)
        {
            yield return new("misdated", name,
                $"{exporter.MisdatedRecords:N0} records of exporter {name} were dropped because by its own clock they "
                + "end in the future or hours ago; check its time stamps, or use --clock exporter for a replay.");
        }

        if (exporter.Records >= MinRecordsForBorderCheck && exporter.RecordsNotAtBorder == exporter.Records)
        {
            yield return new("no-border", name,
                $"No flow of exporter {name} counts, since none crosses a border interface; name its SNMP indexes in "
                + "--border-interfaces, or stop its export.");
        }
    }
}
