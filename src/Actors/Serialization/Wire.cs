using Anomaly.Detectors.Alarms;
using Anomaly.Detectors.Summaries;
using MessagePack;
using MessagePack.Resolvers;

namespace Anomaly.Actors.Serialization;

/// <summary>Apart, so that a run on files, which serializes nothing, never pays for loading MessagePack.</summary>
internal static class Wire
{
    public static readonly MessagePackSerializerOptions Options = MessagePackSerializerOptions.Standard
        .WithResolver(CompositeResolver.Create(
            [
                new AddressFormatter(),
                new PrefixFormatter(),
                new RawArrayFormatter<SampledFlow>(),
                new RawArrayFormatter<SampleEntry>(),
                new RawArrayFormatter<Glimpse>(),
            ],
            [ContractlessStandardResolverAllowPrivate.Instance]));
}
