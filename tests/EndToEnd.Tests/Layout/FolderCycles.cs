namespace Anomaly.EndToEnd.Tests;

/// <summary>
/// Finds cycles among the children of each folder. A subfolder counts with everything below it, and the files that lie
/// directly in the folder count as one more child.
/// </summary>
internal static class FolderCycles
{
    /// <returns>One example for each dependency that is part of a cycle.</returns>
    public static List<SourceReference> In(IEnumerable<SourceReference> references)
    {
        var edges = references
            .Select(reference => (Folders: SiblingsOf(reference), Example: reference))
            .Where(edge => edge.Folders.From != edge.Folders.To)
            .DistinctBy(edge => edge.Folders)
            .ToList();
        var usedBy = edges.ToLookup(edge => edge.Folders.From, edge => edge.Folders.To);
        return
        [
            .. from edge in edges
               where ReachableFrom(edge.Folders.To, usedBy).Contains(edge.Folders.From)
               select edge.Example,
        ];
    }

    /// <summary>The two children of the deepest folder that holds both files.</summary>
    private static (string From, string To) SiblingsOf(SourceReference reference)
    {
        string[] from = [.. reference.From.Split('/')[..^1], "*.cs"];
        string[] to = [.. reference.To.Split('/')[..^1], "*.cs"];
        var depth = from.AsSpan().CommonPrefixLength(to) + 1;
        return (string.Join('/', from.Take(depth)), string.Join('/', to.Take(depth)));
    }

    private static HashSet<string> ReachableFrom(string start, ILookup<string, string> usedBy)
    {
        HashSet<string> reached = [start];
        var waiting = new Stack<string>(reached);
        while (waiting.TryPop(out var folder))
        {
            foreach (var next in usedBy[folder].Where(reached.Add))
            {
                waiting.Push(next);
            }
        }

        return reached;
    }
}
