using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>NetFlow v9 (RFC 3954) and IPFIX (RFC 7011), which differ in little but their headers.</summary>
internal sealed class NetFlowV9AndIpfixEncoder(ExportStream stream, bool isIpfix) : IStreamEncoder
{
    // This many of the longest records (IPv6 in IPFIX) fit in 1,400 bytes.
    private const int MaxRecords = 17;
    private const long TemplateInterval = Period.Minute;
    private const int SamplingTemplate = 258;

    private const int SystemScope = 1;
    private const int ObservationDomainId = 149;
    private const int SamplingInterval = 34;
    private const int SamplingAlgorithm = 35;
    private const int RandomSampling = 2;

    private readonly FlowTemplate[] _templates = [new(stream, isIpfix, isV4: true), new(stream, isIpfix, isV4: false)];
    private readonly WireWriter _wire = new();
    private long _templatesDue;
    private uint _optionsSent;

    public IEnumerable<ExportDatagram> Encode(IReadOnlyList<Flow> flows, long now)
    {
        if (now >= _templatesDue)
        {
            _templatesDue = now + TemplateInterval;
            yield return Templates(now);
        }

        foreach (var records in flows.Chunk(MaxRecords))
        {
            yield return Data(records, now);
        }
    }

    private ExportDatagram Templates(long now)
    {
        WriteHeader(now);
        WriteSet(isIpfix ? 2 : 0, () => Array.ForEach(_templates, template => template.WriteDefinition(_wire)));
        WriteSet(isIpfix ? 3 : 1, WriteSamplingTemplate);
        WriteSet(SamplingTemplate, () => _wire.U32(stream.Domain).U32(stream.Sampling).U8(RandomSampling));
        _optionsSent++;
        return Finish(now, flows: 0, otherRecords: _templates.Length + 2);
    }

    private ExportDatagram Data(Flow[] flows, long now)
    {
        WriteHeader(now);
        foreach (var template in _templates)
        {
            if (Array.FindAll(flows, template.Fits) is [_, ..] records)
            {
                WriteSet(template.Id, () => Array.ForEach(records, flow => template.WriteRecord(_wire, flow)));
            }
        }

        return Finish(now, flows.Length, otherRecords: 0);
    }

    private void WriteHeader(long now)
    {
        _wire.Clear().U16(isIpfix ? 10 : 9).Zeros(2);
        if (isIpfix)
        {
            _wire.U32(now / Period.Second).U32(stream.RecordsSent + _optionsSent);
        }
        else
        {
            _wire.U32(stream.UptimeAt(now)).U32(now / Period.Second).U32(stream.DatagramsSent);
        }

        _wire.U32(stream.Domain);
    }

    private void WriteSamplingTemplate()
    {
        // IPFIX counts all fields and those of the scope; v9 counts the bytes that describe the scope and the rest.
        _wire.U16(SamplingTemplate).U16(isIpfix ? 3 : 4).U16(isIpfix ? 1 : 8);
        _wire.U16(isIpfix ? ObservationDomainId : SystemScope).U16(4);
        _wire.U16(SamplingInterval).U16(4).U16(SamplingAlgorithm).U16(1);
    }

    private void WriteSet(int id, Action writeContent)
    {
        var start = _wire.Length;
        _wire.U16(id).Zeros(2);
        writeContent();
        _wire.PadToWord().SetU16(start + 2, _wire.Length - start);
    }

    private ExportDatagram Finish(long now, int flows, int otherRecords)
    {
        _wire.SetU16(position: 2, isIpfix ? _wire.Length : flows + otherRecords);
        return stream.Send(now, _wire, flows);
    }
}
