using System.Collections.ObjectModel;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>What one pass over the input used and skipped.</summary>
public sealed class ReadReport
{
    /// <summary>A bidirectional record counts once.</summary>
    public long Records { get; init; }

    /// <summary>Null when no record had a packet count. Stops at <see cref="long.MaxValue"/>.</summary>
    public long? Packets { get; init; }

    /// <summary>Null when no record had a byte count. Stops at <see cref="long.MaxValue"/>.</summary>
    public long? Bytes { get; init; }

    /// <summary>The earliest start, in milliseconds since 1970; null without records.</summary>
    public long? Start { get; init; }

    /// <summary>The latest end, in milliseconds since 1970; null without records.</summary>
    public long? End { get; init; }

    /// <summary>The lines, packets and records that were skipped, by reason, sorted by reason.</summary>
    public IReadOnlyDictionary<string, long> Skipped { get; init; } = ReadOnlyDictionary<string, long>.Empty;

    /// <summary>The routers whose export datagrams were decoded, by address.</summary>
    public IReadOnlyList<ExporterReport> Exporters { get; init; } = [];

    internal InterfaceNames InterfaceNames { get; init; } = new();

    /// <summary>Set when the input is a series instead of flows. Its rows are the <see cref="Records"/>.</summary>
    public TimeSeries? Series { get; init; }

    /// <summary>The first few problems of each kind, one line each, with their location.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
