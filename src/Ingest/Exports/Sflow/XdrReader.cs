using System.Buffers.Binary;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// Reads XDR (RFC 4506). After an error it returns zeros, so one check at the end covers a structure.
/// </summary>
internal ref struct XdrReader(ReadOnlySpan<byte> bytes)
{
    public const int WordLength = 4;

    private ReadOnlySpan<byte> _rest = bytes;

    public bool HasFailed { get; private set; }

    public readonly ReadOnlySpan<byte> Rest => _rest;

    public uint ReadWord() => BinaryPrimitives.TryReadUInt32BigEndian(Take(WordLength), out var word) ? word : 0;

    public void SkipWords(uint count) => Take((long)count * WordLength);

    /// <summary>Length-prefixed bytes. Some agents leave out the padding after the last ones.</summary>
    public ReadOnlySpan<byte> ReadOpaque()
    {
        var content = Take(ReadWord());
        var padding = -content.Length & (WordLength - 1);
        Take(Math.Min(padding, _rest.Length));
        return content;
    }

    public Address ReadIpv4() => Address.FromV4(ReadWord());

    public Address ReadIpv6() => Take(16) is { IsEmpty: false } address ? Address.FromBytes(address) : default;

    /// <summary>An address that follows its type; unspecified when that is "unknown".</summary>
    public Address ReadAddress()
    {
        const uint Unknown = 0, Ipv4 = 1, Ipv6 = 2;
        switch (ReadWord())
        {
            case Unknown:
                return default;
            case Ipv4:
                return ReadIpv4();
            case Ipv6:
                return ReadIpv6();
            default:
                Fail();
                return default;
        }
    }

    private ReadOnlySpan<byte> Take(long length)
    {
        if (length > _rest.Length)
        {
            Fail();
            return default;
        }

        var taken = _rest[..(int)length];
        _rest = _rest[(int)length..];
        return taken;
    }

    private void Fail()
    {
        HasFailed = true;
        _rest = default;
    }
}
