namespace Anomaly.Ingest;

/// <summary>Turns export datagrams into flows, wherever they come from. Never throws on bad input.</summary>
internal sealed class ExportDecoder(FlowWriter output, ReadOptions options)
{
    private readonly SetDecoder _sets = new(output, options);
    private readonly SflowDecoder _sflow = new(output, options);

    /// <summary>Holds the templates and rates of NetFlow v9 and IPFIX exporters, and the pending data sets.</summary>
    public SetDecoder Sets => _sets;

    /// <summary>Whether the datagram begins with a known version number.</summary>
    public static bool Recognises(ReadOnlySpan<byte> datagram) =>
        datagram is [0, NetFlowV5.Version or NetFlowV9.Version or IpfixMessage.Version, ..]
            or [0, 0, 0, SflowDatagram.Version, ..];

    /// <summary>Whether the datagram is an export with content, all of whose lengths add up. Needs no state.</summary>
    public static bool IsWellFormed(ReadOnlySpan<byte> datagram) => datagram switch
    {
        [0, NetFlowV5.Version, ..] => NetFlowV5.IsWellFormed(datagram),
        [0, NetFlowV9.Version, ..] => NetFlowV9.TryRead(datagram, out var packet) && packet.IsWellFormed(),
        [0, IpfixMessage.Version, ..] => IpfixMessage.TryRead(datagram, out var message)
            && !datagram[message.Bytes.Length..].ContainsAnyExcept((byte)0)
            && message.IsWellFormed(),
        _ => SflowDatagram.TryRead(datagram, out var samples) && samples.IsWellFormed(),
    };

    /// <summary>False when nothing in the datagram looked like an export.</summary>
    /// <param name="arrival">When it was received or captured, in milliseconds since 1970.</param>
    public bool Decode(ReadOnlySpan<byte> datagram, ExportSender sender, long arrival)
    {
        switch (datagram)
        {
            case [0, NetFlowV5.Version, ..]:
                return NetFlowV5.Decode(datagram, sender, arrival, options, _sets.Reported, output);
            case [0, NetFlowV9.Version, ..] when NetFlowV9.TryRead(datagram, out var packet):
                return _sets.Decode(packet, sender, arrival);
            case [0, IpfixMessage.Version, ..] when IpfixMessage.TryRead(datagram, out var message):
                return DecodeIpfix(message, datagram[message.Bytes.Length..], sender, arrival);
            case [0, 0, 0, SflowDatagram.Version, ..] when SflowDatagram.TryRead(datagram, out var samples):
                return _sflow.Decode(samples, datagram, sender, arrival);
            case var _ when Recognises(datagram):
                output.Problems.Skip(SkipReason.MalformedDatagram, "the datagram is shorter than its header says");
                return false;
            default:
                output.Problems.Skip(SkipReason.NotAnExport, "not NetFlow v5, NetFlow v9, IPFIX or sFlow v5");
                return false;
        }
    }

    /// <summary>
    /// Drops all templates, sampling rates and sequence numbers. Pending data sets are decoded or skipped first.
    /// </summary>
    public void ForgetExporters()
    {
        _sets.ForgetExporters();
        output.Exporters.EndStreams();
    }

    private bool DecodeIpfix(in ExportMessage message, ReadOnlySpan<byte> rest, ExportSender sender, long arrival)
    {
        var isUsable = _sets.Decode(message, sender, arrival);
        if (isUsable && rest.ContainsAnyExcept((byte)0))
        {
            output.Problems.Skip(SkipReason.MalformedDatagram, "the datagram is longer than its header says");
        }

        return isUsable;
    }
}
