using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.Admire;

/// <summary>The header fields whose entropies ADMIRE follows.</summary>
internal enum HeaderField
{
    SourceAddress,
    DestinationAddress,
    SourcePort,
    DestinationPort,
}

/// <summary>
/// Assigns an index to the sub-traffics and cells of all sketches. The paper hashes only sources. A spoofed flood would
/// then change every sketch and identify no address, so a second set of sketches hashes destinations.
/// </summary>
internal sealed class SketchLayout(AdmireOptions options)
{
    public const int Fields = 4;
    public const int SourceSide = 0;
    public const int DestinationSide = 1;

    public int Sides => options.HashesDestinations ? 2 : 1;

    public int Hashes => options.Hashes;

    public int SubTrafficsPerHash => options.SubTraffics;

    public int CellsPerSubTraffic => options.Cells;

    public int CellsPerHash => options.SubTraffics * options.Cells;

    public int SubTrafficCount => Sides * options.Hashes * options.SubTraffics;

    public int CellCount => SubTrafficCount * options.Cells;

    /// <summary>Writes the cell that each of a side's hash functions puts the address in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindCells(Address address, int side, Span<ushort> cells)
    {
        var addressHash = address.Hash();
        var cellsPerHash = CellsPerHash;
        for (var hash = 0; hash < cells.Length; hash++)
        {
            // The sub-traffic is the cell divided by N′, so one draw makes both of the paper's hashing steps.
            var draw = (uint)StableHash.Combine(addressHash, (ulong)hash);
            var cell = (int)((draw * (ulong)cellsPerHash) >> 32);
            cells[hash] = (ushort)((((side * options.Hashes) + hash) * cellsPerHash) + cell);
        }
    }

    public int SubTrafficOf(int cell) => cell / options.Cells;

    /// <summary>Where a sub-traffic's entropies of one field begin in <see cref="SketchEntropies.Values"/>.</summary>
    public int OffsetOf(int subTraffic, HeaderField field) => ((subTraffic * Fields) + (int)field) * options.Cells;

    /// <summary>The entropies that are the dimensions of a sub-traffic's PCA.</summary>
    public Range ColumnsOf(int subTraffic, AdmireVariant variant)
    {
        var (first, fields) = variant == AdmireVariant.B ? (default, Fields) : ((HeaderField)variant, 1);
        var offset = OffsetOf(subTraffic, first);
        return offset..(offset + (fields * options.Cells));
    }
}
