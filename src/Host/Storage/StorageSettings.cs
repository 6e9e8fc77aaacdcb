using System.Globalization;
using Anomaly.Core;
using Anomaly.Host.Settings;
using Anomaly.Storage.Sql;

namespace Anomaly.Host.Storage;

internal static class StorageSettings
{
    public static readonly Setting<string?> Data = new(
        "data", "DIR", "The folder where the service stores its data. Default: ~/.local/share/anomaly.",
        null, text => text.Length > 0 ? text : throw new FormatException("a folder must be named"));

    public static readonly Setting<PostgresAddress?> Store = new(
        "store", "postgres://...", "Keep everything in this PostgreSQL database instead of in --data.",
        null, PostgresAddress.Parse);

    public static readonly Setting<TimeSpan> Retention = new(
        "retention", "DURATION", "How long incidents and series are kept. Default: 90d.",
        TimeSpan.FromDays(90), text => ValueParser.Duration(text, "1h", "3660d"));

    public static readonly Setting<long> RetentionSize = new(
        "retention-size", "SIZE", "The size limit for incidents and series; the oldest are deleted. Default: 2GB.",
        2_000_000_000, BytesOf);

    private static long BytesOf(string text)
    {
        var unit = text.ToUpperInvariant() switch
        {
            [.., 'M', 'B'] => 1_000_000L,
            [.., 'G', 'B'] => 1_000_000_000L,
            _ => 0,
        };
        return unit > 0
            && int.TryParse(text[..^2].TrimEnd(), NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            && count > 0
                ? count * unit
                : throw new FormatException($"'{text}' is not a size such as 500MB or 20GB");
    }
}
