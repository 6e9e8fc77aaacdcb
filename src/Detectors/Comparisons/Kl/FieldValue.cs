using Anomaly.Core;

namespace Anomaly.Detectors.Baselines.Kl;

public enum FlowField
{
    Source,
    Destination,
    SourcePort,
    DestinationPort,
    Protocol,
    Packets,
    Bytes,
}

/// <summary>One value of one field, such as destination port 22.</summary>
public readonly record struct FieldValue(FlowField Field, UInt128 Value)
{
    /// <summary>Null unless the field is the source or the destination.</summary>
    public Address? Address =>
        Field is FlowField.Source or FlowField.Destination ? Core.Address.FromBits(Value) : null;

    public static FieldValue Of(in Flow flow, FlowField field) => new(field, field switch
    {
        FlowField.Source => flow.Source.Bits,
        FlowField.Destination => flow.Destination.Bits,
        FlowField.SourcePort => flow.SourcePort,
        FlowField.DestinationPort => flow.DestinationPort,
        FlowField.Protocol => flow.Protocol,
        FlowField.Packets => (ulong)flow.Packets,
        _ => (ulong)flow.Bytes,
    });

    internal ulong Hash(ulong seed) => StableHash.Combine(StableHash.Combine(seed, (ulong)(Value >> 64)), (ulong)Value);
}
