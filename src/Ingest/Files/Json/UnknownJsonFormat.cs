using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Json;

namespace Anomaly.Ingest;

/// <summary>
/// Refuses the JSON that no other format has recognised. Its commas would otherwise make it pass for a table.
/// </summary>
internal sealed class UnknownJsonFormat : IInputFormat
{
    /// <summary>Empty, because it is not a format that can be read.</summary>
    public string Name => "";

    public bool Recognises(InputContent content) =>
        content.FirstLines is [var first, ..]
        && (HasMostlyObjectLines(content) || (first.TrimStart() is ['{' or '[', ..] && IsJsonSoFar(content)));

    public bool TryRead(InputContent content, [NotNullWhen(false)] out string? rejection)
    {
        var keys = JsonSample.Candidates(content)
            .Select(sample => sample.ValuesByKey().Select(key => key.Key).ToList())
            .MaxBy(found => found.Count);
        rejection = RejectionOf(keys ?? []);
        return false;
    }

    // This also holds for lines of JSON of which some are damaged.
    private static bool HasMostlyObjectLines(InputContent content) =>
        content.FirstLines.Count(line => JsonLineReader.TrimArraySyntax(line) is ['{', '"' or ' ', ..]) * 2
            > content.FirstLines.Count;

    // The head may end in the middle of a value.
    private static bool IsJsonSoFar(InputContent content)
    {
        var head = string.Join('\n', content.FirstLines.Where(line => !NfdumpTextLayout.IsSummary(line)));
        var options = new JsonReaderOptions { AllowMultipleValues = true, AllowTrailingCommas = true };
        var json = new Utf8JsonReader(Encoding.UTF8.GetBytes(head), isFinalBlock: false, new JsonReaderState(options));
        try
        {
            while (json.Read())
            {
                // Only the syntax is checked.
            }

            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static string RejectionOf(List<string> keys) => keys.Count == 0
        ? "it is JSON of an unknown layout, or holds no records; each flow must be an object"
        : $"it is JSON of an unknown layout, with the keys {ColumnNames.List(keys)}; "
            + "each flow must be an object of a known tool, or have the keys start, src_ip and dst_ip";
}
