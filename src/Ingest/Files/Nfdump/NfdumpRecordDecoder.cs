using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Turns the records of one nfdump file into flows.</summary>
internal sealed class NfdumpRecordDecoder(FlowWriter output, ReadOptions options)
{
    private const int HeaderLength = 4;

    private readonly Dictionary<ushort, NfdumpExtensionMap> _maps = [];
    private readonly NfdumpExporterTable _exporters = new();

    /// <summary>The types that matter here. The others hold names and statistics.</summary>
    private enum RecordType : ushort
    {
        EarlyCommonFlow = 1,
        ExtensionMap = 2,
        Exporter = 7,
        IntervalSampler = 9,
        CommonFlow = 10,
        ElementFlow = 11,
        SpacedSampler = 15,
    }

    /// <summary>False when the block does not divide into records; those before the fault are read.</summary>
    public bool TryReadAll(ReadOnlySpan<byte> block)
    {
        while (block.Length >= HeaderLength && block.UInt16At(2) is >= HeaderLength and var length
            && length <= block.Length)
        {
            if (!TryRead((RecordType)block.UInt16At(0), block[..length]))
            {
                var problem = $"a record of type {block.UInt16At(0)} is malformed or lacks its extension map";
                output.Problems.Skip(SkipReason.MalformedRecord, problem);
            }

            block = block[length..];
        }

        return block.IsEmpty;
    }

    private bool TryRead(RecordType type, ReadOnlySpan<byte> record)
    {
        switch (type, record.Length)
        {
            case (RecordType.ElementFlow or RecordType.CommonFlow or RecordType.EarlyCommonFlow, _):
                return TryReadFlow(type, record);
            case (RecordType.ExtensionMap, >= NfdumpExtensionMap.HeaderLength):
                _maps[record.UInt16At(4)] = NfdumpExtensionMap.Read(record);
                return true;
            case (RecordType.Exporter, >= 32):
                _exporters.AddExporter(record);
                return true;
            case (RecordType.IntervalSampler, 16):
                ReportIfSamplerLimitReached(_exporters.TryAddIntervalSampler(record));
                return true;
            case (RecordType.IntervalSampler or RecordType.SpacedSampler, >= 24):
                ReportIfSamplerLimitReached(_exporters.TryAddSpacedSampler(record));
                return true;
            default:
                return !Enum.IsDefined(type);
        }
    }

    private void ReportIfSamplerLimitReached(bool wasAdded)
    {
        if (!wasAdded)
        {
            output.Problems.Skip(
                SkipReason.TooManySamplers, $"a file may have {NfdumpExporterTable.MaxSamplers} samplers");
        }
    }

    private bool TryReadFlow(RecordType type, ReadOnlySpan<byte> record)
    {
        var stored = default(NfdumpFlow);
        var isValid = type == RecordType.ElementFlow
            ? Nfdump17Record.TryRead(record, ref stored)
            : Nfdump16Record.TryRead(record, type == RecordType.EarlyCommonFlow, _maps, ref stored);
        if (isValid && stored.HasAddresses)
        {
            Write(stored);
        }
        else if (isValid)
        {
            output.Problems.SkipSilently(SkipReason.NoAddresses);
        }

        return isValid;
    }

    private void Write(in NfdumpFlow stored)
    {
        var flow = stored.Flow;
        if (flow.Start == 0)
        {
            flow.Start = flow.End == 0 ? stored.FallbackTime : flow.End;
        }

        flow.End = flow.End == 0 ? Math.Max(flow.Start, stored.FallbackTime) : flow.End;
        flow.Exporter = flow.Exporter.IsUnspecified ? _exporters.AddressOf(stored.ExporterId) : flow.Exporter;
        var appliedRate = stored.IsSampled ? _exporters.RateOf(stored.ExporterId, stored.SamplerId) : 1;
        flow.Sampling = options.SamplingOf(flow.Exporter) ?? appliedRate;
        flow.SetCounts(stored.Packets, stored.Bytes, appliedRate);
        flow.TcpFlags = flow.Protocol == IpProtocol.Tcp ? flow.TcpFlags : TcpControl.None;
        if (IpProtocol.IsIcmp(flow.Protocol))
        {
            (flow.SourcePort, flow.DestinationPort) = (0, IcmpPort.FromPorts(flow.SourcePort, flow.DestinationPort));
        }

        var reply = ReplyFlow.To(flow);
        reply.SetCounts(stored.ReplyPackets, stored.ReplyBytes, appliedRate);
        output.WriteBidirectional(flow, reply);
    }
}
