using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.Summaries;

/// <summary>Hashes a 5-tuple to one of 1024 groups, and each group to a shard.</summary>
public static class FlowHash
{
    public const int Groups = 1024;

    /// <summary>Fixed, because each shard samples on its own: another number would give other samples.</summary>
    public const int Shards = 8;

    private const int GroupsPerShard = Groups / Shards;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong OfTuple(Address source, Address destination, int sourcePort, int destinationPort, int protocol)
    {
        // Independent products run in parallel in the CPU; one mixing round then spreads their sum.
        var service = ((ulong)(uint)protocol << 32) | ((ulong)(uint)sourcePort << 16) | (uint)destinationPort;
        var sum = (source.High * 0xA076_1D64_78BD_642F) + (source.Low * 0xE703_7ED1_A0B4_28DB)
            + (destination.High * 0x8EBC_6AF0_9C88_C6E3) + (destination.Low * 0x5899_65CC_7537_4CC3);
        return StableHash.Combine(sum, service);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong OfTuple(in Flow flow) =>
        OfTuple(flow.Source, flow.Destination, flow.SourcePort, flow.DestinationPort, flow.Protocol);

    /// <summary>A hash that distinguishes the records of one 5-tuple.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong OfRecord(ulong tupleHash, in Flow flow)
    {
        var marks = ((ulong)flow.Sampling << 16) | ((ulong)flow.TcpFlags << 8) | (ulong)flow.Traits;
        var networks = ((ulong)flow.SourceAs << 32) | flow.DestinationAs;
        var interfaces = ((ulong)flow.InputInterface << 32) | flow.OutputInterface;
        var sum = ((ulong)flow.Start * 0xA076_1D64_78BD_642F) + ((ulong)flow.End * 0xE703_7ED1_A0B4_28DB)
            + ((ulong)flow.Packets * 0x8EBC_6AF0_9C88_C6E3) + ((ulong)flow.Bytes * 0x5899_65CC_7537_4CC3)
            + (marks * 0x1D8E_4E27_C47D_124F) + (networks * 0xEB44_ACCA_B455_D165)
            + ((flow.Exporter.High ^ flow.Exporter.Low) * 0xC2B2_AE3D_27D4_EB4F)
            + (interfaces * 0x9E37_79B9_7F4A_7C15);
        return StableHash.Combine(tupleHash, sum);
    }

    public static int GroupOf(ulong tupleHash) => (int)(tupleHash % Groups);

    public static int ShardOf(ulong tupleHash) => (int)(tupleHash % Groups / GroupsPerShard);
}
