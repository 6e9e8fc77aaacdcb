using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Notices from the packet count that a 32-bit byte counter has wrapped.</summary>
internal static class WrappedByteCounter
{
    /// <summary>Fewer packets cannot fill the counter, even as jumbo frames.</summary>
    public const long MinPackets = Range / 9216;

    private const long Range = 1L << 32;
    private const long SmallestPacket = 20;
    private const long FullFrame = 1518;

    /// <summary>Adds the fewest wraps that give a possible packet size. Warns if there may be a wrap.</summary>
    public static void Correct(ref Flow flow, ExporterWarnings warnings)
    {
        var (packets, bytes) = (flow.Packets / flow.Sampling, flow.Bytes / flow.Sampling);

        // Zero bytes are a counter that the exporter does not fill in.
        if (packets is < MinPackets or > Flow.MaxCount || bytes == 0)
        {
            return;
        }

        var wraps = Math.Max(0, (packets * SmallestPacket) - bytes + Range - 1) / Range;
        flow.Bytes = SamplingScaler.Multiply((ulong)(bytes + (wraps * Range)), flow.Sampling);
        var mayHaveWrapped = wraps > 0 || bytes + Range <= packets * FullFrame;
        if (mayHaveWrapped && warnings.IsDue(FileProblem.WrappedCounter, flow.Exporter))
        {
            warnings.Warn(
                FileProblem.WrappedCounter,
                flow.Exporter,
                $"sends flows so large that their 32-bit byte counter {(wraps > 0 ? "has" : "may have")} wrapped, so "
                + "their bytes may be too low; use 64-bit counters, sampling or a shorter active timeout");
        }
    }
}
