using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>The names that exporters have announced for their interfaces.</summary>
internal sealed class InterfaceNames
{
    private readonly SenderQuotaTable<(Address Exporter, uint Index), InterfaceStatus> _names =
        new(SenderQuota.InterfaceNames);

    /// <param name="now">Milliseconds since 1970.</param>
    public void Set(Address exporter, InterfaceStatus named, long now)
    {
        var key = (exporter, named.Index);
        if (_names.TryUse(key, now, out var known) && known == named)
        {
            return;
        }

        _names.Remove(key);
        if (_names.TryMakeRoom(exporter, now))
        {
            _names.Add(exporter, key, named, now);
        }
    }

    /// <summary>By index. What the operator has configured replaces what the exporter has announced.</summary>
    public List<InterfaceStatus> Of(Address exporter, RouterDescription? configured)
    {
        var interfaces = _names.ValuesOf(exporter).ToDictionary(named => named.Index);
        foreach (var given in configured?.Interfaces ?? [])
        {
            var announced = interfaces.GetValueOrDefault(given.Index);
            interfaces[given.Index] = given with
            {
                Name = given.Name ?? announced?.Name,
                Description = announced?.Description,
            };
        }

        return [.. interfaces.Values.OrderBy(named => named.Index)];
    }
}
