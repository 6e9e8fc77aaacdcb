using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors;

/// <summary>
/// A detection method. It may report many suspects, because the diagnosis decides which become incidents.
/// </summary>
public interface IDetector : IPersistent
{
    /// <summary>Called once, with the first bins of the input. Those bins are then evaluated like any others.</summary>
    void Train(IReadOnlyList<BinSketch> warmUp);

    /// <summary>
    /// Evaluates the next bin against earlier bins only, then updates the model if the bin is complete.
    /// </summary>
    IReadOnlyList<Suspect> Judge(BinSketch bin);

    /// <summary>Returns the method's current state for display, without changing it.</summary>
    MethodView Show();
}
