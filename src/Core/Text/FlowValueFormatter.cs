using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace Anomaly.Core;

/// <summary>A flow's values as UTF-8, written into a caller's buffer.</summary>
internal static class FlowValueFormatter
{
    /// <summary>A buffer of this size holds any value.</summary>
    public const int MaxValueLength = 64;

    private static readonly byte[][] Protocols =
        [.. Enumerable.Range(0, 256).Select(number => Encoding.UTF8.GetBytes(IpProtocol.NameOf((byte)number)))];

    public static ReadOnlySpan<byte> OfProtocol(byte protocol) => Protocols[protocol];

    public static string OfTime(long milliseconds) =>
        Encoding.UTF8.GetString(OfTime(milliseconds, stackalloc byte[MaxValueLength]));

    /// <summary>ISO 8601 in UTC, to the millisecond.</summary>
    public static ReadOnlySpan<byte> OfTime(long milliseconds, Span<byte> buffer)
    {
        const int ThroughMilliseconds = 23;

        // The round-trip format is several times faster than a custom one, and its first 23 bytes are the same.
        var time = DateTime.UnixEpoch.AddTicks(milliseconds * TimeSpan.TicksPerMillisecond);
        time.TryFormat(buffer, out _, "O", CultureInfo.InvariantCulture);
        buffer[ThroughMilliseconds] = (byte)'Z';
        return buffer[..(ThroughMilliseconds + 1)];
    }

    public static ReadOnlySpan<byte> OfAddress(Address address, Span<byte> buffer)
    {
        if (!address.IsV4)
        {
            return buffer[..Encoding.UTF8.GetBytes(address.ToString(), buffer)];
        }

        var bits = (uint)address.Low;
        Utf8.TryWrite(buffer, $"{bits >> 24}.{(bits >> 16) & 255}.{(bits >> 8) & 255}.{bits & 255}", out var length);
        return buffer[..length];
    }
}
