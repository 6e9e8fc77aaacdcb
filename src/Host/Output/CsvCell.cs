namespace Anomaly.Host.Output;

/// <summary>Escapes text for a CSV cell.</summary>
internal static class CsvCell
{
    /// <summary>A leading apostrophe keeps a spreadsheet from running text as a formula.</summary>
    public static string Of(string text)
    {
        var inert = text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text;
        return inert.AsSpan().ContainsAny(",\"\r\n")
            ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : inert;
    }
}
