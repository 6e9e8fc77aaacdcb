using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;

namespace Anomaly.Detectors.Voting;

/// <summary>How many methods must agree on a finding, and for how long, before it is an incident.</summary>
/// <remarks>
/// <list type="bullet">
/// <item>Clear, or above a limit: one method, at once.</item>
/// <item>Faint: one method, and three consecutive bins; or two methods, and two bins.</item>
/// <item>A trace: `hosts` and another method, and three consecutive bins; two for a scan.</item>
/// </list>
/// An open incident continues with any finding, and needs no votes.
/// </remarks>
internal static class VotingPolicy
{
    private const int BinsAlone = 3;
    private const int BinsInAgreement = 2;

    /// <returns>The finding with its votes. It has none if they are too few to open an incident.</returns>
    public static Finding Apply(Finding finding, IEnumerable<Vote> cast)
    {
        Vote[] votes = [.. cast];
        var methods = votes.Select(vote => vote.Method).ToHashSet();
        var bins = finding.Strength switch
        {
            >= Strength.Clear => 1,
            Strength.Faint when methods.Count > 1 => BinsInAgreement,
            Strength.Trace when finding.What.Kind.IsScan() => BinsInAgreement,
            _ => BinsAlone,
        };
        var isAgreed = finding.Measured is not null && methods.Count > 1 && methods.Contains(HostsMethodName.Name);
        return finding with
        {
            Votes = finding.Strength > Strength.Trace || isAgreed ? votes : [],
            BinsToConfirm = Math.Max(finding.BinsToConfirm, bins),
        };
    }

    /// <summary>Explains to the operator why a finding is or is not reported.</summary>
    public static string Explain(Finding voted)
    {
        var methods = string.Join(", ", voted.Votes.Select(vote => vote.Method).Distinct());
        var strength = voted.IsOverLimit ? "above a limit" : voted.Strength switch
        {
            Strength.Trace => "a trace",
            Strength.Faint => "faint",
            _ => "clear",
        };
        var bins = voted.BinsToConfirm == 1 ? "at once" : $"after {voted.BinsToConfirm} consecutive bins";
        if (voted.Votes.Count > 0)
        {
            return $"yes: {strength}, with the votes of {methods}; it is reported {bins}";
        }

        return voted.Strength == Strength.Trace
            ? "no: a trace, which opens an incident only if hosts and another method agree"
            : $"no: {strength}, but no method voted for it";
    }
}
