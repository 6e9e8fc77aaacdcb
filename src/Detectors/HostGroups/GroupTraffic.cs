using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.HostGroups;

/// <summary>One group's aggregated records of one bin, with its baselines.</summary>
internal sealed class GroupTraffic : IDisposable
{
    private readonly AggregatedRecords[] _views;

    public GroupTraffic(IEnumerable<GroupSample> samples, RuleContext context, BaselineLookup baselines)
    {
        (Context, Baselines) = (context, baselines);
        _views = Array.ConvertAll(Enum.GetValues<GroupView>(), view => new AggregatedRecords(
            samples.FirstOrDefault(sample => sample.Key.View == view)
                ?? new GroupSample(
                    new GroupSampleKey(Group: 0, view, context.From, context.To), new(), Strata: null, Quota: 0),
            context.Input));
    }

    public RuleContext Context { get; }

    public BaselineLookup Baselines { get; }

    public AggregatedRecords ToHosts => _views[(int)GroupView.ToHosts];

    public AggregatedRecords FromHosts => _views[(int)GroupView.FromHosts];

    public AggregatedRecords ToRegions => _views[(int)GroupView.ToRegions];

    public AggregatedRecords ToPorts => _views[(int)GroupView.ToPorts];

    /// <param name="target">A host or a block of this group.</param>
    public TargetTraffic Of(Prefix target) => new CountedTraffic(target, Context, Baselines, ToHosts, FromHosts);

    /// <summary>What a region sends is in other groups, so here its replies are not visible.</summary>
    /// <param name="target">A region of this group, or one of its subregions.</param>
    public TargetTraffic OfRegion(Prefix target) => new CountedTraffic(
        target, Context with { Input = Context.Input with { ReplyShare = 0 } }, Baselines, ToRegions, sent: null);

    public void Dispose() => Array.ForEach(_views, view => view.Dispose());

    private sealed class CountedTraffic(
        Prefix target,
        RuleContext context,
        BaselineLookup baselines,
        AggregatedRecords received,
        AggregatedRecords? sent)
        : TargetTraffic(target, context, baselines.Of(target))
    {
        public override FlowSet Received(params ReadOnlySpan<TrafficClass> classes) =>
            received.FlowsOf(Target, classes);

        public override FlowSet Sent(params ReadOnlySpan<TrafficClass> classes) =>
            sent?.FlowsOf(Target, classes) ?? FlowSet.Empty;

        public override double SentPerKeptRecord(TrafficClass trafficClass) =>
            sent?.ThinningOf(Target.First, trafficClass) ?? 1;

        public override Tally TallyOf(TrafficClass trafficClass, bool isSent) =>
            (isSent ? sent : received)?.TallyOf(Target, trafficClass) ?? default;
    }
}
