using System.Buffers.Binary;
using System.Net;

namespace Anomaly.Ingest.Tests;

/// <summary>Values in network byte order.</summary>
internal static class BigEndianBytes
{
    public static byte[] Number(long value, int length)
    {
        var bytes = new byte[sizeof(long)];
        BinaryPrimitives.WriteInt64BigEndian(bytes, value);
        return bytes[^length..];
    }

    public static byte[] U16(long value) => Number(value, 2);

    public static byte[] U32(long value) => Number(value, 4);

    public static byte[] Ip(string address) => IPAddress.Parse(address).GetAddressBytes();

    public static byte[] Join(params IEnumerable<byte[]> parts) => [.. parts.SelectMany(part => part)];
}
