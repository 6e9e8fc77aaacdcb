using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Decides for each flow which batch it goes to.</summary>
internal interface IFlowRouter
{
    /// <param name="crossings">One for each flow; the default where the writer wants none.</param>
    void Route(ReadOnlySpan<Flow> flows, ReadOnlySpan<Crossing> crossings);
}
