namespace Anomaly.Detectors.Admire;

/// <summary>Step 4 of ADMIRE for one kind of series: a PCA for each sub-traffic of every hash function.</summary>
internal sealed class SketchModel
{
    private readonly SketchLayout _layout;
    private readonly SubTrafficModel[] _models;

    /// <param name="columnsOf">Where a sub-traffic's dimensions are among each bin's values.</param>
    public SketchModel(IReadOnlyList<float[]> past, Func<int, Range> columnsOf, AdmireOptions options)
    {
        _layout = new SketchLayout(options);
        var subTraffics = Enumerable.Range(0, _layout.SubTrafficCount);
        _models = [.. subTraffics.Select(subTraffic => new SubTrafficModel(past, columnsOf(subTraffic), options))];
    }

    public static SketchModel OfEntropies(IReadOnlyList<float[]> past, AdmireVariant variant, AdmireOptions options)
    {
        var layout = new SketchLayout(options);
        return new SketchModel(past, subTraffic => layout.ColumnsOf(subTraffic, variant), options);
    }

    public ListedSubTraffics Evaluate(float[] bin) =>
        new(_layout, Array.ConvertAll(_models, model => model.ResidualOf(bin)));
}

/// <summary>The M lists of one bin: the sub-traffics that left their normal subspace.</summary>
internal sealed class ListedSubTraffics(SketchLayout layout, double[] residuals)
{
    /// <summary>
    /// Each sub-traffic's SPE divided by its threshold. A sub-traffic is listed when this is above 1.
    /// </summary>
    public double[] Residuals => residuals;

    /// <summary>Step 5: how many lists hold the address that has these cells.</summary>
    public int CountListsWith(ReadOnlySpan<ushort> cells)
    {
        var lists = 0;
        foreach (var cell in cells)
        {
            lists += residuals[layout.SubTrafficOf(cell)] > 1 ? 1 : 0;
        }

        return lists;
    }
}
