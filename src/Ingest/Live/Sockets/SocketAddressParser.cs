using System.Buffers.Binary;
using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>
/// Reads a sockaddr_in or sockaddr_in6, whose port and address are at the same offsets on every system.
/// </summary>
internal static class SocketAddressParser
{
    public const int MaxLength = 28;

    public static ExportSender Read(ReadOnlySpan<byte> name) => new(
        Address.FromBytes(name.Length < MaxLength ? name.Slice(4, 4) : name.Slice(8, 16)),
        BinaryPrimitives.ReadUInt16BigEndian(name[2..]));
}
