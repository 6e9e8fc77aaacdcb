using Anomaly.Detectors.FastPath;
using Anomaly.Detectors.Summaries;
using MessagePack;
using MessagePack.Resolvers;

namespace Anomaly.Actors.Serialization;

/// <summary>
/// The MessagePack options. They have their own class, so that a run on files, which serializes nothing, never loads
/// MessagePack.
/// </summary>
internal static class MessagePackSetup
{
    public static readonly MessagePackSerializerOptions Options = MessagePackSerializerOptions.Standard
        .WithResolver(CompositeResolver.Create(
            [
                new AddressFormatter(),
                new PrefixFormatter(),
                new TrafficKeyFormatter(),
                new SampledFlowsFormatter(),
                new RecordListFormatter(),
                new LargeBaselinesFormatter(),
                new RawArrayFormatter<SampleEntry>(),
                new RawArrayFormatter<TargetSample>(),
            ],
            [ContractlessStandardResolverAllowPrivate.Instance]));

    /// <summary>For what travels between nodes.</summary>
    public static readonly MessagePackSerializerOptions WireOptions = Options
        .WithCompression(MessagePackCompression.Lz4BlockArray)
        .WithSecurity(MessagePackSecurity.UntrustedData);
}
