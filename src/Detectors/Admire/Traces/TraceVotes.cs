using Anomaly.Core;

namespace Anomaly.Detectors.Admire.Traces;

/// <summary>
/// For each source of a trace, its highest number of votes (lists that held it) in any bin in which it sent traffic.
/// </summary>
public sealed class TraceVotes
{
    private readonly Dictionary<Address, int> _votes = [];

    /// <param name="series">Each bin's values, which the model was fitted to.</param>
    internal TraceVotes(Trace trace, float[][] series, SketchModel model, SketchLayout layout)
    {
        Span<ushort> cells = stackalloc ushort[layout.Hashes];
        for (var bin = 0; bin < series.Length; bin++)
        {
            var lists = model.Evaluate(series[bin]);
            foreach (var source in trace.Senders[bin])
            {
                layout.FindCells(source, SketchLayout.SourceSide, cells);
                _votes[source] = Math.Max(_votes.GetValueOrDefault(source), lists.CountListsWith(cells));
            }
        }
    }

    public IReadOnlySet<Address> AtLeast(int votes) =>
        _votes.Where(source => source.Value >= votes).Select(source => source.Key).ToHashSet();
}
