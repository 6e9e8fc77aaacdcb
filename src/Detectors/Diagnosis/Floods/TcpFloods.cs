using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>Tells a flood of TCP packets from the parts of real connections that sampling shows.</summary>
internal static class TcpFloods
{
    private const int LargestTinyPacket = 64;
    private const TcpControl Closing = TcpControl.Fin | TcpControl.Ack;

    public static bool Includes(Surge surge) => surge.Shape switch
    {
        Shape.OddFlags => true,
        Shape.Syn => surge.Outgrows(1, Shape.Session, Shape.Ack),
        Shape.SynAck => surge.Outgrows(1, Shape.Session, Shape.Ack) && !surge.WasProvokedBy(Shape.Syn),
        Shape.Rst => surge.Outgrows(1, Shape.Session, Shape.Ack)
            && !surge.WasProvokedBy(Shape.Syn, Shape.Ack, Shape.OddFlags),
        Shape.Ack => surge.HasManyFlows
            && surge.Outgrows(5, Shape.Session, Shape.Syn)
            && !Conversation.Exists(surge.Bulk, surge.Sent(Shape.Session)),
        Shape.Session => surge.HasManyFlows && LacksHandshakes(surge) && !IsServed(surge),
        _ => false,
    };

    /// <summary>A tool sends the same flags in every flow. Where flags are unknown, its flows are still tiny.</summary>
    private static bool LacksHandshakes(Surge surge)
    {
        // Sampled downloads lack their handshakes too, so flows from a server tell only when they are whole.
        var flows = surge.Flows;
        var telling = flows.ShareWhere((in flow) => flow.Flow.Protocol == IpProtocol.Tcp
            && (!Services.IsServer(flow.Flow.SourcePort) || IsWholeAndShort(flow.Flow)));
        var (flags, withFlags) = flows.TallyBy((in flow) => flow.Flow.TcpFlags).MaxBy(each => each.Value.Flows);
        if (telling < FlowSet.Dominant || withFlags.Flows < Surge.NearlyAll * flows.Tally.Flows)
        {
            return false;
        }

        var bulk = surge.Bulk.Tally;
        return flags == TcpControl.None
            ? bulk.BytesPerPacket <= LargestTinyPacket && bulk.SeenPackets <= 2 * bulk.SeenFlows
            : !flags.HasFlag(TcpControl.Syn) && surge.Outgrows(10, Shape.Syn, Shape.Ack);
    }

    private static bool IsWholeAndShort(in Flow flow) =>
        flow is { Sampling: 1, Packets: > 0 and <= Surge.FewFlows, TcpFlags: not TcpControl.None };

    /// <summary>
    /// Tiny packets that get tiny answers are a handshake that is refused or never completed. A FIN does prove a
    /// connection, and is all that shows of it at first, since exporters report closed flows ahead of the others.
    /// </summary>
    private static bool IsServed(Surge surge)
    {
        var answers = surge.Sent(Shape.Session, Shape.Ack);
        if (surge.Bulk.Tally.BytesPerPacket is > 0 and <= LargestTinyPacket)
        {
            answers = answers.Where((in flow) =>
                flow.Tally.BytesPerPacket > LargestTinyPacket || flow.Flow.TcpFlags == Closing);
        }

        return Conversation.Exists(surge.Bulk, answers);
    }
}
