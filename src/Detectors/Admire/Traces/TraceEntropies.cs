namespace Anomaly.Detectors.Admire.Traces;

/// <summary>ADMIRE as the paper runs it: the subspaces and thresholds are those of the whole trace.</summary>
public sealed class TraceEntropies
{
    private readonly Trace _trace;
    private readonly AdmireOptions _options;
    private readonly SketchLayout _layout;
    private readonly float[][] _series;

    public TraceEntropies(Trace trace, AdmireOptions options)
    {
        _trace = trace;
        _options = options;
        _layout = new SketchLayout(options);
        var cells = new CellEntropies(_layout);
        _series = Array.ConvertAll(trace.Bins, bin => cells.Measure(bin));
    }

    /// <summary>The N that the running detector would settle on for bins like these.</summary>
    public static int SubTrafficsFor(Trace trace)
    {
        var size = new SubTrafficCountSelector(new AdmireOptions { WindowBins = trace.Bins.Length });
        Array.ForEach(trace.Bins, bin => size.Count(bin));
        return size.Best;
    }

    public TraceVotes Vote(AdmireVariant variant, double theta) =>
        new(_trace, _series, SketchModel.OfEntropies(_series, variant, _options with { Theta = theta }), _layout);
}
