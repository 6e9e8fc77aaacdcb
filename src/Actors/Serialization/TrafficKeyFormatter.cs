using Anomaly.Core;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;
using MessagePack;
using MessagePack.Formatters;

namespace Anomaly.Actors.Serialization;

/// <summary>Writes a <see cref="TrafficKey"/> with the member names that snapshots of every version have.</summary>
internal sealed class TrafficKeyFormatter : IMessagePackFormatter<TrafficKey>
{
    public void Serialize(ref MessagePackWriter writer, TrafficKey value, MessagePackSerializerOptions options) =>
        options.Resolver.GetFormatterWithVerify<StoredKey>()
            .Serialize(ref writer, new StoredKey(value.Target, value.Class), options);

    public TrafficKey Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        var stored = options.Resolver.GetFormatterWithVerify<StoredKey>().Deserialize(ref reader, options);
        return new TrafficKey(stored.Target, stored.Shape);
    }

    internal readonly record struct StoredKey(Prefix Target, TrafficClass Shape);
}
