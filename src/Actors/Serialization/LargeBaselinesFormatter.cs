using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Summaries;
using MessagePack;
using MessagePack.Formatters;

namespace Anomaly.Actors.Serialization;

/// <summary>Writes the tables as lists, because MessagePack refuses an untrusted dictionary with our keys.</summary>
internal sealed class LargeBaselinesFormatter : IMessagePackFormatter<LargeBaselines?>
{
    public void Serialize(ref MessagePackWriter writer, LargeBaselines? value, MessagePackSerializerOptions options)
    {
        var lists = value is null
            ? null
            : new Lists(Array.ConvertAll(value.ByGroup, table => table.ToArray()), value.HasHistory);
        options.Resolver.GetFormatterWithVerify<Lists?>().Serialize(ref writer, lists, options);
    }

    public LargeBaselines? Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options) =>
        options.Resolver.GetFormatterWithVerify<Lists?>().Deserialize(ref reader, options) is { } lists
            ? new LargeBaselines(Array.ConvertAll(lists.ByGroup, list => list.ToDictionary()), lists.HasHistory)
            : null;

    internal sealed record Lists(KeyValuePair<BaselineKey, Volume>[][] ByGroup, bool HasHistory);
}
