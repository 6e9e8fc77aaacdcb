using System.Globalization;
using System.Text.Json;
using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;

namespace Anomaly.Host.Output;

/// <summary>
/// Prints the result of --explain in time order: what was measured at an address, why it was or was not reported, and
/// its incidents.
/// </summary>
internal static class ExplanationOutput
{
    private static readonly string[] Keys = ["time", "address", "subject", "text"];

    public static void Write(
        Prefix asked,
        IEnumerable<AddressExplanation> explanations,
        IEnumerable<Incident> incidents,
        OutputFormat format,
        Stream output)
    {
        var rows = explanations
            .Concat(incidents.Select(incident => ExplanationOf(incident, asked)).OfType<AddressExplanation>())
            .OrderBy(each => each.Time)
            .Select(each => (string[])[TextOf(each.Time), $"{each.Address}", each.Subject, each.Text])
            .ToArray();
        using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        switch (format)
        {
            case OutputFormat.Json:
                Array.ForEach(rows, row => text.WriteLine(JsonSerializer.Serialize(Keys.Zip(row).ToDictionary())));
                break;
            case OutputFormat.Csv:
                Array.ForEach([Keys, .. rows], row => text.WriteLine(string.Join(',', row.Select(CsvCell.Of))));
                break;
            case var _ when rows.Length == 0:
                text.WriteLine($"The input has no traffic at {asked}, or very little.");
                break;
            default:
                TextTable.Write([["TIME (UTC)", "ADDRESS", "SUBJECT", "MEASURED, OR REPORTED?"], .. rows], text);
                break;
        }
    }

    private static AddressExplanation? ExplanationOf(Incident incident, Prefix asked)
    {
        Prefix?[] ends = [incident.Target, incident.Source];
        return Array.Find(ends, end => end?.Overlaps(asked) == true) is { } address
            ? new AddressExplanation(
                incident.Detected.ToUnixTimeMilliseconds(),
                address,
                $"incident {incident.Id}",
                $"{WireName.Of(incident.Severity)}: {incident.Summary}")
            : null;
    }

    private static string TextOf(long time) => DateTimeOffset
        .FromUnixTimeMilliseconds(time).UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);
}
