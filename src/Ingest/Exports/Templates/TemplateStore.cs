namespace Anomaly.Ingest;

/// <summary>The templates of one observation domain.</summary>
/// <remarks>
/// Two exporting processes on one host differ only in their source port, but one process may also change its port. So a
/// lookup prefers the template from the same port, and falls back to the latest one with that id.
/// </remarks>
internal sealed class TemplateStore
{
    public const int MaxTemplates = 1024;

    private readonly Dictionary<ushort, ExportTemplate> _latest = [];
    private readonly Dictionary<int, ExportTemplate> _bySender = [];

    /// <summary>Rises when a template changes, but not when it is repeated.</summary>
    public long Revision { get; private set; }

    /// <summary>
    /// The templates, ordered so that defining them again restores the same state. The latest come last, with port
    /// zero.
    /// </summary>
    public IEnumerable<(ushort Port, ExportTemplate Template)> All => _bySender
        .Select(entry => (Port: (ushort)(entry.Key >>> 16), entry.Value))
        .Where(entry => entry.Port != 0)
        .Concat(_latest.Values.Select(template => ((ushort)0, template)));

    public ExportTemplate? Find(ushort id, ushort port) =>
        _bySender.TryGetValue(KeyOf(id, port), out var own) ? own : _latest.GetValueOrDefault(id);

    public bool IsDefinedBy(ushort id, ushort port) => _bySender.ContainsKey(KeyOf(id, port));

    /// <summary>Null when the store or the quota is full. Repeating a known template allocates nothing.</summary>
    public ExportTemplate? Define(
        ushort id, ushort port, bool isOptions, ReadOnlySpan<FieldSpecifier> fields, TemplateQuota quota)
    {
        if (!_latest.ContainsKey(id) && (_latest.Count == MaxTemplates || !quota.TryTake()))
        {
            return null;
        }

        var known = Find(id, port);
        var template = known?.Matches(isOptions, fields) == true ? known : new ExportTemplate(id, isOptions, fields);
        Revision += template == known ? 0 : 1;
        _latest[id] = template;

        // Entries of unused source ports accumulate. Active ones are added again by the next template refresh.
        if (_bySender.Count == 2 * MaxTemplates)
        {
            quota.Return(_bySender.Count);
            _bySender.Clear();
        }

        if (_bySender.ContainsKey(KeyOf(id, port)) || quota.TryTake())
        {
            _bySender[KeyOf(id, port)] = template;
        }

        return template;
    }

    public void Remove(ushort id, ushort port, TemplateQuota quota)
    {
        Revision += Find(id, port) is null ? 0 : 1;
        quota.Return(_latest.Remove(id) ? 1 : 0);
        quota.Return(_bySender.Remove(KeyOf(id, port)) ? 1 : 0);
    }

    private static int KeyOf(ushort id, ushort port) => (port << 16) | id;
}
