using System.Buffers;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Summaries;
using MessagePack;
using MessagePack.Formatters;

namespace Anomaly.Actors.Serialization;

/// <summary>Writes sampled flows as <see cref="SampledFlowColumns"/>, and reads those of version 1 too.</summary>
internal sealed class SampledFlowsFormatter : IMessagePackFormatter<SampledFlow[]>, IMessagePackFormatter<FlowSet>
{
    public void Serialize(ref MessagePackWriter writer, SampledFlow[] value, MessagePackSerializerOptions options) =>
        options.Resolver.GetFormatterWithVerify<SampledFlowColumns>()
            .Serialize(ref writer, SampledFlowColumns.Of(value), options);

    public SampledFlow[] Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options) =>
        reader.NextMessagePackType == MessagePackType.Binary
            ? Version1FlowReader.Read(reader.ReadBytes()!.Value.ToArray())
            : options.Resolver.GetFormatterWithVerify<SampledFlowColumns>().Deserialize(ref reader, options).ToFlows();

    public void Serialize(ref MessagePackWriter writer, FlowSet value, MessagePackSerializerOptions options) =>
        Serialize(ref writer, value.ToArray(), options);

    FlowSet IMessagePackFormatter<FlowSet>.Deserialize(
        ref MessagePackReader reader, MessagePackSerializerOptions options) =>
        new(Deserialize(ref reader, options));
}
