using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.HostGroups;

/// <summary>
/// Finds traffic that looks like a flood in 80% of the warm-up but may be normal, such as unanswered logs or telemetry
/// from many devices. It becomes the baseline. Handshake packets, reflections and forged sources never do.
/// </summary>
internal sealed class SteadyTrafficFinder(int warmUpBins) : IPersistent
{
    private const double LeastShareOfBins = 0.8;

    private readonly Dictionary<Prefix, int> _binsByTarget = [];

    public static bool MayBeOrdinary(Finding finding) =>
        finding.What.Kind.IsFlood() && !finding.IsFromCountlessSenders && finding.Vectors.All(vector =>
        vector.Class is TrafficClass.Session or TrafficClass.Ack or TrafficClass.Udp
            or TrafficClass.Icmp or TrafficClass.OtherProtocol);

    /// <param name="binsLearned">The number of bins learned before this one.</param>
    /// <returns>In the last bin of the warm-up, the targets whose traffic counts as normal from now on.</returns>
    public Prefix[] Update(IEnumerable<Finding> findings, long binsLearned)
    {
        if (binsLearned >= warmUpBins)
        {
            return [];
        }

        foreach (var target in findings.Where(MayBeOrdinary).Select(each => each.What.Target!.Value).Distinct())
        {
            _binsByTarget[target] = _binsByTarget.GetValueOrDefault(target) + 1;
        }

        if (binsLearned < warmUpBins - 1)
        {
            return [];
        }

        Prefix[] usual =
            [.. _binsByTarget.Where(each => each.Value >= LeastShareOfBins * warmUpBins).Select(each => each.Key)];
        _binsByTarget.Clear();
        return usual;
    }

    public void Persist(IArchive archive) => archive.KeepAll("targets", _binsByTarget);
}
