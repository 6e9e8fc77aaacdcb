using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Anomaly.Evaluation.Results;

namespace Anomaly.Host.Output;

/// <summary>Writes evaluation results as a table or CSV from their JSON objects, so all three formats agree.</summary>
internal static class EvaluationRowWriter
{
    public static void WriteCsv(IReadOnlyList<string> columns, IEnumerable<JsonObject> rows, TextWriter text)
    {
        text.WriteLine(string.Join(',', columns));
        foreach (var row in rows)
        {
            text.WriteLine(string.Join(',', columns.Select(column => CsvCellOf(row[column]))));
        }
    }

    public static void WriteTable(IReadOnlyList<string> columns, IEnumerable<JsonObject> rows, TextWriter text)
    {
        string[] header = [.. columns.Select(column => column.Replace('_', ' ').ToUpperInvariant())];
        var cells = rows.Select(row => columns.Select(column => TableCellOf(row[column])).ToArray());
        TextTable.Write([header, .. cells], text);
    }

    /// <summary>Text from the user's files must not inject terminal escape sequences.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(each => char.IsControl(each) ? ' ' : each));

    private static string CsvCellOf(JsonNode? cell) =>
        cell?.GetValueKind() == JsonValueKind.String ? CsvCell.Of(cell.ToString()) : cell?.ToString() ?? "";

    private static string TableCellOf(JsonNode? cell) => cell switch
    {
        null => "-",
        JsonValue value when value.TryGetValue(out double number) =>
            (Math.Abs(number) < 100 ? ResultRounding.Rounded(number, digits: 3) : Math.Round(number))
                .ToString(CultureInfo.InvariantCulture),
        _ => Printable(cell.ToString()),
    };
}
