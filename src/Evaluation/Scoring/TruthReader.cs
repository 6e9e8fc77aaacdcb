using Anomaly.Core;
using Anomaly.Ingest;
using Anomaly.Simulation;

namespace Anomaly.Evaluation.Scoring;

/// <summary>Reads a truth file, which people often keep in a spreadsheet.</summary>
internal static class TruthReader
{
    /// <exception cref="InputException">The message names the file, the line and what is wrong.</exception>
    public static IReadOnlyList<TruthEvent> Read(string path, ReadOptions options) =>
        SavedTable.Read(path, [.. TruthFile.RequiredColumns], options, EventOf);

    private static TruthEvent EventOf(SavedRow row)
    {
        var (start, end) = (row.Time("start"), row.Time("end"));
        if (end < start)
        {
            throw row.Error("the end is before the start");
        }

        var note = row.Find("note") ?? "";
        return new TruthEvent(start, end, KindOf(row), PrefixIn(row, "source"), PrefixIn(row, "target"), note)
        {
            Case = row.Find("case") ?? "",
        };
    }

    /// <summary>"Port scan" and "port_scan" are port-scan.</summary>
    private static IncidentKind KindOf(SavedRow row) =>
        Enum.TryParse(string.Concat(row.Text("kind").Where(char.IsLetter)), ignoreCase: true, out IncidentKind kind)
            ? kind
            : throw row.Refusal("kind", $"one of {string.Join(", ", WireName.AllOf<IncidentKind>())}");

    private static Prefix? PrefixIn(SavedRow row, string column)
    {
        var text = row.Text(column);
        if (text.ToUpperInvariant() is "" or "MANY" or "ANY" or "*")
        {
            return null;
        }

        return Prefix.TryParse(text, out var prefix) ? prefix : throw row.Refusal(column, "an address or a prefix");
    }
}
