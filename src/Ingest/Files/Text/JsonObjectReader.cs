using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Anomaly.Ingest;

/// <summary>
/// Reads the values of chosen keys in one JSON object, as text. "flow.start" names a key with a dot in it, or a key of
/// a nested object. A key that is absent or null has no text. The values of an array are joined with commas.
/// </summary>
internal sealed class JsonObjectReader : ICellSource
{
    /// <summary>Elasticsearch wraps each document in this key, which is left out of the inner keys' names.</summary>
    public const string DocumentKey = "_source";

    private const int MaxKeyLength = 128;

    /// <summary>No value that we read is longer. A longer one is cut, and then fails to parse like any other.</summary>
    private const int MaxValueLength = 256;

    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _indexOfKey;
    private readonly char[] _path = new char[MaxKeyLength];
    private readonly char[] _values;
    private readonly int[] _lengths;

    public JsonObjectReader(IReadOnlyList<string> keys)
    {
        _indexOfKey = keys.Index()
            .ToDictionary(key => key.Item, key => key.Index, StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();
        _values = new char[keys.Count * MaxValueLength];
        _lengths = new int[keys.Count];
    }

    public ReadOnlySpan<char> this[int index] => _values.AsSpan(index * MaxValueLength, _lengths[index]);

    /// <summary>False when the text is not exactly one JSON object.</summary>
    public bool TryRead(ReadOnlySpan<byte> utf8)
    {
        Array.Clear(_lengths);
        var json = new Utf8JsonReader(utf8, new JsonReaderOptions { AllowTrailingCommas = true });
        try
        {
            if (!json.Read() || json.TokenType != JsonTokenType.StartObject)
            {
                return false;
            }

            ReadObject(ref json, pathLength: 0);
            return !json.Read();
        }
        catch (Exception invalid) when (invalid is JsonException or InvalidOperationException)
        {
            return false;
        }
    }

    private void ReadObject(ref Utf8JsonReader json, int pathLength)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            if (pathLength + json.ValueSpan.Length >= MaxKeyLength)
            {
                json.Skip();
                continue;
            }

            var keyEnd = pathLength + json.CopyString(_path.AsSpan(pathLength));
            json.Read();
            if (json.TokenType == JsonTokenType.StartObject)
            {
                _path[keyEnd] = '.';
                ReadObject(ref json, _path.AsSpan(0, keyEnd) is DocumentKey ? 0 : keyEnd + 1);
            }
            else if (_indexOfKey.TryGetValue(_path.AsSpan(0, keyEnd), out var index))
            {
                _lengths[index] = CopyValue(ref json, _values.AsSpan(index * MaxValueLength, MaxValueLength));
            }

            if (json.TokenType == JsonTokenType.StartArray)
            {
                json.Skip();
            }
        }
    }

    private static int CopyArray(ref Utf8JsonReader json, Span<char> text)
    {
        var length = 0;
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            if (length > 0 && length < text.Length)
            {
                text[length++] = ',';
            }

            length += CopyValue(ref json, text[length..]);
            json.Skip();
        }

        return length;
    }

    private static int CopyValue(ref Utf8JsonReader json, Span<char> text) => json.TokenType switch
    {
        JsonTokenType.Null => 0,
        JsonTokenType.StartArray => CopyArray(ref json, text),
        JsonTokenType.String when json.ValueSpan.Length <= text.Length => json.CopyString(text),
        JsonTokenType.Number when json.ValueSpan.ContainsAny("eE"u8) && json.TryGetDecimal(out var number) =>
            number.TryFormat(text, out var length, provider: CultureInfo.InvariantCulture) ? length : 0,
        _ => Encoding.Latin1.GetChars(json.ValueSpan[..Math.Min(text.Length, json.ValueSpan.Length)], text),
    };
}
