using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>The header of an sFlow v5 datagram, and the samples after it.</summary>
internal readonly ref struct SflowDatagram
{
    public const byte Version = 5;

    public Address Agent { get; private init; }

    public uint SubAgent { get; private init; }

    public uint Sequence { get; private init; }

    /// <summary>Milliseconds since the agent started, modulo 2^32.</summary>
    public uint Uptime { get; private init; }

    public uint SampleCount { get; private init; }

    public ReadOnlySpan<byte> Samples { get; private init; }

    public static bool TryRead(ReadOnlySpan<byte> bytes, out SflowDatagram datagram)
    {
        var reader = new XdrReader(bytes);
        var version = reader.ReadWord();
        datagram = new SflowDatagram
        {
            Agent = reader.ReadAddress(),
            SubAgent = reader.ReadWord(),
            Sequence = reader.ReadWord(),
            Uptime = reader.ReadWord(),
            SampleCount = reader.ReadWord(),
            Samples = reader.Rest,
        };
        return version == Version && !reader.HasFailed;
    }

    /// <summary>The agent's address survives relays and NAT, but an agent that was given none sends zeros.</summary>
    public Address ExporterAddress(Address sender) => Agent.IsUnspecified ? sender : Agent;

    /// <summary>Whether there are samples, and they fill the datagram.</summary>
    public bool IsWellFormed()
    {
        var reader = new XdrReader(Samples);
        for (var index = 0u; index < SampleCount; index++)
        {
            if (reader.ReadWord() == 0 || reader.ReadOpaque().IsEmpty)
            {
                return false;
            }
        }

        return SampleCount > 0 && !reader.Rest.ContainsAnyExcept((byte)0);
    }
}
