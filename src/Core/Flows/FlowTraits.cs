namespace Anomaly.Core;

/// <summary>Flags that say which counts a flow has, and what kind of record it came from.</summary>
[Flags]
public enum FlowTraits : byte
{
    None = 0,
    HasPackets = 1,
    HasBytes = 2,
    HasCounts = HasPackets | HasBytes,

    /// <summary>The responder's half of a bidirectional record, which is not a record of its own.</summary>
    Reply = 4,

    /// <summary>A slice of a long record that an earlier slice began.</summary>
    Resumed = 8,

    /// <summary>A slice of a long record that a later slice continues.</summary>
    Unfinished = 16,

    /// <summary>
    /// The flow came from an untrusted sender: the operator has not listed it, so anyone could have forged it.
    /// </summary>
    Unvouched = 32,

    /// <summary>The exporter dropped these packets instead of forwarding them.</summary>
    Dropped = 64,

    /// <summary>The sampling rate is implausible or missing, so the counts may be far off.</summary>
    UncertainRate = 128,
}
