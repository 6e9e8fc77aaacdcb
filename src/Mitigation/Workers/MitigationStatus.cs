using Anomaly.Core;
using Anomaly.Mitigation.Bans;
using Anomaly.Mitigation.Persistence;

namespace Anomaly.Mitigation.Workers;

/// <summary>Reports the state and the problems of mitigation in /api/v1/status.</summary>
internal sealed class MitigationStatus(
    BanManager banManager, BanWriteBuffer writeBuffer, IEnumerable<IBanOutput> outputs) : IStatusSource
{
    public IEnumerable<(string Key, object? Value)> Status()
    {
        var status = new Dictionary<string, object>
        {
            ["mode"] = WireName.Of(banManager.Policy.Mode),
            ["dry_run"] = banManager.Policy.IsDryRun,
            ["bans"] = banManager.Active.Count,
            ["max_bans"] = banManager.Policy.MaxBans,
        };
        foreach (var output in outputs)
        {
            status[output.Name] = output.Status();
        }

        return [("mitigation", status)];
    }

    public IEnumerable<string> Problems() => OwnProblems().Concat(outputs.SelectMany(output => output.Problems()));

    private IEnumerable<string> OwnProblems()
    {
        var policy = banManager.Policy;
        if (policy is { IsOn: true, Networks: [] })
        {
            yield return "The notify script is never called, because --networks is empty; name your prefixes.";
        }

        if (policy.LoadOf(banManager.Active) >= policy.MaxBans)
        {
            yield return $"All {policy.MaxBans} bans are in use, and new ones are refused; raise --max-bans.";
        }

        if (writeBuffer.Lost > 0)
        {
            yield return
                $"{writeBuffer.Lost} ban updates were lost while the database was unavailable; see the log.";
        }
    }
}
