namespace Anomaly.Ingest;

/// <summary>Finds columns by name, ignoring letter case, spaces, underscores and hyphens.</summary>
internal static class LooseColumnMatcher
{
    /// <summary>Finds a column by its letters alone, so that "Src Bytes" and "src_bytes" are both "SrcBytes".</summary>
    public static TableColumn Find(string[] header, params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            var index = Array.FindIndex(header, cell => HaveSameLetters(cell, name));
            if (index >= 0)
            {
                return new TableColumn(header[index], index);
            }
        }

        return new TableColumn(names[0], -1);
    }

    private static bool HaveSameLetters(ReadOnlySpan<char> cell, ReadOnlySpan<char> name)
    {
        const string Gaps = " _-";
        while (cell.TrimStart(Gaps) is [var written, .. var restOfCell]
            && name.TrimStart(Gaps) is [var expected, .. var restOfName]
            && char.ToUpperInvariant(written) == char.ToUpperInvariant(expected))
        {
            cell = restOfCell;
            name = restOfName;
        }

        return cell.IsEmpty && name.IsEmpty;
    }
}
