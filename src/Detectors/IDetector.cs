using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors;

/// <summary>A detection method. It names suspects generously; the diagnosis decides.</summary>
public interface IDetector : IPersistent
{
    /// <summary>Called once, with the first bins of the input, which are then judged like any others.</summary>
    void Train(IReadOnlyList<BinSketch> warmUp);

    /// <summary>Judges the next bin from the past alone, then learns from it if it is complete.</summary>
    IReadOnlyList<Suspect> Judge(BinSketch bin);

    /// <summary>For the operator. It changes nothing.</summary>
    MethodView Show();
}
