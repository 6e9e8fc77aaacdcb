using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Reads the interfaces of an sFlow flow sample, and at which of them it was taken.</summary>
internal static class SflowInterfaceReader
{
    private const int SourceIndexBits = 24;
    private const int InterfaceBits = 30;

    /// <summary>The interface index that means the device itself.</summary>
    private const uint Internal = (1 << InterfaceBits) - 1;

    /// <summary>The kind of an output interface whose value is the reason for a discard.</summary>
    private const uint Discarded = 1;

    public static ObservedAt Read(ReadOnlySpan<byte> bytes, bool isExpanded, ref Flow flow)
    {
        var sample = new XdrReader(bytes);
        sample.SkipWords(1); // sequence number
        var source = ReadIndex(ref sample, isExpanded, SourceIndexBits, out _);
        sample.SkipWords(3); // rate, pool and drops
        flow.InputInterface = ReadIndex(ref sample, isExpanded, InterfaceBits, out _);
        flow.OutputInterface = ReadIndex(ref sample, isExpanded, InterfaceBits, out var outputKind);
        flow.Traits |= outputKind == Discarded ? FlowTraits.Dropped : FlowTraits.None;
        if (source == 0 || source == flow.InputInterface)
        {
            return source == 0 ? ObservedAt.Unknown : ObservedAt.Ingress;
        }

        return source == flow.OutputInterface ? ObservedAt.Egress : ObservedAt.Unknown;
    }

    // A kind other than zero says that the value is not an interface: a VLAN, a reason for a discard, a count of ports.
    private static uint ReadIndex(ref XdrReader sample, bool isExpanded, int valueBits, out uint kind)
    {
        var word = sample.ReadWord();
        (kind, var value) = isExpanded ? (word, sample.ReadWord()) : (word >> valueBits, word);
        return kind == 0 && value != Internal ? value : 0;
    }
}
