using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>
/// Makes a simulated record look like the recorded ones: the same exporter, and only the same fields.
/// </summary>
internal sealed class InjectedRecordAdapter(LinkSurvey survey, RecordedHosts hosts)
{
    private readonly Address _exporter = survey.MostCommon(flow => flow.Exporter);
    private readonly FlowTraits _counts = survey.MostCommon(flow => flow.Traits & FlowTraits.HasCounts);
    private readonly bool _hasFlags = survey.Sample.Any(flow => flow.TcpFlags != TcpControl.None);
    private readonly uint[] _ownAs = AsNumbersOf(survey, hosts.IsOwn);
    private readonly uint[] _remoteAs = AsNumbersOf(survey, address => !hosts.IsOwn(address));

    public Flow Apply(Flow flow) => flow with
    {
        Exporter = _exporter,
        Traits = _counts,
        Packets = _counts.HasFlag(FlowTraits.HasPackets) ? flow.Packets : 0,
        Bytes = _counts.HasFlag(FlowTraits.HasBytes) ? flow.Bytes : 0,
        TcpFlags = _hasFlags ? flow.TcpFlags : TcpControl.None,
        SourceAs = AsOf(flow.Source),
        DestinationAs = AsOf(flow.Destination),
    };

    private static uint[] AsNumbersOf(LinkSurvey survey, Func<Address, bool> isWanted) =>
    [
        .. survey.Sample.Where(flow => isWanted(flow.Source)).Select(flow => flow.SourceAs),
        .. survey.Sample.Where(flow => isWanted(flow.Destination)).Select(flow => flow.DestinationAs),
    ];

    private uint AsOf(Address address)
    {
        var numbers = hosts.IsOwn(address) ? _ownAs : _remoteAs;
        return numbers.Length == 0 ? 0 : numbers[Prefix.SubnetOf(address).First.Hash() % (ulong)numbers.Length];
    }
}
