using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Cuts a record into equal pieces whose packets and bytes add up to its own.</summary>
internal static class FlowRecordSplitter
{
    public static Flow Of(in Flow flow, long piece, long pieces) => flow with
    {
        Start = flow.Start + Before(flow.End - flow.Start, piece, pieces),
        End = flow.Start + Before(flow.End - flow.Start, piece + 1, pieces),
        Packets = flow.Sampling * Within(flow.Packets / flow.Sampling, piece, pieces),
        Bytes = flow.Sampling * Within(flow.Bytes / flow.Sampling, piece, pieces),
    };

    private static long Before(long total, long piece, long pieces) => (long)((Int128)total * piece / pieces);

    private static long Within(long total, long piece, long pieces) =>
        Before(total, piece + 1, pieces) - Before(total, piece, pieces);
}
