namespace Anomaly.Mitigation.Persistence;

/// <summary>The state that an earlier run left in the database.</summary>
internal sealed class StoredBanState(IEnumerable<(string Kind, string Body)> rows)
{
    private readonly ILookup<string, string> _bodies = rows.ToLookup(row => row.Kind, row => row.Body);

    /// <summary>The number of unreadable rows that <see cref="All"/> skipped.</summary>
    public int Damaged { get; private set; }

    public IReadOnlyList<T> All<T>()
        where T : class
    {
        var bodies = _bodies[typeof(T).Name].ToList();
        List<T> states = [.. bodies.Select(BanJson.Read<T>).OfType<T>()];
        Damaged += bodies.Count - states.Count;
        return states;
    }
}
