using System.Text;
using System.Text.Json;

namespace Anomaly.Ingest;

/// <summary>The first objects of a file, not yet validated, in one of the two ways to divide it.</summary>
internal sealed record JsonSample(bool IsByLine, List<byte[]> Objects)
{
    private const int MaxObjects = 50;

    /// <summary>The file as one object on each line, and then as objects with any line breaks.</summary>
    public static IEnumerable<JsonSample> Candidates(InputContent content)
    {
        var lines = content.FirstLines
            .Take(MaxObjects)
            .Select(line => JsonLineReader.TrimArraySyntax(line).ToString())
            .Where(line => line.StartsWith('{'))
            .ToList();
        if (lines.Count > 0)
        {
            yield return new JsonSample(IsByLine: true, lines.ConvertAll(Encoding.UTF8.GetBytes));
            yield return new JsonSample(IsByLine: false, Split(string.Join('\n', content.FirstLines)));
        }
    }

    public IJsonRecordReader Open(InputContent content, InputProblemLog problems)
    {
        problems.BeginLines(content.Name);
        return IsByLine
            ? new JsonLineReader(content, problems)
            : new JsonObjectSplitter(TextDecoding.Open(content.Stream), problems);
    }

    /// <summary>The values of each key, which is named as for <see cref="JsonObjectReader"/>.</summary>
    public ILookup<string, string> ValuesByKey()
    {
        var values = new List<(string Key, string Value)>();
        foreach (var utf8 in Objects)
        {
            try
            {
                using var document = JsonDocument.Parse(utf8, new JsonDocumentOptions { AllowTrailingCommas = true });
                AddValues(document.RootElement, prefix: "", values);
            }
            catch (Exception invalid) when (invalid is JsonException or InvalidOperationException)
            {
                // A damaged object has no keys to show. It is reported when the file is read.
            }
        }

        return values.ToLookup(pair => pair.Key, pair => pair.Value, StringComparer.OrdinalIgnoreCase);
    }

    private static void AddValues(JsonElement parent, string prefix, List<(string Key, string Value)> values)
    {
        foreach (var property in parent.EnumerateObject())
        {
            var key = prefix + property.Name;
            if (property.Value.ValueKind == JsonValueKind.Object)
            {
                AddValues(property.Value, key == JsonObjectReader.DocumentKey ? "" : $"{key}.", values);
            }
            else
            {
                values.Add((key, property.Value.ToString()));
            }
        }
    }

    private static List<byte[]> Split(string head)
    {
        using var splitter = new JsonObjectSplitter(new StringReader(head), new InputProblemLog());
        var objects = new List<byte[]>();
        while (objects.Count < MaxObjects && splitter.TryRead(out var utf8))
        {
            objects.Add(utf8.ToArray());
        }

        return objects;
    }
}
