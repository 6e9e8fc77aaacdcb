namespace Anomaly.Ingest;

/// <summary>The keys of a tool's JSON objects, by what they hold.</summary>
internal sealed class JsonKeys
{
    private readonly TableColumn[][] _columns;

    /// <param name="namesByRole">Alternative keys, the preferred one first.</param>
    /// <param name="otherNames">Keys that the format reads itself.</param>
    public JsonKeys(Dictionary<ColumnRole, string[]> namesByRole, params string[] otherNames)
    {
        Names = [.. namesByRole.Values.SelectMany(names => names).Union(otherNames)];
        _columns = Array.ConvertAll(
            Enum.GetValues<ColumnRole>(), role => Array.ConvertAll(namesByRole.GetValueOrDefault(role, []), Named));
    }

    public string[] Names { get; }

    public TableColumn[] this[ColumnRole role] => _columns[(int)role];

    public TableColumn Named(string name) => TableColumn.Find(Names, name);

    /// <summary>The first of the role's keys that this object has.</summary>
    public TableColumn FirstPresent(in RowCells cells, ColumnRole role)
    {
        foreach (var column in this[role])
        {
            if (cells.Has(column))
            {
                return column;
            }
        }

        return this[role] is [var preferred, ..] ? preferred : new TableColumn("a key", -1);
    }

    /// <summary>As <see cref="FirstPresent"/>, but skips zeros, which tools write for unused keys.</summary>
    public TableColumn FirstSet(in RowCells cells, ColumnRole role)
    {
        foreach (var column in this[role])
        {
            if (cells.Text(column) is var text and not ("" or "0.0.0.0" or "::") && !UnsetTime.Matches(text))
            {
                return column;
            }
        }

        return FirstPresent(cells, role);
    }
}
