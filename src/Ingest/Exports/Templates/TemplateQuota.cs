namespace Anomaly.Ingest;

/// <summary>Limits the total number of templates over all domains, which the limit per domain does not.</summary>
internal sealed class TemplateQuota
{
    /// <summary>A template takes one entry for its domain, and one for each port that sent it.</summary>
    public const int MaxEntries = 131_072;

    private int _used;

    public bool TryTake()
    {
        if (_used == MaxEntries)
        {
            return false;
        }

        _used++;
        return true;
    }

    public void Return(int count) => _used -= count;

    public void Reset() => _used = 0;
}
