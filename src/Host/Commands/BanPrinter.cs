using System.Globalization;
using System.Text.Json;
using Anomaly.Host.Output;
using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;

namespace Anomaly.Host.Commands;

/// <summary>Prints bans and audit entries from the service as a table, JSON lines or CSV.</summary>
internal static class BanPrinter
{
    public static void WriteBans(Invocation invocation, IEnumerable<JsonElement> bans) =>
        Write(invocation, bans, ["prefix", "direction", "since", "until", "by", "announcements", "dry_run", "reason"]);

    public static void WriteLifted(Invocation invocation, IEnumerable<JsonElement> bans) =>
        Write(invocation, bans, ["prefix", "since", "by", "reason"]);

    public static void WriteAudit(Invocation invocation, IEnumerable<JsonElement> entries) =>
        Write(invocation, entries, ["time", "action", "prefix", "by", "dry_run", "reason"]);

    private static void Write(Invocation invocation, IEnumerable<JsonElement> answers, string[] columns)
    {
        var items = new List<JsonElement>();
        try
        {
            foreach (var answer in answers)
            {
                items.Add(answer);
            }
        }
        catch (CommandException) when (items.Count > 0)
        {
            // The addresses before the refused one have taken effect, so print them.
            Print(invocation, items, columns);
            throw;
        }

        Print(invocation, items, columns);
    }

    private static void Print(Invocation invocation, List<JsonElement> items, string[] columns)
    {
        using var text = new StreamWriter(invocation.ProcessContext.Output, leaveOpen: true) { NewLine = "\n" };
        string[][] rows = [columns, .. items.Select(item => columns.Select(name => CellOf(item, name)).ToArray())];
        switch (invocation.Settings.Get(CommonSettings.Format))
        {
            case OutputFormat.Json:
                items.ForEach(item => text.WriteLine(item.GetRawText()));
                break;
            case OutputFormat.Csv:
                Array.ForEach(rows, row => text.WriteLine(string.Join(',', row.Select(CsvCell.Of))));
                break;
            default:
                TextTable.Write(rows, text);
                break;
        }
    }

    private static string CellOf(JsonElement item, string column) => item.GetProperty(column) switch
    {
        { ValueKind: JsonValueKind.Null } => "forever",
        { ValueKind: JsonValueKind.True } => "yes",
        { ValueKind: JsonValueKind.False } => "no",
        { ValueKind: JsonValueKind.Array } list => string.Join("; ", list.EnumerateArray()),
        var value when column is "since" or "until" or "time" =>
            value.GetDateTimeOffset().UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture),
        var value => value.ToString(),
    };
}
