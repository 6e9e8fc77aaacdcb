namespace Anomaly.Core;

public enum PlotKind
{
    /// <summary>Lines over milliseconds since 1970.</summary>
    Time,

    /// <summary>Lines over the hours of a day.</summary>
    Day,

    Scatter,

    /// <summary>One bar for each of the names.</summary>
    Bars,
}

public enum CurveRole
{
    Observed,
    Expected,

    /// <summary>The latest of the observed points.</summary>
    Latest,
}

/// <summary>One data series of a <see cref="Plot"/>.</summary>
/// <param name="Values">One value for each x position or bar of the plot; null where there is none.</param>
public sealed record Curve(string Name, CurveRole Role, double?[] Values)
{
    public static Curve Of(string name, CurveRole role, IEnumerable<double> values) =>
        new(name, role, [.. values.Select(value => double.IsFinite(value) ? value : (double?)null)]);
}

/// <summary>The data of a chart. Its texts may contain user input, such as the name of a column.</summary>
public sealed record Plot(PlotKind Kind, string Title, Curve[] Curves)
{
    /// <summary>The x values, in ascending order. A bar chart uses <see cref="Names"/> instead.</summary>
    public double[] X { get; init; } = [];

    public string[] Names { get; init; } = [];

    public string? XLabel { get; init; }

    /// <summary>True when x is an index, so the axis should have ticks at whole numbers only.</summary>
    public bool HasCountedX { get; init; }

    public string Unit { get; init; } = "";

    /// <summary>The method votes when a value exceeds this.</summary>
    public double? Threshold { get; init; }
}
