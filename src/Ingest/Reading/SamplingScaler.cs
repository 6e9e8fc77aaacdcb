using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// Applies sampling rates. A result that would overflow saturates, so the plausibility check rejects it.
/// </summary>
internal static class SamplingScaler
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Multiply(ulong count, uint rate) =>
        count <= int.MaxValue ? (long)count * rate : Replace(count, 1, rate);

    /// <summary>Sets the counts that are known, scaled to the flow's sampling rate.</summary>
    /// <param name="appliedRate">The rate by which the counts are already multiplied.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetCounts(this ref Flow flow, ulong? packets, ulong? bytes, uint appliedRate = 1)
    {
        flow.Packets = Rescale(packets ?? 0, appliedRate, flow.Sampling);
        flow.Bytes = Rescale(bytes ?? 0, appliedRate, flow.Sampling);
        flow.Traits |= packets is null ? FlowTraits.None : FlowTraits.HasPackets;
        flow.Traits |= bytes is null ? FlowTraits.None : FlowTraits.HasBytes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Rescale(ulong count, uint oldRate, uint newRate) =>
        oldRate == newRate && count <= long.MaxValue ? (long)count : Replace(count, oldRate, newRate);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long Replace(ulong count, uint oldRate, uint newRate) =>
        long.CreateSaturating((UInt128)count * newRate / oldRate);
}
