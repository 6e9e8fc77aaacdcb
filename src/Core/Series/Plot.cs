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

/// <param name="Values">One for each place of the plot; null where there is none.</param>
public sealed record Curve(string Name, CurveRole Role, double?[] Values)
{
    public static Curve Of(string name, CurveRole role, IEnumerable<double> values) =>
        new(name, role, [.. values.Select(value => double.IsFinite(value) ? value : (double?)null)]);
}

/// <summary>The numbers of a chart. Its texts may hold a user's, such as the name of a column.</summary>
public sealed record Plot(PlotKind Kind, string Title, Curve[] Curves)
{
    /// <summary>Rising. Bars have <see cref="Names"/> instead.</summary>
    public double[] X { get; init; } = [];

    public string[] Names { get; init; } = [];

    public string? XLabel { get; init; }

    /// <summary>Whether x numbers things, so that ticks between whole numbers mean nothing.</summary>
    public bool HasCountedX { get; init; }

    public string Unit { get; init; } = "";

    /// <summary>A value beyond this is a vote.</summary>
    public double? Threshold { get; init; }
}
