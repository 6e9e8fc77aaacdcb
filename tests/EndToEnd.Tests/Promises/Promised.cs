using System.Text.Json;

namespace Anomaly.EndToEnd.Tests.Promises;

/// <summary>A list of what users may rely on, one thing a line. A line may be added, and never removed.</summary>
internal sealed class Promised(string name)
{
    private readonly string _path = Repository.PathOf($"tests/EndToEnd.Tests/Promises/{name}.txt");

    /// <summary>Each key's path, and the type of its value unless that is null.</summary>
    public static IEnumerable<string> ShapeOf(JsonElement json, string path) => json.ValueKind switch
    {
        // What stands in the evidence is up to each method.
        JsonValueKind.Object when path.EndsWith(".evidence", StringComparison.Ordinal) => [path],
        JsonValueKind.Object => json.EnumerateObject().SelectMany(key => ShapeOf(key.Value, $"{path}.{key.Name}")),
        JsonValueKind.Array => json.EnumerateArray().SelectMany(item => ShapeOf(item, $"{path}[]")).Prepend(path),
        JsonValueKind.Null => [path],
        JsonValueKind.True or JsonValueKind.False => [path, $"{path}: boolean"],
        var kind => [path, $"{path}: {kind.ToString().ToLowerInvariant()}"],
    };

    /// <summary>For a surface that is seen whole, so that anything new on it must be promised too.</summary>
    public void AssertSameAs(IEnumerable<string> present)
    {
        string[] lines = [.. present];
        AssertKeptBy(lines);
        var unlisted = string.Join('\n', lines.Except(File.ReadLines(_path)));
        Assert.True(unlisted == "", $"Run with ADD_PROMISES=1 to add to {name}.txt:\n{unlisted}");
    }

    public void AssertKeptBy(IReadOnlyCollection<string> present)
    {
        if (Environment.GetEnvironmentVariable("ADD_PROMISES") == "1")
        {
            File.WriteAllLines(_path, [.. File.ReadAllLines(_path).Union(present).Order(StringComparer.Ordinal)]);
        }

        var broken = string.Join('\n', File.ReadLines(_path).Except(present));
        Assert.NotEmpty(File.ReadLines(_path));
        Assert.True(broken == "", $"Users rely on these, which are gone:\n{broken}");
    }
}
