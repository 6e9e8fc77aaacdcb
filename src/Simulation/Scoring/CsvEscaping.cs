namespace Anomaly.Simulation;

/// <summary>CSV as in RFC 4180: a field in quotes may hold commas, line breaks and doubled quotes.</summary>
internal static class CsvEscaping
{
    public static string Escape(string field) =>
        field.AsSpan().ContainsAny(",\"\r\n") ? $"\"{field.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : field;
}
