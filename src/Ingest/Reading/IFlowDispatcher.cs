using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Decides for each flow which batch it goes to.</summary>
internal interface IFlowDispatcher
{
    /// <param name="observedAt">One for each flow.</param>
    void Route(ReadOnlySpan<Flow> flows, ReadOnlySpan<ObservedAt> observedAt);
}
