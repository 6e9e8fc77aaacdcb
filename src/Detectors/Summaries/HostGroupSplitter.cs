using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.Summaries;

/// <summary>Divides the records of one bin among the groups.</summary>
internal sealed class HostGroupSplitter(long start, long end)
{
    /// <summary>
    /// Regions use session traffic only as a reference for other traffic, so they get one session record in this many.
    /// </summary>
    private const int SessionsPerRegionRecord = 16;

    /// <summary>
    /// Records of one or two sampled data packets are half of a backbone's records. The source's group needs them only
    /// to see that the host replies, so it gets one in this many.
    /// </summary>
    public const int DataPerSourceRecord = 4;

    private readonly StratifiedSample?[] _samples =
        new StratifiedSample?[GroupAssignment.Groups * GroupAssignment.Views];

    /// <summary>Builds the group samples for a bin that has only the sample of the whole link.</summary>
    public static GroupSample[] Split(ReadOnlySpan<SampledFlow> sample, long start, long end)
    {
        var splitter = new HostGroupSplitter(start, end);
        foreach (ref readonly var each in sample)
        {
            var hash = FlowHash.OfRecord(FlowHash.OfTuple(each.Flow), each.Flow);
            splitter.Add(each.Flow, hash, (float)(each.Tally.Flows / each.Tally.SeenFlows), (int)each.Tally.SeenFlows);
        }

        return splitter.Close();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Flow flow, ulong recordHash, float weight, int copies = 1)
    {
        SampleOf(GroupAssignment.OfBlock(flow.Destination), GroupView.ToHosts).Add(flow, weight, copies);
        var trafficClass = TrafficClasses.Of(flow);
        var isSampledData = trafficClass == TrafficClass.Session && flow.Sampling > 1
            && flow.Packets <= 2 * flow.Sampling
            && flow.Bytes > ProbeClassifier.LargestPacket * flow.Packets;
        if (!isSampledData || recordHash % DataPerSourceRecord == 0)
        {
            SampleOf(GroupAssignment.OfBlock(flow.Source), GroupView.FromHosts)
                .Add(flow, isSampledData ? weight * DataPerSourceRecord : weight, copies);
        }

        if (!trafficClass.IsSession() || recordHash % SessionsPerRegionRecord == 0)
        {
            AddToWideViews(
                flow, trafficClass, trafficClass.IsSession() ? weight * SessionsPerRegionRecord : weight, copies);
        }
    }

    public GroupSample[] Close() => [.. _samples.OfType<StratifiedSample>().Select(sample => sample.Close())];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToWideViews(in Flow flow, TrafficClass trafficClass, float weight, int copies)
    {
        SampleOf(GroupAssignment.OfRegion(flow.Destination), GroupView.ToRegions).Add(flow, weight, copies);
        if (trafficClass is TrafficClass.Syn or TrafficClass.Udp
            && ProbeClassifier.SignOf(flow, trafficClass) == ProbeSign.Clear)
        {
            SampleOf(GroupAssignment.OfPort(flow.DestinationPort), GroupView.ToPorts).Add(flow, weight, copies);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private StratifiedSample SampleOf(int group, GroupView view) =>
        _samples[(group * GroupAssignment.Views) + (int)view] ??=
            new StratifiedSample(new GroupSampleKey(group, view, start, end));
}
