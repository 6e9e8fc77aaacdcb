using Anomaly.Core;
using Anomaly.Detectors.Admire;
using Anomaly.Detectors.Admire.Traces;
using Anomaly.Ingest;

namespace Anomaly.Evaluation.Experiments.Admire;

/// <param name="Planted">The attackers that were simulated; none in the user's data.</param>
internal sealed record SubstituteTrace(Trace Trace, IReadOnlyList<Address> Planted);

/// <summary>Replaces the 15-minute traces that ADMIRE's authors took from each of nine years of one link.</summary>
internal static class ExperimentInputTraces
{
    private const int Count = 9;
    private const int FirstRecordsPerMinute = 4000;
    private const double YearlyGrowth = 1.25;

    /// <summary>The paper gives no bin width. Flow records cannot time packets much more precisely than 5 s.</summary>
    private static readonly BinWidth Bin = new(5000);

    private static readonly TimeSpan Length = TimeSpan.FromMinutes(15);

    /// <summary>Yields one trace at a time, because a trace keeps all its flows in memory.</summary>
    public static IEnumerable<SubstituteTrace> Of(ExperimentContext context) => context.Inputs is { } inputs
        ? Read(inputs, context)
        : Enumerable.Range(0, Count).Select(year => Simulate(year, context));

    private static SubstituteTrace Simulate(int year, ExperimentContext context)
    {
        var first = context.LinkOf(StableHash.Combine(context.Seed, (ulong)year), Length, FirstRecordsPerMinute);
        var records = (int)(first.RecordsPerMinute * Math.Pow(YearlyGrowth, year));
        var link = SmallAttackerScenario.OnLink(first with { RecordsPerMinute = records, Sampling = 1 });
        var trace = TraceOf(link.Flows(), link.Options.Start.ToUnixTimeMilliseconds());
        return new SubstituteTrace(trace, [.. link.Truth.Select(attack => attack.Source!.Value.First)]);
    }

    private static IEnumerable<SubstituteTrace> Read(InputSet inputs, ExperimentContext context)
    {
        var periods = new EarliestPeriodsSink(new BinWidth((long)Length.TotalMilliseconds), Count);
        inputs.Read(periods, context.Reading, context.Cancellation);
        if (periods.FlowsByStart.Count == 0)
        {
            throw new InputException("the experiment needs flows, and the input has none");
        }

        return periods.FlowsByStart.Select(period => new SubstituteTrace(TraceOf(period.Value, period.Key), []));
    }

    private static Trace TraceOf(IEnumerable<Flow> flows, long start) =>
        new(flows, start, Length, Bin, AdmireOptions.PaperLoose.PacketFloor);
}
