using System.Collections.ObjectModel;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Which comes first in a date such as 01/02/2026.</summary>
public enum DateOrder
{
    Dmy,
    Mdy,
}

/// <summary>The decimal separator in a number such as 1.234.</summary>
public enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>The settings for reading files and decoding exports.</summary>
public sealed record ReadOptions
{
    /// <summary>Sets the sampling rate, replacing any that the input announces. Zero means 1.</summary>
    public uint? Sampling { get; init => field = value == 0 ? 1 : value; }

    /// <summary>Sets the rates of single exporters, in place of <see cref="Sampling"/>.</summary>
    public IReadOnlyDictionary<Address, uint> SamplingByExporter { get; init; } =
        ReadOnlyDictionary<Address, uint>.Empty;

    /// <summary>The zone of times that are written without one.</summary>
    public TimeZoneInfo TimeZone { get; init; } = TimeZoneInfo.Utc;

    /// <summary>Null to detect the order from the dates in the file.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>Null to detect the decimal mark from the numbers in the file.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>For the flows whose input gives no AS numbers.</summary>
    public AsTable? AutonomousSystems { get; init; }

    /// <summary>Null to keep the addresses as exported: before NAT, and outside tunnels.</summary>
    internal EndpointResolver? Endpoints { get; init; }

    /// <summary>Whether to leave out a record whose packets another one reports, besides warning of it.</summary>
    internal bool DropsCopies { get; init; }

    /// <summary>For files: each exporter's interfaces to other networks. Null to count every flow.</summary>
    internal ILookup<Address, uint>? BorderInterfaces { get; init; }

    /// <summary>How long data waits for its template: twice the longest usual interval between templates.</summary>
    internal TimeSpan TemplateWait { get; init; } = TimeSpan.FromHours(1);

    /// <summary>The rate that the user set for an exporter's records; null to use the rate in the input.</summary>
    internal uint? SamplingOf(Address exporter) =>
        SamplingByExporter.Count > 0 && SamplingByExporter.TryGetValue(exporter, out var rate) ? rate : Sampling;
}
