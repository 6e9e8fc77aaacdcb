namespace Anomaly.Core;

/// <summary>One direction of one conversation, as an exporter reported it.</summary>
public record struct Flow
{
    /// <summary>
    /// The largest packet or byte count of one flow (281 TB). Readers reject larger counts, so sums cannot overflow.
    /// </summary>
    public const long MaxCount = 1L << 48;

    /// <summary>Milliseconds since 1970, UTC.</summary>
    public long Start { get; set; }

    /// <summary>Milliseconds since 1970, UTC; never before <see cref="Start"/>.</summary>
    public long End { get; set; }

    public Address Source { get; set; }

    public Address Destination { get; set; }

    /// <summary>The reporting router; unspecified when the input does not say.</summary>
    public Address Exporter { get; set; }

    /// <summary>
    /// Already multiplied by <see cref="Sampling"/>; zero without <see cref="FlowTraits.HasPackets"/>.
    /// </summary>
    public long Packets { get; set; }

    /// <summary>Already multiplied by <see cref="Sampling"/>; zero without <see cref="FlowTraits.HasBytes"/>.</summary>
    public long Bytes { get; set; }

    /// <summary>Zero when unknown.</summary>
    public uint SourceAs { get; set; }

    /// <summary>Zero when unknown.</summary>
    public uint DestinationAs { get; set; }

    /// <summary>The N of 1:N packet sampling at the exporter; at least 1.</summary>
    public uint Sampling { get; set; }

    /// <summary>The SNMP index of the interface through which it entered the exporter; zero when unknown.</summary>
    public uint InputInterface { get; set; }

    /// <summary>The SNMP index of the interface through which it left; zero when unknown or when it did not.</summary>
    public uint OutputInterface { get; set; }

    public ushort SourcePort { get; set; }

    /// <summary>For ICMP, type × 256 + code, as in NetFlow.</summary>
    public ushort DestinationPort { get; set; }

    /// <summary>The IANA number; zero when unknown.</summary>
    public byte Protocol { get; set; }

    /// <summary>Every flag seen on any packet; none when unknown.</summary>
    public TcpControl TcpFlags { get; set; }

    public FlowTraits Traits { get; set; }

    /// <summary>Its exporter reports some packets that are also reported elsewhere, and copies may remain.</summary>
    internal bool MayBeCountedTwice { get; set; }

    public readonly bool Has(FlowTraits trait) => (Traits & trait) != 0;
}
