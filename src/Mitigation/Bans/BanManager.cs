using Anomaly.Core;
using Anomaly.Mitigation.Persistence;

namespace Anomaly.Mitigation.Bans;

/// <summary>
/// Decides which bans are active. It never waits: the script and BGP apply its decisions asynchronously.
/// </summary>
internal sealed class BanManager(BanPolicy policy, BanWriteBuffer writeBuffer, AuditTrail audit, TimeProvider time)
{
    private const string ByService = "service";

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Ban> _bans = [];
    private readonly ExemptionTracker _exemptions = new(writeBuffer, time);

    /// <summary>Raised under the manager's lock, so a handler may only wake its worker.</summary>
    public event Action? Changed;

    public BanPolicy Policy { get; private set; } = policy;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Ban> Active { get; private set; } = [];

    /// <summary>The bans to apply; none in a dry run.</summary>
    public IReadOnlyList<Ban> InForce => Policy.IsDryRun ? [] : Active;

    public void Process(Incident incident)
    {
        lock (_gate)
        {
            var now = time.GetUtcNow();
            if (!Policy.IsOn || !incident.Kind.IsFlood() || BanProposals.For(incident, Policy, now) is not { } proposal)
            {
                return;
            }

            _exemptions.Renew(incident.Id);
            if (incident.IsVouched)
            {
                Extend(proposal);
            }

            if (incident.State == IncidentState.Active && proposal.Until > now && !_exemptions.IsHeld(incident.Id))
            {
                Consider(proposal, incident);
            }
        }
    }

    /// <returns>Null if the ban was accepted.</returns>
    public BanRefusal? BanManually(Ban ban)
    {
        lock (_gate)
        {
            var refusal = Admit(ban);
            if (refusal is not null)
            {
                audit.Add(AuditAction.Refuse, ban, ban.By, refusal.Reason);
                return refusal;
            }

            audit.Add(AuditAction.Ban, ban, ban.By, ban.Reason);
            Put(ban);
            return null;
        }
    }

    /// <returns>The bans that were lifted. Their incidents get no new ban.</returns>
    public IReadOnlyList<Ban> UnbanManually(Prefix prefix, string by, string reason)
    {
        lock (_gate)
        {
            var lifted = Active.Where(ban => ban.Prefix == prefix).ToList();
            lifted.Select(ban => ban.IncidentId).OfType<string>().ToList().ForEach(_exemptions.Hold);
            lifted.ForEach(ban => Lift(ban, by, reason));
            return lifted;
        }
    }

    public void LiftExpired()
    {
        lock (_gate)
        {
            var now = time.GetUtcNow();
            foreach (var ban in Active.Where(ban => ban.Until <= now))
            {
                Lift(ban, ByService, ban.IncidentId is null ? "its time is up" : "the attack was quiet for --ban-time");
            }

            _exemptions.RemoveExpired();
        }
    }

    /// <summary>Lifts the bans that the new policy forbids.</summary>
    public void ApplyPolicy(BanPolicy changed)
    {
        lock (_gate)
        {
            Policy = changed;
            foreach (var ban in Active)
            {
                if (Policy.Check(ban) is { } refusal)
                {
                    Lift(ban, ByService, refusal.Reason);
                }
            }
        }
    }

    /// <summary>
    /// Loads the stored bans. If the database was down at the start, bans decided since then are kept.
    /// </summary>
    public void Restore(StoredBanState stored)
    {
        lock (_gate)
        {
            _exemptions.Restore(stored.All<Exemption>());
            foreach (var ban in Active.Where(ban => ban.IncidentId is { } id && _exemptions.IsHeld(id)))
            {
                Lift(ban, ByService, "it had been lifted by hand before the restart");
            }

            stored.All<Ban>().Where(ban => !writeBuffer.IsUnsaved<Ban>(ban.Id)).ToList().ForEach(Put);
            ApplyPolicy(Policy);
        }
    }

    /// <summary>
    /// Extends the incident's bans that overlap its current target, which may have widened or narrowed.
    /// </summary>
    private void Extend(Ban proposal)
    {
        var own = Active.Where(ban => ban.IncidentId == proposal.IncidentId && ban.Prefix.Overlaps(proposal.Prefix));
        foreach (var ban in own.Where(ban => ban.Until < proposal.Until))
        {
            Put(ban with { Until = proposal.Until });
        }
    }

    private void Consider(Ban proposal, Incident incident)
    {
        var existing = _bans.GetValueOrDefault(proposal.Id);
        var ban = existing?.AlsoMatching(proposal.Matches) ?? proposal;
        if (existing is not null && Policy.AnnouncementsOf(ban).SequenceEqual(Policy.AnnouncementsOf(existing)))
        {
            return;
        }

        var refusal = incident switch
        {
            { IsVouched: false } =>
                new BanRefusal(Guard.Unvouched, "its flows came from a sender that is not in --exporters"),
            { Doubt: { } doubt } => new BanRefusal(Guard.Doubt, $"the incident is in doubt: {doubt}"),
            _ => Admit(ban),
        };
        if (refusal is null)
        {
            audit.Add(existing is null ? AuditAction.Ban : AuditAction.Change, ban, ban.By, proposal.Reason);
            Put(ban);
        }
        else if (_exemptions.AddRefusal(incident.Id, refusal.Guard))
        {
            audit.Add(AuditAction.Refuse, ban, ban.By, refusal.Reason);
        }
    }

    private BanRefusal? Admit(Ban ban) => Policy.Admit(ban, Active.Where(other => other.Id != ban.Id));

    private void Put(Ban ban)
    {
        _bans[ban.Id] = ban;
        writeBuffer.Put(ban.Id, ban);
        Publish();
    }

    private void Lift(Ban ban, string by, string reason)
    {
        _bans.Remove(ban.Id);
        writeBuffer.Remove<Ban>(ban.Id);
        audit.Add(AuditAction.Lift, ban, by, reason);
        Publish();
    }

    private void Publish()
    {
        Active = [.. _bans.Values.OrderBy(ban => ban.Since)];
        Changed?.Invoke();
    }
}
