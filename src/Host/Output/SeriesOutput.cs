using System.Globalization;
using System.Text.Json;
using Anomaly.Core;

namespace Anomaly.Host.Output;

/// <summary>
/// Prints a time series as it was parsed. Column names come from the input, so JSON and CSV escape them.
/// </summary>
internal static class SeriesOutput
{
    private const int TimeWidth = 24;

    public static void Write(TimeSeries series, OutputFormat format, Stream output)
    {
        using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        string[] names = ["time", .. series.Columns.Select(column => column.Name)];
        string[] keys = [.. names.Select(name => JsonEncodedText.Encode(name).Value)];
        if (format != OutputFormat.Json)
        {
            text.WriteLine(format == OutputFormat.Csv ? string.Join(',', names.Select(CsvCell.Of)) : Aligned(names));
        }

        foreach (var (row, milliseconds) in series.Times.Index())
        {
            var time = FlowValueFormatter.OfTime(milliseconds);
            var values = series.Columns.Select(column => TextOf(column.Values[row]));
            text.WriteLine(format switch
            {
                OutputFormat.Json => JsonOf(keys, [$"\"{time}\"", .. values.Select(value => value ?? "null")]),
                OutputFormat.Csv => string.Join(',', values.Prepend(time)),
                _ => Aligned([time, .. values.Select(value => value ?? "-")]),
            });
        }
    }

    private static string? TextOf(double value) =>
        double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : null;

    private static string JsonOf(string[] keys, string[] values) =>
        $"{{{string.Join(',', keys.Zip(values, (key, value) => $"\"{key}\":{value}"))}}}";

    private static string Aligned(string[] cells) =>
        string.Join("  ", cells.Select(cell => cell.PadRight(TimeWidth))).TrimEnd();
}
