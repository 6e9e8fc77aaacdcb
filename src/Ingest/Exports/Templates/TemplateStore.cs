namespace Anomaly.Ingest;

/// <summary>The templates of one observation domain. Times are milliseconds since 1970.</summary>
/// <remarks>
/// Two exporting processes on one host differ only in their source port, but one process may also change its port. So a
/// lookup prefers the template from the same port, and falls back to the latest one with that id.
/// </remarks>
internal sealed class TemplateStore(MemoryQuota memory)
{
    public const int MaxTemplates = 1024;

    /// <summary>Enough for a relay with a thousand routers that have 16 templates each.</summary>
    private const int MaxPortEntries = 16_384;

    private readonly Dictionary<ushort, ExportTemplate> _latest = [];
    private readonly Dictionary<int, PortEntry> _byPort = [];

    /// <summary>Rises when a template changes, but not when it is repeated.</summary>
    public long Revision { get; private set; }

    public bool IsFull => _latest.Count == MaxTemplates;

    /// <summary>
    /// The templates, ordered so that defining them again restores the same state. The latest come last, with port
    /// zero.
    /// </summary>
    public IEnumerable<(ushort Port, ExportTemplate Template, long LastUsed)> All => _byPort
        .Select(entry => (Port: (ushort)(entry.Key >>> 16), entry.Value.Template, entry.Value.LastUsed))
        .Where(entry => entry.Port != 0)
        .Concat(_latest.Values.Select(template => ((ushort)0, template, template.LastUsed)));

    public ExportTemplate? Find(ushort id, ushort port) =>
        _byPort.TryGetValue(KeyOf(id, port), out var own) ? own.Template : _latest.GetValueOrDefault(id);

    /// <summary>Finds a template, and postpones its expiry.</summary>
    public ExportTemplate? Use(ushort id, ushort port, long now)
    {
        var own = _byPort.GetValueOrDefault(KeyOf(id, port));
        var template = own?.Template ?? _latest.GetValueOrDefault(id);
        own?.LastUsed = Math.Max(own.LastUsed, now);
        template?.LastUsed = Math.Max(template.LastUsed, now);
        return template;
    }

    public bool IsDefinedBy(ushort id, ushort port) => _byPort.ContainsKey(KeyOf(id, port));

    /// <summary>Null when the store or the quota is full. Repeating a known template allocates nothing.</summary>
    public ExportTemplate? Define(ushort id, ushort port, bool isOptions, ReadOnlySpan<FieldSpecifier> fields, long now)
    {
        var known = Find(id, port);
        var latest = _latest.GetValueOrDefault(id);
        var template = known?.Matches(isOptions, fields) == true ? known : null;
        template ??= latest?.Matches(isOptions, fields) == true ? latest : null;
        if (template is null)
        {
            if ((latest is null && IsFull) || !TryTake(ExportTemplate.BytesFor(fields.Length), id, port))
            {
                RemoveForPort(KeyOf(id, port));
                return null;
            }

            template = new ExportTemplate(id, isOptions, fields);
        }

        Revision += template == known ? 0 : 1;
        if (template != _latest.GetValueOrDefault(id) && (latest is not null || !IsFull))
        {
            template.References++;
            RemoveLatest(id);
            _latest[id] = template;
        }

        SetForPort(template, port);
        return Use(id, port, now);
    }

    public void Remove(ushort id, ushort port)
    {
        Revision += Find(id, port) is null ? 0 : 1;
        RemoveLatest(id);
        RemoveForPort(KeyOf(id, port));
    }

    public void RemoveUnusedSince(long time)
    {
        var count = _latest.Count + _byPort.Count;
        foreach (var (key, _) in _byPort.Where(entry => entry.Value.LastUsed < time))
        {
            RemoveForPort(key);
        }

        foreach (var (id, _) in _latest.Where(entry => entry.Value.LastUsed < time))
        {
            RemoveLatest(id);
        }

        if (_latest.Count + _byPort.Count < count)
        {
            Revision++;
            _latest.TrimExcess();
            _byPort.TrimExcess();
        }
    }

    private static int KeyOf(ushort id, ushort port) => (port << 16) | id;

    // The template that is replaced must go even if the new one does not fit: it would misread the next records.
    private bool TryTake(int bytes, ushort id, ushort port)
    {
        if (bytes > memory.Free)
        {
            Remove(id, port);
        }

        return memory.TryTake(bytes);
    }

    private void SetForPort(ExportTemplate template, ushort port)
    {
        if (_byPort.TryGetValue(KeyOf(template.Id, port), out var own))
        {
            template.References++;
            Release(own.Template);
            own.Template = template;
            return;
        }

        // Entries of unused source ports accumulate.
        if (_byPort.Count == MaxPortEntries)
        {
            foreach (var (key, _) in _byPort.OrderBy(entry => entry.Value.LastUsed).Take(MaxPortEntries / 4))
            {
                RemoveForPort(key);
            }
        }

        if (!memory.TryTake(MemoryQuota.EntryBytes))
        {
            return;
        }

        template.References++;
        _byPort[KeyOf(template.Id, port)] = new PortEntry { Template = template };
    }

    private void RemoveLatest(ushort id)
    {
        _latest.Remove(id, out var template);
        Release(template);
    }

    private void RemoveForPort(int key)
    {
        if (_byPort.Remove(key, out var entry))
        {
            memory.Return(MemoryQuota.EntryBytes);
            Release(entry.Template);
        }
    }

    private void Release(ExportTemplate? template)
    {
        if (template is not null && --template.References == 0)
        {
            memory.Return(ExportTemplate.BytesFor(template.Layout.Fields.Length));
        }
    }

    private sealed class PortEntry
    {
        public required ExportTemplate Template { get; set; }

        public long LastUsed { get; set; }
    }
}
