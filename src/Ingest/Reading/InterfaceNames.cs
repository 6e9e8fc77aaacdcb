using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>The names that exporters have announced for their interfaces.</summary>
internal sealed class InterfaceNames
{
    private const int MaxInterfaces = 1 << 17;
    private const int MaxPerExporter = 8192;

    private readonly Dictionary<Address, SortedDictionary<uint, InterfaceStatus>> _byExporter = [];
    private int _count;

    public void Set(Address exporter, InterfaceStatus named)
    {
        if (!_byExporter.TryGetValue(exporter, out var interfaces))
        {
            _byExporter[exporter] = interfaces = [];
        }

        if (interfaces.ContainsKey(named.Index))
        {
            interfaces[named.Index] = named;
        }
        else if (_count < MaxInterfaces && interfaces.Count < MaxPerExporter)
        {
            interfaces.Add(named.Index, named);
            _count++;
        }
    }

    /// <summary>By index. What the operator has configured replaces what the exporter has announced.</summary>
    public List<InterfaceStatus> Of(Address exporter, RouterDescription? configured)
    {
        var interfaces = new SortedDictionary<uint, InterfaceStatus>(_byExporter.GetValueOrDefault(exporter) ?? []);
        foreach (var given in configured?.Interfaces ?? [])
        {
            var announced = interfaces.GetValueOrDefault(given.Index);
            interfaces[given.Index] = given with
            {
                Name = given.Name ?? announced?.Name,
                Description = announced?.Description,
            };
        }

        return [.. interfaces.Values];
    }
}
