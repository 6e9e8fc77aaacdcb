namespace Anomaly.Ingest;

/// <summary>The name and index of a table column. The index is negative when the column is absent.</summary>
internal readonly record struct TableColumn(string Name, int Index)
{
    public bool Exists => Index >= 0;

    /// <summary>Finds the first of the names that the header has, in any letter case.</summary>
    public static TableColumn Find(string[] header, params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            var index = Array.FindIndex(header, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (index >= 0)
            {
                return new TableColumn(name, index);
            }
        }

        return new TableColumn(names[0], -1);
    }
}
