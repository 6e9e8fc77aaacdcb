using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Incidents;
using Anomaly.Detectors.Series;

namespace Anomaly.Detectors.Voting;

/// <summary>Decides which suspects are events, for one kind of input.</summary>
internal interface IDiagnosis
{
    /// <summary>How long an event may pause and still be one incident.</summary>
    TimeSpan LongestPause { get; }

    void Train(IReadOnlyList<BinSketch> warmUp);

    IReadOnlyList<Finding> Diagnose(BinSketch bin, SuspectIndex suspects, IncidentTracker incidents);
}
