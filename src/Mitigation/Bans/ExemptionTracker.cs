using Anomaly.Mitigation.Persistence;

namespace Anomaly.Mitigation.Bans;

/// <summary>Why an incident got no ban.</summary>
/// <param name="IsHeld">True if an operator lifted its ban.</param>
/// <param name="Guards">The checks whose refusal is already in the audit trail.</param>
internal sealed record Exemption(string IncidentId, bool IsHeld, IReadOnlyList<Guard> Guards, DateTimeOffset Heard);

/// <summary>Remembers refusals and manual unbans for as long as their incidents may be reported again.</summary>
internal sealed class ExemptionTracker(BanWriteBuffer writeBuffer, TimeProvider time)
{
    private const int MaxExemptions = 10_000;

    private static readonly TimeSpan Retention = TimeSpan.FromDays(7);
    private static readonly TimeSpan RenewedAfter = TimeSpan.FromHours(1);

    private readonly Dictionary<string, Exemption> _byIncident = [];

    public bool IsHeld(string incidentId) => _byIncident.GetValueOrDefault(incidentId) is { IsHeld: true };

    public void Hold(string incidentId) => Put(Of(incidentId) with { IsHeld = true });

    /// <returns>False if this guard has refused the incident before.</returns>
    public bool AddRefusal(string incidentId, Guard guard)
    {
        var known = Of(incidentId);
        if (known.Guards.Contains(guard))
        {
            return false;
        }

        Put(known with { Guards = [.. known.Guards, guard] });
        return true;
    }

    public void Renew(string incidentId)
    {
        if (_byIncident.TryGetValue(incidentId, out var known) && time.GetUtcNow() - known.Heard > RenewedAfter)
        {
            Put(known);
        }
    }

    public void Restore(IEnumerable<Exemption> stored)
    {
        foreach (var exemption in stored)
        {
            if (!_byIncident.TryAdd(exemption.IncidentId, exemption) && exemption.IsHeld)
            {
                Hold(exemption.IncidentId);
            }
        }
    }

    public void RemoveExpired()
    {
        var oldest = time.GetUtcNow() - Retention;
        _byIncident.Values.Where(each => each.Heard < oldest).ToList().ForEach(Forget);
    }

    private Exemption Of(string incidentId) =>
        _byIncident.GetValueOrDefault(incidentId) ?? new Exemption(incidentId, IsHeld: false, [], default);

    private void Put(Exemption exemption)
    {
        exemption = exemption with { Heard = time.GetUtcNow() };
        _byIncident[exemption.IncidentId] = exemption;
        writeBuffer.Put(exemption.IncidentId, exemption);
        if (_byIncident.Count > MaxExemptions
            && _byIncident.Values.MinBy(each => (each.IsHeld, each.Heard)) is { } least)
        {
            Forget(least);
        }
    }

    private void Forget(Exemption exemption)
    {
        _byIncident.Remove(exemption.IncidentId);
        writeBuffer.Remove<Exemption>(exemption.IncidentId);
    }
}
