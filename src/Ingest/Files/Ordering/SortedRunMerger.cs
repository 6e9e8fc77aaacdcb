using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Merges the sorted runs of a spill file. For equal start times, the earlier run comes first.</summary>
internal static class SortedRunMerger
{
    private const int MaxFlowsPerRead = 2048;

    /// <param name="memory">Divided among the runs as their read buffers.</param>
    public static void Merge(SpillFile file, IReadOnlyList<long> runEnds, Flow[] memory, OrderedBatchWriter output)
    {
        var share = Math.Clamp(memory.Length / runEnds.Count, 1, MaxFlowsPerRead);
        var buffers = memory.Length >= runEnds.Count ? memory : new Flow[runEnds.Count];
        var waiting = new PriorityQueue<SortedRun, (long Start, int Number)>();
        for (var number = 0; number < runEnds.Count; number++)
        {
            var first = number == 0 ? 0 : runEnds[number - 1];
            var buffer = new ArraySegment<Flow>(buffers, number * share, share);
            waiting.Enqueue(new SortedRun(file, first, runEnds[number], buffer), (long.MinValue, number));
        }

        // Runs of input that was nearly in order hardly overlap, so each is copied for as long as it has the earliest
        // flows.
        while (waiting.TryDequeue(out var run, out var rank))
        {
            var limit = long.MaxValue;
            if (waiting.TryPeek(out _, out var nextRank))
            {
                limit = rank.Number < nextRank.Number ? nextRank.Start + 1 : nextRank.Start;
            }

            if (run.CopyBefore(limit, output) is { } nextStart)
            {
                waiting.Enqueue(run, (nextStart, rank.Number));
            }
        }
    }

    private sealed class SortedRun(SpillFile file, long first, long end, ArraySegment<Flow> buffer)
    {
        private long _unread = first;
        private ArraySegment<Flow> _buffered = buffer[..0];

        /// <summary>Returns the start of the first flow that was held back, or null at the end of the run.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public long? CopyBefore(long limit, OrderedBatchWriter output)
        {
            do
            {
                var flows = _buffered.AsSpan();
                for (var index = 0; index < flows.Length; index++)
                {
                    if (flows[index].Start >= limit)
                    {
                        _buffered = _buffered[index..];
                        return flows[index].Start;
                    }

                    output.Add(flows[index]);
                }

                _buffered = buffer[..(int)Math.Min(buffer.Count, end - _unread)];
                file.Read(_unread, _buffered);
                _unread += _buffered.Count;
            }
            while (_buffered.Count > 0);

            return null;
        }
    }
}
