using System.Globalization;

namespace Anomaly.Host.Tests;

/// <summary>The rows of the flow CSV or of a truth file, below the header.</summary>
internal static class FlowCsvRows
{
    public const int Source = 2;
    public const int Destination = 3;
    public const int Packets = 7;
    public const int Bytes = 8;

    public static string[] Lines(string text) => text.Split('\n', StringSplitOptions.RemoveEmptyEntries)[1..];

    public static string[][] Rows(string text) => [.. Lines(text).Select(line => line.Split(','))];

    public static long Sum(this IEnumerable<string[]> rows, int column) =>
        rows.Sum(row => long.Parse(row[column], CultureInfo.InvariantCulture));
}
