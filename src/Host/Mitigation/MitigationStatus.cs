using Anomaly.Core;
using Anomaly.Host.Mitigation.Bans;
using Anomaly.Host.Mitigation.Records;
using Anomaly.Host.Service;

namespace Anomaly.Host.Mitigation;

internal sealed class MitigationStatus(BanBook book, Ledger ledger, IEnumerable<IBanOutlet> outlets) : IStatusSource
{
    public IEnumerable<(string Key, object? Value)> Status()
    {
        var status = new Dictionary<string, object>
        {
            ["mode"] = WireName.Of(book.Policy.Mode),
            ["dry_run"] = book.Policy.IsDryRun,
            ["bans"] = book.Active.Count,
            ["max_bans"] = book.Policy.MaxBans,
        };
        foreach (var outlet in outlets)
        {
            status[outlet.Name] = outlet.Status();
        }

        return [("mitigation", status)];
    }

    public IEnumerable<string> Problems() => OwnProblems().Concat(outlets.SelectMany(outlet => outlet.Problems()));

    private IEnumerable<string> OwnProblems()
    {
        var policy = book.Policy;
        if (policy is { IsOn: true, Networks: [] })
        {
            yield return "The notify script is never called, because --networks is empty; name your prefixes.";
        }

        if (policy.LoadOf(book.Active) >= policy.MaxBans)
        {
            yield return $"All {policy.MaxBans} bans are in use, and new ones are refused; raise --max-bans.";
        }

        if (ledger.Lost > 0)
        {
            yield return $"{ledger.Lost} changes of bans were lost while the database was away; they are in the log.";
        }
    }
}
