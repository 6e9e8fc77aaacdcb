using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Probing;

/// <summary>How widely a source has probed with one protocol, over the period in which it stands out most.</summary>
/// <param name="Threshold">How many new targets make a scan in that period, on this link.</param>
/// <param name="Since">When the probing began.</param>
/// <param name="Earlier">The probes between then and this bin.</param>
/// <param name="Cover">The tightest prefix around the probed hosts.</param>
public sealed record FanOut(
    Address Source,
    byte Protocol,
    ProbeCounts Counts,
    double Threshold,
    long Since,
    Volume Earlier,
    Prefix? Cover);

/// <summary>Counts of a source's sampled flows. "New" means not probed by it in the last hour.</summary>
/// <param name="Targets">New pairs of host and port.</param>
/// <param name="Hosts">New hosts.</param>
/// <param name="Ports">New ports.</param>
/// <param name="Returns">Repeated probes of a pair that it last probed minutes ago.</param>
/// <param name="Probes">Probes, new or not.</param>
/// <param name="Blatant">Probes that are a lone SYN or carry flags that no stack sends.</param>
/// <param name="Others">Flows from it that are not probes.</param>
/// <param name="Answers">Flows to it, other than resets and ICMP.</param>
public record struct ProbeCounts(
    float Targets,
    float Hosts,
    float Ports,
    float Returns,
    float Probes,
    float Blatant,
    float Others,
    float Answers)
{
    /// <summary>These counts multiplied by a decay factor, plus the counts of a new bin.</summary>
    internal readonly ProbeCounts DecayedPlus(float decay, in ProbeCounts next) => new(
        (Targets * decay) + next.Targets,
        (Hosts * decay) + next.Hosts,
        (Ports * decay) + next.Ports,
        (Returns * decay) + next.Returns,
        (Probes * decay) + next.Probes,
        (Blatant * decay) + next.Blatant,
        (Others * decay) + next.Others,
        (Answers * decay) + next.Answers);
}
