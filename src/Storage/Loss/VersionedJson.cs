namespace Anomaly.Storage.Loss;

/// <summary>Stored JSON that carries its own format version, as {"format":1,"content":…}.</summary>
internal static class VersionedJson
{
    public static string Write<T>(T content) => StoredJson.Write(new Envelope<T>(StoredJson.Format, content));

    /// <returns>Null if it is damaged, or in a format that this version does not know.</returns>
    public static T? Read<T>(string json)
        where T : class =>
        StoredJson.Read<Envelope<T>>(StoredJson.Format, json) is { Format: StoredJson.Format } envelope
            ? envelope.Content
            : null;

    private sealed record Envelope<T>(int Format, T Content);
}
