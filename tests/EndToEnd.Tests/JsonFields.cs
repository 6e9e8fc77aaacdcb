using System.Text.Json;

namespace Anomaly.EndToEnd.Tests;

internal static class JsonFields
{
    public static string? Text(this JsonElement json, string key) => json.GetProperty(key).GetString();

    public static long Count(this JsonElement json, string key) => json.GetProperty(key).GetInt64();
}
