using System.Buffers;

namespace Anomaly.Ingest;

/// <summary>What the values of a flow table mean, where that depends on the program that wrote it.</summary>
/// <param name="HasUnscaledCounts">The counts still have to be multiplied by the sampling column.</param>
/// <param name="HasHexAddresses">An address such as 10203040 is hexadecimal.</param>
internal readonly record struct TableDialect(bool HasUnscaledCounts, bool HasHexAddresses)
{
    /// <summary>Columns of akvorado, goflow2 and pmacct, which write the rate beside unscaled counts.</summary>
    private static readonly string[] UnscaledToolColumns =
    [
        "timereceived", "timereceivedns", "timeflowstart", "timeflowstartns", "timestampstart", "stampinserted",
    ];

    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789abcdefABCDEF");

    /// <param name="warn">Is told when the meaning of the counts had to be inferred from their values.</param>
    public static TableDialect Of(TableLayoutCandidate table, FlowCsvColumns columns, Action<string> warn) =>
        new(AreCountsUnscaled(table, columns, warn), AreAddressesHex(table, columns));

    /// <summary>ClickHouse's formats "WithNamesAndTypes" have the columns' types in their second row.</summary>
    public static bool IsClickHouseTimeType(ReadOnlySpan<char> cell) =>
        cell is "DateTime" || cell.StartsWith("DateTime(") || cell.StartsWith("DateTime64(");

    private static bool AreCountsUnscaled(TableLayoutCandidate table, FlowCsvColumns columns, Action<string> warn)
    {
        // "sampling" is our own column.
        if (!columns.Sampling.Exists || ColumnNames.KeyOf(columns.Sampling.Name) == "sampling")
        {
            return false;
        }

        if (table.Header.Select(ColumnNames.KeyOf).Intersect(UnscaledToolColumns).Any())
        {
            return true;
        }

        var count = columns.Packets.Exists ? columns.Packets : columns.Bytes;
        if (table.Rows.All(row => WholeNumberAt(row, count) % Math.Max(1, WholeNumberAt(row, columns.Sampling)) == 0))
        {
            return false;
        }

        var (countName, rateName) = (PrintableText.Quote(count.Name), PrintableText.Quote(columns.Sampling.Name));
        warn($"the values of {countName} are not multiples of {rateName}, so the counts were multiplied by it; "
            + "if they already are, name that column 'sampling'");
        return true;
    }

    // Zero for a number such as 1.000, which may be a thousand.
    private static ulong WholeNumberAt(string[] row, TableColumn column) =>
        row.ElementAtOrDefault(column.Index) is { } cell and not [.., '.', _, _, _]
        && DecimalParser.TryParseWhole(cell, out var number)
            ? number
            : 0;

    private static bool AreAddressesHex(TableLayoutCandidate table, FlowCsvColumns columns)
    {
        var addresses = columns.Sources.Concat(columns.Destinations)
            .SelectMany(column => table.ValuesOf(column.Index))
            .ToList();
        var numbers = addresses.FindAll(address => address.Length >= 7 && !address.ContainsAnyExcept(HexDigits));
        return numbers.Count * 2 > addresses.Count && numbers.Exists(number => number.Any(char.IsAsciiLetter));
    }
}
