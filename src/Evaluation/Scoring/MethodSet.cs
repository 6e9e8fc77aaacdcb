namespace Anomaly.Evaluation.Scoring;

/// <summary>A combination of methods whose votes go to one incident engine.</summary>
internal sealed record MethodSet(string Name, IReadOnlyList<string> Methods)
{
    public static MethodSet Together(IReadOnlyList<string> methods) =>
        new(methods is [var only] ? only : "all", methods);

    /// <summary>All methods, each method alone, and all but one for each method. Duplicates are removed.</summary>
    public static IReadOnlyList<MethodSet> Comparing(IReadOnlyList<string> methods)
    {
        MethodSet[] methodSets =
        [
            Together(methods),
            .. methods.Select(method => new MethodSet(method, [method])),
            .. methods.Select(method => new MethodSet($"all but {method}", [.. methods.Except([method])])),
        ];
        return
        [
            .. methodSets.Where(methodSet => methodSet.Methods.Count > 0)
                .DistinctBy(methodSet => string.Join(',', methodSet.Methods)),
        ];
    }
}
