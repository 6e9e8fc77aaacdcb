namespace Anomaly.Host.Settings;

/// <summary>Suggests the closest known name for a misspelled one.</summary>
internal static class SpellingSuggester
{
    private const int MaxEdits = 2;

    /// <returns>Null if none is close.</returns>
    public static string? Nearest(string word, IEnumerable<string> names) => names
        .Select(name => (Name: name, Edits: EditsBetween(word, name)))
        .Where(each => each.Edits <= Math.Min(MaxEdits, word.Length / 3))
        .OrderBy(each => each.Edits)
        .Select(each => each.Name)
        .FirstOrDefault();

    /// <summary>The Levenshtein distance, computed one table row at a time.</summary>
    private static int EditsBetween(string word, string name)
    {
        int[] row = [.. Enumerable.Range(0, name.Length + 1)];
        foreach (var letter in word)
        {
            var diagonal = row[0]++;
            for (var column = 1; column < row.Length; column++)
            {
                var byReplacing = diagonal + (letter == name[column - 1] ? 0 : 1);
                diagonal = row[column];
                row[column] = Math.Min(byReplacing, 1 + Math.Min(row[column], row[column - 1]));
            }
        }

        return row[^1];
    }
}
